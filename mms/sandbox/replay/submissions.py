"""Who hands in which rows, and when."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial

from markets.balancing import files as balancing
from markets.balancing.rules.kinds import Step as BalancingStep
from markets.bilateral import imports as bilateral
from markets.bilateral import operations as contracts
from markets.bilateral.gate import GATE as BILATERAL_GATE
from markets.dayahead import imports as dayahead
from markets.dayahead.rules.kinds import Step as DayAheadStep
from markets.intraday import imports as intraday
from mms.core import calendar, timetable
from mms.core.actors import Actor
from mms.core.tables import Table
from mms.core.text import msg
from mms.sandbox.replay.case import Case
from mms.sandbox.replay.cast import Cast
from registration import imports as register
from settlement.metering import imports as metering
from settlement.metering.operations import submit_readings
from settlement.metering.rules.readings import Reading


@dataclass(frozen=True)
class Submission:
    at: datetime
    rows: Table
    hand_in: Callable[[], object]


def in_order(case: Case, cast: Cast) -> list[Submission]:
    """By time. At one instant, files keep the order below, and rows the order of their file."""
    plans = (
        (dayahead.LAYOUT, _day_ahead_orders),
        (balancing.SCHEDULES, partial(_by_unit_owner, balancing.submit_schedule_rows)),
        (balancing.OFFERS, partial(_by_unit_owner, balancing.submit_offer_rows)),
        (bilateral.LAYOUT, _contracts),
        (intraday.LAYOUT, partial(_intraday_orders, _end_of(case.month))),
        (balancing.INSTRUCTIONS, _instructions),
        (metering.LAYOUT, partial(_readings, _end_of(case.month))),
    )
    found = [each for layout, plan in plans if (table := case.table(layout)) for each in plan(table, cast)]
    if (meters := case.table(register.METERS)) and not case.table(metering.LAYOUT):
        zeros = [Reading(meter, day, hour, 0, 0, {}) for meter, day, hour in case.meter_hours()]
        read = partial(submit_readings, actor=cast.meter_reader, readings=zeros)
        found.append(Submission(_end_of(case.month), meters, read))
    return sorted(found, key=lambda submission: submission.at)


def _end_of(month: date) -> datetime:
    return calendar.day_start(calendar.add_months(month, 1))


def _days(table: Table, gate: str) -> Iterator[tuple[date, datetime, Table]]:
    """Each day's rows, with the last minute at which its gate is open."""
    for day, rows in table.group_by("date").items():
        yield day, timetable.due_at(gate, day) - calendar.MINUTE, rows


def _day_ahead_orders(table: Table, cast: Cast) -> Iterator[Submission]:
    for _, at, of_day in _days(table, DayAheadStep.CLOSE_GATE):
        for rows in of_day.group_by("participant").values():
            actor = cast.trader(rows[0], "participant")
            yield Submission(at, rows, partial(dayahead.submit_rows, actor=actor, table=rows))


def _by_unit_owner(submit: Callable[..., object], table: Table, cast: Cast) -> Iterator[Submission]:
    for day, at, of_day in _days(table, BalancingStep.CLOSE_GATE):
        owners, units = cast.owners(day), defaultdict[Actor, set[str]](set)
        for unit, rows in of_day.group_by("unit").items():
            if unit not in owners:
                raise rows[0].refusal(msg("No unit {code} is registered on {day}.", code=unit, day=day), column="unit")
            units[owners[unit]].add(unit)
        for actor, own in units.items():
            rows = _of_units(of_day, own)
            yield Submission(at, rows, partial(submit, actor=actor, rows=rows))


def _of_units(table: Table, units: set[str]) -> Table:
    return table.where(lambda row: row["unit"] in units)


def _contracts(table: Table, cast: Cast) -> Iterator[Submission]:
    for _, at, of_day in _days(table, BILATERAL_GATE):
        for rows in of_day.group_by("seller").values():
            yield Submission(at, rows, partial(bilateral.notify_rows, actor=cast.trader(rows[0], "seller"), table=rows))
        for rows in of_day.group_by("buyer").values():
            yield Submission(at, rows, partial(contracts.confirm_all, actor=cast.trader(rows[0], "buyer")))


def _intraday_orders(month_end: datetime, table: Table, cast: Cast) -> Iterator[Submission]:
    for index, row in enumerate(table):
        if row["time"] >= month_end:
            raise row.refusal(
                msg("By {time}, every contract of the month has closed.", time=row["time"]), column="time"
            )
        rows, actor = table[index : index + 1], cast.trader(row, "participant")
        yield Submission(row["time"], rows, partial(intraday.place_rows, actor=actor, table=rows))


def _instructions(table: Table, cast: Cast) -> Iterator[Submission]:
    for index, row in enumerate(table):
        issue = partial(balancing.issue_instruction_row, actor=cast.system_operator, row=row)
        yield Submission(row["start"], table[index : index + 1], issue)


def _readings(month_end: datetime, table: Table, cast: Cast) -> Iterator[Submission]:
    yield Submission(month_end, table, partial(metering.import_readings, actor=cast.meter_reader, table=table))
