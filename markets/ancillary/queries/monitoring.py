"""Recordings, faults and each obligation's verdict. A function without an `actor` is not scoped."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import QuerySet

from markets.ancillary.models.monitoring import ControlFault, Recording
from markets.ancillary.queries import obligations
from markets.ancillary.queries.readers import own_id, scope
from markets.ancillary.rules import monitoring, recordings
from markets.ancillary.rules.frequency import Obligation
from markets.ancillary.rules.monitoring import Outcome, Reading, Reserves
from markets.ancillary.rules.recordings import MISSING, SECONDS_PER_HOUR, Channel, Source
from markets.ancillary.rules.services import Service
from markets.balancing.models.instructions import Instruction
from markets.balancing.rules.kinds import Direction
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor
from mms.core.errors import not_found
from mms.core.parameters import Rules
from mms.core.quantities import divide
from mms.core.text import msg
from registration.models import Participant, Unit
from registration.queries import register

_UnitHour = tuple[int | None, date, int]


class Verdict(NamedTuple):
    """What became of one obligation. `participant` is its holder's code; `unit` is blank where it has none."""

    obligation: Obligation
    participant: str
    unit: str
    reserves: Reserves
    outcome: Outcome
    source: Source | None
    reading: Reading | None


def reserves_held(owed: Iterable[Obligation]) -> dict[_UnitHour, Reserves]:
    held: dict[_UnitHour, Reserves] = {}
    for row in owed:
        if row.unit_id is not None:
            primary_kw, secondary_kw = held.get(key := (row.unit_id, row.day, row.hour), Reserves())
            if row.service == Service.PRIMARY:
                held[key] = Reserves(primary_kw + row.reserve_kw, secondary_kw)
            else:
                held[key] = Reserves(primary_kw, secondary_kw + row.reserve_kw)
    return held


def standing(first: date, end: date, **only: object) -> QuerySet[Recording]:
    """The latest version for each unit, day and source. Samples are fetched only when they are asked for."""
    rows = Recording.objects.filter(day__gte=first, day__lt=end, **only).defer("samples")
    return rows.order_by("day", "unit_id", "source", "-version").distinct("day", "unit_id", "source")


def _readings(
    rows: Iterable[Recording], held: dict[_UnitHour, Reserves], rules: Rules
) -> dict[_UnitHour, dict[Source, Reading]]:
    """As stored, so that a month needs no samples; but read again where the obligation has changed since."""
    found: dict[_UnitHour, dict[Source, Reading]] = defaultdict(dict)
    for row in rows:
        samples = None
        for hour in row.hours:
            if reserves := held.get(key := (row.unit_id, row.day, hour)):
                reading = Reading(*row.readings[hour])
                if reserves != Reserves(*row.reserves[hour]):
                    if samples is None:
                        samples = recordings.unpack(Recording.objects.get(pk=row.pk).samples)
                    reading = monitoring.read(recordings.of_hour(samples, hour), reserves, rules.on(row.day))
                found[key][Source(row.source)] = reading
    return found


def _unit_hours(periods: Iterable[tuple[int, datetime, datetime]]) -> set[_UnitHour]:
    return {
        (unit_id, *calendar.hour_of(hour))
        for unit_id, start, end in periods
        for hour in monitoring.hours_touched(start, end)
    }


