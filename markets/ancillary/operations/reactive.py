"""Instructing and recording reactive power control (ASR 39-46)."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction

from markets.ancillary.models.grid import Compensation, ReactiveInstruction, ReactiveRecord
from markets.ancillary.operations.unit_entries import check_range, require_begun, stamp
from markets.ancillary.queries import reactive as queries
from markets.ancillary.queries.coverage import covered, require_covered
from markets.ancillary.rules import reactive
from markets.ancillary.rules.reactive import Mode
from markets.ancillary.rules.services import MAX_KURUS, Service
from markets.balancing.queries.instructions import counted
from markets.balancing.queries.published import system_prices
from markets.balancing.rules.kinds import Direction
from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.tables import capped
from mms.core.text import msg
from registration.models import UnitRegistration

MAX_READING_E3 = 10**8
MAX_INSTRUCTION_DAYS = 31


class Sample(NamedTuple):
    """One minute's mean voltage and reactive power."""

    at: datetime
    volts: int | None
    kvar: int | None


def link(day: date) -> str:
    return f"/ancillary/reactive/?month={day:%Y-%m}"


def _covered(actor: Actor, unit: str, first: date, end: date) -> UnitRegistration:
    return require_covered(actor=actor, service=Service.REACTIVE, unit=unit, first=first, end=end)


def _this_minute() -> datetime:
    return clock.now().replace(second=0, microsecond=0)


def _check_period(starts_at: datetime, ends_at: datetime) -> Iterator[Problem]:
    for field, instant in (("starts_at", starts_at), ("ends_at", ends_at)):
        if instant.second or instant.microsecond:
            yield Problem(msg("Give a whole minute."), place={"field": field})
    if starts_at < _this_minute():
        yield Problem(msg("An instruction cannot begin in the past."), place={"field": "starts_at"})
    if not starts_at < ends_at or ends_at - starts_at > MAX_INSTRUCTION_DAYS * calendar.DAY:
        message = msg("The end must come after the start, and within {days} days.", days=MAX_INSTRUCTION_DAYS)
        yield Problem(message, place={"field": "ends_at"})


def _is_turned_down(unit_id: int, starts_at: datetime, ends_at: datetime) -> bool:
    """Whether down-regulation instructions cover the whole period."""
    reached = starts_at
    for day in calendar.days(calendar.day_of(starts_at), calendar.day_of(ends_at) + calendar.DAY):
        rows = counted(day, starts_at, ends_at, unit_id=unit_id, direction=Direction.DOWN)
        for start, end in sorted(row[-2:] for row in rows):
            if start <= reached:
                reached = max(reached, end)
    return reached >= ends_at


@transaction.atomic
def instruct(
    *, actor: Actor, unit: str, mode: Mode, target_e3: int, tolerance_e3: int, starts_at: datetime, ends_at: datetime
) -> ReactiveInstruction:
    """Tell a unit what reactive power or voltage to hold, and how closely (ASR 42)."""
    actor.require(Role.SYSTEM_OPERATOR)
    least = 1 if mode is Mode.REGULATOR else -MAX_READING_E3
    refuse_any(
        [
            *check_range(target_e3, least, MAX_READING_E3, places=3, field="target_e3"),
            *check_range(tolerance_e3, 0, MAX_READING_E3, places=3, field="tolerance_e3"),
            *_check_period(starts_at, ends_at),
        ]
    )
    first, end = calendar.day_of(starts_at), calendar.day_of(ends_at - calendar.MINUTE) + calendar.DAY
    row = _covered(actor, unit, first, first + calendar.DAY)
    for day, units in covered(Service.REACTIVE, first, end).items():
        if row.unit_id not in units or not row.holds_on(day):
            raise refusal(msg("The agreement no longer covers the unit on {day}.", day=day), field="ends_at")
    locks.hold(f"ancillary:reactive:{row.unit_id}")
    others = queries.instructed(first, end, unit_id=row.unit_id)
    if other := others.filter(starts_at__lt=ends_at, ends_at__gt=starts_at).first():
        message = msg("Instruction {number} holds for part of this time. End it first.", number=other.pk)
        raise refusal(message, field="starts_at")
    is_owed = reactive.is_within_owed_range(
        reactive_kvar=target_e3, capacity_kw=row.capacity_kw, rules=rulebook.on(first)
    )
    if mode is Mode.GENERATOR and not is_owed and not _is_turned_down(row.unit_id, starts_at, ends_at):
        message = msg("This is more than the unit owes at nominal power. Instruct it down for the whole period first.")
        raise refusal(message, "ASR 42(2), 44", field="target_e3")
    issued = ReactiveInstruction.objects.create(
        mode=mode,
        target_e3=target_e3,
        tolerance_e3=tolerance_e3,
        starts_at=starts_at,
        ends_at=ends_at,
        **stamp(actor, row),
    )
    audit.record(actor, "ancillary.instruct_reactive", issued.pk, row.participant_id, ends_at=ends_at.isoformat())
    subject = msg("Reactive power instruction for {unit} from {time}", unit=unit, time=starts_at)
    notices.to_participants([row.participant_id], subject, body=mode.label, link=link(first))
    return issued


