"""Receiving readings (DUY 81, 82). Every door ends in `_store`, which merges them into new versions."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date, datetime

import numpy as np
from django.db import transaction
from numpy.typing import ArrayLike

from mms.core import calendar, clock, locks, notices, rulebook, tables, text
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import Message, msg
from registration.models import Meter
from settlement.metering.bulk import copy_rows
from settlement.metering.models import MeterMonth
from settlement.metering.operations._arrival import Arrival, Receipt, list_page, require_month
from settlement.metering.queries import meters as queries
from settlement.metering.queries import profiled
from settlement.metering.queries.volumes import latest_versions
from settlement.metering.rules import readings as rules
from settlement.metering.rules.readings import Reading, Timing
from settlement.metering.rules.series import MISSING, pack, unpack
from settlement.metering.rules.volumes import Flows

_FIELDS = (
    *("meter", "version", "supply_wh", "withdrawal_wh", "read_hours"),
    *("total_supply_wh", "total_withdrawal_wh", "above_capacity_hours"),
)


@transaction.atomic
def submit_readings(*, actor: Actor, readings: Sequence[Reading], received_at: datetime | None = None) -> Receipt:
    """Store readings of any meters and hours. Hours that they leave out keep what was stored.

    `received_at` is for a file that waited for a worker.
    """
    actor.require(Role.METER_READER)
    if not readings:
        raise refusal(msg("There are no readings to store."))
    now, book = received_at or clock.now(), rulebook.on(clock.today())
    meters = _meters(actor, {reading.meter for reading in readings})
    months: dict[date, dict[int, Flows]] = defaultdict(dict)
    limits: dict[date, int] = {}
    problems: list[Problem] = []
    for reading in readings:
        if reading.day not in limits:
            limits[reading.day] = rules.limit_wh(book.on(reading.day))
        found = list(_problems(reading, meters.get(reading.meter), now=now, limit_wh=limits[reading.day]))
        found = found or list(_enter(reading, meters[reading.meter], months[calendar.month_of(reading.day)]))
        problems += [problem.at(**reading.place) for problem in found]
    refuse_any(problems)
    return _store(actor, months, received_at)


@transaction.atomic
def submit_day(*, actor: Actor, meter: str, day: date, values: Sequence[Mapping[str, int | None]]) -> Receipt:
    """Store a typed day: for each hour its `supply_wh` and `withdrawal_wh`, or neither."""
    readings, problems = [], []
    for hour, typed in enumerate(values):
        supply, withdrawal = typed.get("supply_wh"), typed.get("withdrawal_wh")
        if supply is not None and withdrawal is not None:
            readings.append(Reading(meter, day, hour, supply, withdrawal, {"hour": hour}))
        elif supply is not None or withdrawal is not None:
            message = msg("Hour {hour}: give both supply and withdrawal, with 0 where nothing flowed.", hour=hour)
            field = "supply_kwh" if supply is None else "withdrawal_kwh"
            problems.append(Problem(message, "DUY 81(4)", {"hour": hour, "field": field}))
    refuse_any(problems)
    return submit_readings(actor=actor, readings=readings)


@transaction.atomic
def submit_month(*, actor: Actor, month: date, series_wh: Mapping[str, tuple[ArrayLike, ArrayLike]]) -> Receipt:
    """The fast way in: by meter code, integer supply and withdrawal for each of the month's hours.

    Both are `MISSING` in an hour that is not given.
    """
    actor.require(Role.METER_READER)
    require_month(month)
    now, book, hours = clock.now(), rulebook.on(month), calendar.hours_of_month(month)
    meters, limit_wh, over = _meters(actor, series_wh.keys()), rules.limit_wh(book), rules.hours_over(month, now)
    given: dict[int, Flows] = {}
    problems: list[Problem] = []
    for code, pair in series_wh.items():
        supply, withdrawal = (np.asarray(values) for values in pair)
        if any(values.shape != (len(hours),) or values.dtype.kind != "i" for values in (supply, withdrawal)):
            message = msg("Meter {code} needs {hours} whole numbers each way.", code=code, hours=len(hours))
            problems.append(Problem(message, "DUY 81(4)", {"meter": code}))
            continue
        meter = meters.get(code)
        first, end = rules.hour_span(month, meter.valid_from, meter.valid_to) if meter and meter.is_hourly else (0, 0)
        sound = (np.minimum(supply, withdrawal) >= 0) & (np.maximum(supply, withdrawal) <= limit_wh)
        sound[:first] = sound[min(end, over) :] = False
        # The arrays only find the first faulty hour; the rules for one reading say what is wrong with it.
        for index in np.flatnonzero(~sound & ((supply != MISSING) | (withdrawal != MISSING)))[:1]:
            day, hour = hours[int(index)]
            reading = Reading(code, day, hour, int(supply[index]), int(withdrawal[index]))
            place: dict[str, str | int] = {"meter": code, "date": day.isoformat(), "hour": hour}
            problems += [problem.at(**place) for problem in _problems(reading, meter, now=now, limit_wh=limit_wh)]
        if meter and sound.any():
            given[meter.pk] = Flows.unread(len(hours))
            given[meter.pk].fill(supply.astype(np.int64), withdrawal.astype(np.int64), substitute=False)
    refuse_any(tables.capped(problems))
    return _store(actor, {month: given})


def report_missing(*, actor: Actor, month: date) -> Message:
    """At a deadline, tell the meter readers and the market operator if readings are still missing."""
    actor.require(Role.TIMETABLE)
    short = queries.month_list(actor=actor, month=month, show=queries.Selection.MISSING)
    unread = profiled.to_read(actor=actor, month=month, only_missing=True).count()
    if not short and not unread:
        return msg("No reading is missing.")
    subject = msg("Readings for {month} are missing", month=text.month(month))
    body = msg("Where an hour stays unread, the previous month's value is settled instead (DUY 81).")
    for role in (Role.METER_READER, Role.MARKET_OPERATOR):
        notices.to_role(role, subject, body=body, link=list_page(month))
    return msg(
        "Meters with gaps: {meters}. Hours missing: {hours}. Totals missing: {totals}.",
        meters=len(short),
        hours=sum(row.missing_hours for row in short),
        totals=unread,
    )


def _meters(actor: Actor, codes: Collection[str]) -> dict[str, Meter]:
    own = queries.meters(actor=actor).filter(code__in=[code for code in codes if "\0" not in code])
    return {meter.code: meter for meter in own}


def _problems(reading: Reading, meter: Meter | None, *, now: datetime, limit_wh: int) -> Iterator[Problem]:
    if meter is None:
        yield Problem(msg("You have no meter {code}.", code=reading.meter), "DUY 81(3)", {"field": "meter"})
    elif not meter.is_hourly:
        message = msg("Meter {code} is profiled. Give its total for the month instead.", code=meter.code)
        yield Problem(message, "DUY 83", {"field": "meter"})
    elif not meter.holds_on(reading.day):
        message = msg("Meter {code} is not registered on {day}.", code=meter.code, day=reading.day)
        yield Problem(message, "DUY 81(3)", {"field": "date"})
    yield from rules.time_problems(reading, now=now)
    yield from rules.value_problems(reading, limit_wh=limit_wh)


def _enter(reading: Reading, meter: Meter, month: dict[int, Flows]) -> Iterator[Problem]:
    if meter.pk not in month:
        month[meter.pk] = Flows.unread(calendar.hours_in_month(reading.day))
    flows, index = month[meter.pk], calendar.month_hour(reading.day, reading.hour)
    if flows.supply_wh[index] != MISSING:
        twice = msg("Meter {code} has hour {hour} of {day} twice.", code=meter.code, hour=reading.hour, day=reading.day)
        yield Problem(twice, "DUY 81(4)", {"field": "hour"})
    flows.supply_wh[index], flows.withdrawal_wh[index] = reading.supply_wh, reading.withdrawal_wh


def _store(actor: Actor, months: Mapping[date, dict[int, Flows]], received_at: datetime | None = None) -> Receipt:
    locks.hold(*(f"readings:{month}" for month in months))
    readings = versions = late_versions = above_capacity = 0
    for month, given in sorted(months.items()):
        arrival = Arrival.of(actor, month, received_at)
        readings += sum(int(np.count_nonzero(~flows.gaps)) for flows in given.values())
        if rows := list(_new_versions(month, given)):
            common = arrival.fields
            copy_rows(MeterMonth, (*_FIELDS, *common), ((*row, *common.values()) for row in rows))
            arrival.announce("metering.submit_readings", meters=len(rows))
        versions += len(rows)
        late_versions += len(rows) if arrival.timing is Timing.LATE else 0
        above_capacity += sum(1 for row in rows if row[-1])
    return Receipt(readings, versions, late_versions, above_capacity)


def _new_versions(month: date, given: dict[int, Flows]) -> Iterator[tuple[int | bytes, ...]]:
    stored = {row.meter_id: row for row in latest_versions(month).filter(meter_id__in=list(given))}
    capacities_wh = queries.capacities_wh(month, list(given))
    for meter_id, flows in given.items():
        if old := stored.get(meter_id):
            flows.fill(unpack(old.supply_wh), unpack(old.withdrawal_wh), substitute=False)
        supply, withdrawal, read = pack(flows.supply_wh), pack(flows.withdrawal_wh), ~flows.gaps
        if old is None or (supply, withdrawal) != (bytes(old.supply_wh), bytes(old.withdrawal_wh)):
            capacity_wh = capacities_wh.get(meter_id)
            yield (
                meter_id,
                old.version + 1 if old else 1,
                supply,
                withdrawal,
                np.packbits(read).tobytes(),
                int(flows.supply_wh[read].sum()),
                int(flows.withdrawal_wh[read].sum()),
                int((np.maximum(flows.supply_wh, flows.withdrawal_wh) > capacity_wh).sum()) if capacity_wh else 0,
            )
