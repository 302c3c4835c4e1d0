"""Deviations, scoped to who is asking: a participant its own units, an operator all."""

from datetime import date
from itertools import repeat
from typing import NamedTuple

import numpy as np

from markets.balancing.queries.submissions import scope
from mms.core import calendar, rulebook
from mms.core.actors import Actor
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Participant
from registration.queries import violations
from settlement.metering.deviations import _hours
from settlement.metering.rules.deviations import HourDeviation, Tolerance

_REFERENCE = "deviation:"


def _reference(unit: str, day: date) -> str:
    """The name of a case among written warnings."""
    return f"{_REFERENCE}{unit}:{day}"


class UnitDay(NamedTuple):
    unit: str
    participant: str
    day: date
    hours: list[HourDeviation]

    @property
    def beyond(self) -> list[HourDeviation]:
        return [row for row in self.hours if row.is_beyond]

    @property
    def reference(self) -> str:
        return _reference(self.unit, self.day)


class DeviatingDay(NamedTuple):
    """Of the hours beyond the tolerance: how many, how many of them under instruction, and their unsigned sum."""

    unit: str
    participant: str
    day: date
    hours: int
    instructed_hours: int
    deviation_wh: int

    @property
    def reference(self) -> str:
        return _reference(self.unit, self.day)


def deviating_days(*, actor: Actor, month: date) -> list[DeviatingDay]:
    """Each unit's days with an hour beyond the tolerance, the largest deviation first."""
    if (read := _hours.read(calendar.days_of_month(month), **scope(actor))) is None:
        return []
    rules, owners, found = rulebook.on(month), _owners(read), list[DeviatingDay]()
    for day, owner_ids in read.owner_ids.items():
        first = calendar.month_hour(day)
        span = np.s_[:, first : first + calendar.hours_in_day(day)]
        expected_wh = read.schedule_wh[span] + read.instructed_wh[span]
        off_wh = abs(read.metered_wh[span] - expected_wh)
        beyond = read.is_read[span] & (off_wh > Tolerance.of(rules.on(day)).around(expected_wh))
        rows = np.flatnonzero(beyond.any(axis=1) & (owner_ids != 0))
        sums = (beyond, beyond & (read.instructed_wh[span] != 0), off_wh * beyond)
        found += map(
            DeviatingDay,
            [read.units[row] for row in rows.tolist()],
            [owners[owner_id] for owner_id in owner_ids[rows].tolist()],
            repeat(day),
            *(values.sum(axis=1)[rows].tolist() for values in sums),
        )
    return sorted(found, key=lambda row: -row.deviation_wh)


def unit_day(*, actor: Actor, unit: str, day: date) -> UnitDay:
    if "\0" in unit or (read := _hours.read([day], unit__code=unit, **scope(actor))) is None:
        raise not_found(msg("No schedule was found for unit {unit} on {day}.", unit=unit, day=day))
    tolerance, first = Tolerance.of(rulebook.on(day)), calendar.month_hour(day)
    series = (read.schedule_wh, read.instructed_wh, read.metered_wh, read.is_read)
    columns = (values[0, first : first + calendar.hours_in_day(day)].tolist() for values in series)
    hours = [
        HourDeviation(hour, schedule_wh, instructed_wh, metered_wh if is_read else None, tolerance)
        for hour, (schedule_wh, instructed_wh, metered_wh, is_read) in enumerate(zip(*columns, strict=True))
    ]
    [owner] = _owners(read).values()
    return UnitDay(unit, owner, day, hours)


def warning_ids(*, actor: Actor, month: date) -> dict[str, int]:
    """By their case's `reference`, the written warnings of the month's deviations."""
    days = calendar.days_of_month(month)
    given = violations.warnings(actor=actor).filter(reference__startswith=_REFERENCE, occurred_on__in=days)
    return dict(given.values_list("reference", "pk"))


def _owners(read: _hours.UnitHours) -> dict[int, str]:
    ids = np.unique(list(read.owner_ids.values())).tolist()
    return dict(Participant.objects.filter(pk__in=ids).values_list("pk", "code"))