@transaction.atomic
def end_instruction(*, actor: Actor, instruction_id: int) -> ReactiveInstruction:
    """End an instruction now; one that has not begun never holds (ASR 40(1)(c))."""
    actor.require(Role.SYSTEM_OPERATOR)
    row = ReactiveInstruction.objects.select_for_update().filter(pk=instruction_id).first()
    if row is None:
        raise not_found(msg("There is no instruction {number}.", number=instruction_id))
    if row.ends_at <= (end := max(row.starts_at, _this_minute())):
        raise refusal(msg("Instruction {number} has already ended.", number=row.pk))
    row.ends_at = end
    row.save(update_fields=["ends_at"])
    audit.record(actor, "ancillary.end_reactive", row.pk, row.participant_id)
    subject = msg("Reactive power instruction {number} for {unit} is ended", number=row.pk, unit=row.unit.code)
    notices.to_participants([row.participant_id], subject, link=link(calendar.day_of(end)))
    return row


@transaction.atomic
def record_day(*, actor: Actor, unit: str, day: date, samples: Sequence[Sample]) -> ReactiveRecord:
    """Give a unit's whole record of a day, in place of one's earlier one (ASR 46)."""
    is_operators = actor.role is Role.SYSTEM_OPERATOR
    if not is_operators:
        actor.require_participant(Duty.TRADE)
    require_begun(day, field="time")
    row, start, now = _covered(actor, unit, day, day + calendar.DAY), calendar.day_start(day), clock.now()
    count = calendar.hours_in_day(day) * reactive.MINUTES_PER_HOUR
    given: dict[int, Sample] = {}
    problems = []
    for sample in samples:
        minute, rest = divmod(sample.at - start, calendar.MINUTE)
        if rest or not 0 <= minute < count or sample.at >= now:
            problems.append(msg("{time} is not a past whole minute of {day}.", time=sample.at, day=day))
        elif minute in given:
            problems.append(msg("{time} is given more than once.", time=sample.at))
        elif max(abs(sample.volts or 0), abs(sample.kvar or 0)) > MAX_READING_E3:
            problems.append(msg("The reading of {time} is too large.", time=sample.at))
        given[minute] = sample
    if all(sample.volts is None and sample.kvar is None for sample in samples):
        problems.append(msg("The record of {day} has no readings.", day=day))
    refuse_any(capped([Problem(message, "ASR 46(6)", {"field": "time"}) for message in problems]))
    series = [given.get(minute) for minute in range(count)]
    record = ReactiveRecord.objects.create(
        day=day,
        is_operators=is_operators,
        volts=[sample.volts if sample else None for sample in series],
        kvars=[sample.kvar if sample else None for sample in series],
        **stamp(actor, row),
    )
    audit.record(actor, "ancillary.record_reactive", record.pk, row.participant_id, unit=unit)
    return record


@transaction.atomic
def record_compensation(
    *,
    actor: Actor,
    unit: str,
    month: date,
    withdrawn_wh: Mapping[tuple[date, int], int] | None = None,
    usage_fee_kurus: int | None = None,
) -> Compensation:
    """Enter metered withdrawals by day and hour, or the month's usage fee (ASR 45). What is not given stays."""
    actor.require(Role.SYSTEM_OPERATOR)
    require_begun(month, field="month")
    end = calendar.add_months(month, 1)
    row = _covered(actor, unit, month, end)
    locks.hold(f"ancillary:reactive:{row.unit_id}")
    before = Compensation.objects.filter(unit=row.unit, month=month).order_by("id").last()
    series = list(before.withdrawn_wh) if before else [0] * calendar.hours_in_month(month)
    if usage_fee_kurus is None:
        usage_fee_kurus = before.usage_fee_kurus if before else 0
    problems = list(check_range(usage_fee_kurus, 0, MAX_KURUS, places=2, field="usage_fee_kurus"))
    published = system_prices(month, end) if withdrawn_wh else {}
    for (day, hour), wh in (withdrawn_wh or {}).items():
        if (row.unit.zone_id, day, hour) in published:
            problems += check_range(wh, 0, row.capacity_kw * 1000, places=6, field="withdrawn_wh")
            series[calendar.month_hour(day, hour)] = wh
        else:
            message = msg("{day}, hour {hour} is not an hour of this month with a published SMP.", day=day, hour=hour)
            problems.append(Problem(message, "ASR 45(1)", {"field": "hour"}))
    refuse_any(capped(problems))
    stored = Compensation.objects.create(
        month=month, withdrawn_wh=series, usage_fee_kurus=usage_fee_kurus, **stamp(actor, row)
    )
    audit.record(actor, "ancillary.record_compensation", stored.pk, row.participant_id, unit=unit)
    return stored
