"""What makes a reading acceptable, and what stands in for one that is missing (DUY 81, 82)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import StrEnum
from functools import cache

import numpy as np

from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_KWH, Figure, to_decimal
from mms.core.text import Message, msg
from settlement.metering.rules import parameters
from settlement.metering.rules.series import Series

READINGS_DUE = "metering.readings_due"
CORRECTIONS_DUE = "metering.corrections_due"


class Timing(StrEnum):
    """When readings arrived: by the 4th, by the 10th, or too late for the month's final statements."""

    ON_TIME = "on_time"
    CORRECTION = "correction"
    LATE = "late"

    @property
    def label(self) -> Message:
        return {"on_time": msg("On time"), "correction": msg("Correction"), "late": msg("Late")}[self]


class Progress(StrEnum):
    COMPLETE = "complete"
    PARTIAL = "partial"
    UNREAD = "unread"

    @property
    def label(self) -> Message:
        return {"complete": msg("Complete"), "partial": msg("Has gaps"), "unread": msg("Not read")}[self]


@dataclass(frozen=True, slots=True)
class Reading:
    """One meter's hour. `place` says where it was typed, and comes back in its problems."""

    meter: str
    day: date
    hour: int
    supply_wh: int
    withdrawal_wh: int
    place: Mapping[str, str | int] = field(default_factory=dict, hash=False)


def kwh(wh: int) -> Figure:
    return Figure(to_decimal(wh, 3), "kWh")


def readings_due(month: date, rules: Rules) -> datetime:
    """The end of the 4th day after the month, DUY 81(5)."""
    return calendar.day_start(calendar.add_months(month, 1) + rules[parameters.READING_DAYS] * calendar.DAY)


def corrections_due(month: date, rules: Rules) -> datetime:
    """The end of the 10th day after the month, DUY 82(4)."""
    return calendar.day_start(calendar.add_months(month, 1) + rules[parameters.CORRECTION_DAYS] * calendar.DAY)


def timing(*, now: datetime, readings_due_at: datetime, corrections_due_at: datetime) -> Timing:
    if now >= corrections_due_at:
        return Timing.LATE
    return Timing.ON_TIME if now < readings_due_at else Timing.CORRECTION


def progress(*, due_hours: int, missing_hours: int) -> Progress:
    if missing_hours == due_hours:
        return Progress.UNREAD
    return Progress.PARTIAL if missing_hours else Progress.COMPLETE


def hours_over(month: date, now: datetime) -> int:
    """How many of the month's hours have ended."""
    return min(max((now - calendar.day_start(month)) // calendar.HOUR, 0), calendar.hours_in_month(month))


@cache
def hour_span(month: date, valid_from: date, valid_to: date | None) -> tuple[int, int]:
    """A period of validity as a half-open range of the month's hours, which may be empty."""
    start, end = calendar.day_start(month), calendar.add_months(month, 1)
    first, last = (
        (calendar.day_start(min(max(day, month), end)) - start) // calendar.HOUR
        for day in (valid_from, valid_to or end)
    )
    return first, max(first, last)


def time_problems(reading: Reading, *, now: datetime) -> Iterator[Problem]:
    day, hour = reading.day, reading.hour
    if not calendar.EARLIEST_DAY <= day <= calendar.LATEST_DAY:
        yield Problem(msg("{day} is not a market day.", day=day), place={"field": "date"})
    elif not 0 <= hour < (hours := calendar.hours_in_day(day)):
        message = msg("{day} has the hours 0 to {last}, and no hour {hour}.", day=day, last=hours - 1, hour=hour)
        yield Problem(message, "DUY 91", {"field": "hour"})
    elif calendar.hour_start(day, hour + 1) > now:
        message = msg("Hour {hour} of {day} is not over yet, so it cannot have been read.", hour=hour, day=day)
        yield Problem(message, "DUY 81(4)", {"field": "hour"})


def value_problems(reading: Reading, *, limit_wh: int) -> Iterator[Problem]:
    for name, wh in (("supply_kwh", reading.supply_wh), ("withdrawal_kwh", reading.withdrawal_wh)):
        if wh < 0:
            message = msg("A reading cannot be negative. Give supply and withdrawal separately, each as read.")
            yield Problem(message, "DUY 81(4)", {"field": name})
        elif wh > limit_wh:
            message = msg("A reading may be at most {limit} in an hour. Check the unit.", limit=kwh(limit_wh))
            yield Problem(message, "DUY 81(2)", {"field": name})


def limit_wh(rules: Rules) -> int:
    return rules[parameters.MAX_READING_KWH] * WH_PER_KWH


@cache
def corresponding_hours(month: date) -> Series:
    """For each hour, its index in the previous month (DUY 81(5)): the same day and the same time on the clock.

    A day that the previous month lacks takes its last day, and a skipped hour takes the one before.
    """
    previous_days = calendar.days_of_month(calendar.add_months(month, -1))
    indexes = []
    for day in calendar.days_of_month(month):
        source = previous_days[min(day.day, len(previous_days)) - 1]
        clock_times = _clock_hours(source)
        for wanted in _clock_hours(day):
            nearest = max(time for time in clock_times if time <= wanted)
            indexes.append(calendar.month_hour(source, clock_times.index(nearest)))
    return np.array(indexes, dtype=np.int64)


def hours_in(source: date, month: date) -> Series:
    """For each of the month's hours, its index in `source`: the month itself, or an earlier one that stands in."""
    hours = np.arange(calendar.hours_in_month(month))
    while month > source:
        hours, month = corresponding_hours(month)[hours], calendar.add_months(month, -1)
    return hours


def _clock_hours(day: date) -> list[int]:
    hours = range(calendar.hours_in_day(day))
    return [calendar.hour_start(day, hour).astimezone(calendar.ISTANBUL).hour for hour in hours]