def judged(first: date, end: date, participant_id: int | None = None) -> list[Verdict]:
    """The verdict on every obligation of these days whose hour has ended, or on those that a participant holds."""
    running = calendar.hour_of(clock.now())
    owed = [
        row
        for row in obligations.final(first, end, participant_id)
        if (row.day, row.hour) < running and row.reserve_kw and participant_id in (None, row.participant_id)
    ]
    if not owed:
        return []
    rulebook_, held = rulebook.on(first), reserves_held(owed)
    units = dict(Unit.objects.filter(pk__in={key[0] for key in held}).values_list("id", "code"))
    companies = dict(Participant.objects.filter(pk__in={row.participant_id for row in owed}).values_list("id", "code"))
    readings = _readings(standing(first, end, unit_id__in=units), held, rulebook_)
    notified = ControlFault.objects.filter(
        occurred_at__lt=calendar.day_start(end), allowance_ends_at__gt=calendar.day_start(first)
    )
    in_fault = _unit_hours((fault.unit_id, fault.occurred_at, fault.excused_until) for fault in notified)
    shed = Instruction.objects.filter(day__gte=first, day__lt=end, is_emergency=True, direction=Direction.DOWN)
    in_emergency = _unit_hours((row.unit_id, row.counted.starts_at, row.counted.ends_at) for row in shed)
    found = []
    for row in owed:
        key, rules = (row.unit_id, row.day, row.hour), rulebook_.on(row.day)
        source = monitoring.believed(readings[key], rules)
        reading = readings[key][source] if source else None
        outcome = monitoring.outcome(
            reading,
            rules,
            has_unit=row.unit_id is not None,
            offered=row.offered_in_balancing,
            in_fault=key in in_fault,
            in_emergency=key in in_emergency and row.service == Service.PRIMARY,
        )
        unit = units[row.unit_id] if row.unit_id else ""
        found.append(
            Verdict(row, companies[row.participant_id], unit, held.get(key, Reserves()), outcome, source, reading)
        )
    return sorted(found, key=lambda v: (v.obligation.day, v.obligation.hour, v.participant, v.unit))


def verdicts(*, actor: Actor, day: date) -> list[Verdict]:
    return judged(day, day + calendar.DAY, own_id(actor))


def received(*, actor: Actor, day: date) -> QuerySet[Recording]:
    """Every version of the day's recordings, newest first."""
    rows = Recording.objects.filter(day=day, **scope(actor))
    return rows.defer("samples").select_related("unit").order_by("-id")


def faults(*, actor: Actor) -> QuerySet[ControlFault]:
    return ControlFault.objects.filter(**scope(actor)).select_related("unit", "participant").order_by("-id")


def unit_codes(*, actor: Actor, day: date) -> list[str]:
    return list(register.unit_registrations(day).filter(**scope(actor)).values_list("unit__code", flat=True))


class Comparison(NamedTuple):
    """An hour's expected and actual output by the second, rounded to the kW. None is a second without data."""

    verdicts: list[Verdict]
    tolerance_kw: int
    allowed_seconds: int
    frequency_millihertz: list[int | None]
    expected_kw: list[int | None]
    output_kw: list[int | None]


def comparison(*, actor: Actor, unit: str, day: date, hour: int) -> Comparison:
    owners = register.unit_registrations(day).filter(unit__code=unit).values_list("participant_id", flat=True)
    of_owner = judged(day, day + calendar.DAY, own_id(actor) or owners.first())
    found = [v for v in of_owner if unit and (v.unit, v.obligation.hour) == (unit, hour)]
    if not found:
        raise not_found(
            msg("Unit {unit} has no judged reserve in hour {hour} of {day}.", unit=unit, hour=hour, day=day)
        )
    rules, first = rulebook.on(day), found[0]
    row = standing(day, day + calendar.DAY, unit__code=unit, source=first.source or "").first()
    samples = recordings.of_hour(recordings.unpack(row.samples), hour) if row else recordings.blank(hours=1)
    traced = monitoring.trace(samples, first.reserves, rules)
    frequency, output = (
        [None if value == MISSING else value for value in samples[channel].tolist()]
        for channel in (Channel.FREQUENCY, Channel.OUTPUT)
    )
    expected = [
        divide(int(traced.expected[second]), traced.scale) if traced.known[second] else None
        for second in range(SECONDS_PER_HOUR)
    ]
    tolerance_kw = divide(traced.tolerance, traced.scale)
    return Comparison(found, tolerance_kw, monitoring.allowed_seconds(rules), frequency, expected, output)
