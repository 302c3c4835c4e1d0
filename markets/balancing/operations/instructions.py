"""Issuing and ending instructions (DUY 73, 75; TAG 3)."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction

from markets.balancing.models.instructions import FrozenDay, Instruction
from markets.balancing.operations.instruction_limits import volume_problems
from markets.balancing.operations.notifying import instruction_link, tell_of_new_end
from markets.balancing.operations.publication import republish
from markets.balancing.operations.unit_locks import hold_units
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.gate import gate
from markets.balancing.queries.submissions import must_schedule
from markets.balancing.rules.agreement import Channel
from markets.balancing.rules.dispatch import reasons
from markets.balancing.rules.kinds import Direction, Reason, Step
from markets.balancing.rules.parameters.pricing import HAS_ANCILLARY_TAG
from markets.balancing.rules.submissions import KW_PER_MW
from markets.balancing.rules.wording import checked_wording
from mms.core import audit, calendar, clock, notices, rulebook, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from registration.models import Unit, UnitRegistration
from registration.queries import register


def _to_the_minute(instant: datetime) -> datetime:
    return instant.replace(second=0, microsecond=0)


def _time_problems(instant: datetime, field: str, now: datetime) -> Iterator[Problem]:
    if instant != _to_the_minute(instant):
        yield Problem(msg("Instructions start and end on a whole minute."), "DUY 104", {"field": field})
    elif instant < _to_the_minute(now):
        message = msg("{time} has passed. Leave the time empty to mean now.", time=instant)
        yield Problem(message, "DUY 73(2)", {"field": field})


def hold_for_instructions(*, actor: Actor, targets: Sequence[tuple[str, datetime]]) -> None:
    """Lock many units at once, by code and start, so that two batches of instructions cannot deadlock."""
    actor.require(Role.SYSTEM_OPERATOR)
    ids = dict(Unit.objects.filter(code__in={code for code, _ in targets}).values_list("code", "id"))
    hold_units((ids[code], calendar.day_of(start)) for code, start in targets if code in ids)


@transaction.atomic
def issue_instruction(
    *,
    actor: Actor,
    unit: str,
    direction: Direction,
    mw: int,
    reason: Reason,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    is_emergency: bool = False,
    seen_taken_mw: int | None = None,
    is_formed: bool = False,
) -> Instruction:
    """Instruct a unit, by default from now to the end of the day. The reason sets the tag.

    `seen_taken_mw` is how much of the unit the dispatcher saw instructed in the first hour. If a colleague has changed
    that since, the instruction is refused rather than given other levels than the dispatcher chose.

    Order formation, `is_formed`, is an emergency instruction for want of offers (TAG 3.2.4).
    """
    actor.require(Role.SYSTEM_OPERATOR)
    now = clock.now()
    starts_at = starts_at or _to_the_minute(now)
    refuse_any(_time_problems(starts_at, "starts_at", now))
    terms = _Asked(unit, direction, mw, reason, starts_at, ends_at, is_emergency or is_formed, is_formed)
    return _issue(actor, terms, now, seen_taken_mw)


@transaction.atomic
def record_instruction(
    *,
    actor: Actor,
    unit: str,
    direction: Direction,
    mw: int,
    reason: Reason,
    starts_at: datetime,
    channel_record: str,
    channel: Channel = Channel.TELEPHONE,
    ends_at: datetime | None = None,
    is_emergency: bool = False,
) -> Instruction:
    """Enter an instruction that was given by telephone or fax (DUY 77(3)), until its day's agreement closes.

    Hours that are already published get a new version.
    """
    actor.require(Role.SYSTEM_OPERATOR)
    if channel is Channel.MMS:
        raise refusal(msg("Choose telephone or fax."), "DUY 77(3)", field="channel")
    channel_record = checked_wording(channel_record, "DUY 78(2)", "channel_record")
    refuse_any(_time_problems(starts_at, "starts_at", starts_at))
    now = hold_agreement(calendar.day_of(starts_at))
    asked = _Asked(unit, direction, mw, reason, starts_at, ends_at, is_emergency, False, channel, channel_record)
    new = _issue(actor, asked, now, None)
    if new.is_settled:
        republish(day=new.day, zone_id=new.unit.zone_id, hours=new.counted.hours)
    return new


def hold_agreement(day: date) -> datetime:
    """Keep the day's agreement open until the transaction ends, and return the time (DUY 78(3))."""
    now = timetable.hold_gate(Step.CLOSE_AGREEMENT, day)
    frozen = FrozenDay.objects.filter(day=day).values_list("frozen_at", flat=True)
    closed = min([timetable.due_at(Step.CLOSE_AGREEMENT, day), *frozen])
    if now >= closed:
        message = msg("The instructions for {day} were frozen at {time}.", day=day, time=closed)
        raise refusal(message, "DUY 78(3)")
    return now


class _Asked(NamedTuple):
    unit: str
    direction: Direction
    mw: int
    reason: Reason
    starts_at: datetime
    ends_at: datetime | None
    is_emergency: bool
    is_formed: bool
    channel: Channel = Channel.MMS
    channel_record: str = ""


def _issue(actor: Actor, asked: _Asked, now: datetime, seen_taken_mw: int | None) -> Instruction:
    unit, direction, mw, reason, starts_at, ends_at, is_emergency, is_formed, channel, channel_record = asked
    day = calendar.day_of(starts_at)
    rules = rulebook.on(day)
    if now < (earliest := gate(day, rules).instructions_from):
        message = msg("Instructions for {day} can be issued from {time}.", day=day, time=earliest)
        raise refusal(message, "DUY 68(1)(ç)", field="starts_at")
    if reason not in reasons(rules):
        message = msg("On {day} there is no tag 2: instructions are not given for ancillary services.", day=day)
        raise refusal(message, rules.source(HAS_ANCILLARY_TAG), field="reason")
    ends_at = ends_at or calendar.day_start(day + calendar.DAY)
    registration = register.unit_registrations(day).filter(unit__code=unit).first()
    if registration is None:
        raise refusal(msg("No unit {unit} is registered on {day}.", unit=unit, day=day), "DUY 21", field="unit")
    new = Instruction(
        unit=registration.unit,
        participant=registration.participant,
        day=day,
        direction=direction,
        mw=mw,
        starts_at=starts_at,
        ends_at=ends_at,
        planned_end=ends_at,
        reason=reason,
        tag=reason.tag,
        is_emergency=is_emergency,
        is_settled=registration.is_balancing,
        is_formed=is_formed,
        channel=channel,
        channel_record=channel_record,
        issued_at=now,
        issued_by=actor.name,
    )
    refuse_any(_form_problems(new, registration))
    hold_units([(new.unit_id, day)])
    refuse_any(volume_problems(new, registration, seen_taken_mw, within_offer=not is_emergency))
    if is_formed and not any(volume_problems(new, registration, None, within_offer=True)):
        message = msg("{unit} has free offers for all of this. Issue an ordinary instruction.", unit=unit)
        raise refusal(message, "TAG 3.2.4", field="is_formed")
    new.save()
    audit.record(
        actor, "balancing.issue_instruction", new.pk, new.participant_id, unit=unit, direction=direction, mw=mw
    )
    subject = msg(
        "Instruction {number} to {unit}: {direction}, {mw} MW, from {start} to {end}",
        number=new.pk,
        unit=unit,
        direction=direction.label,
        mw=mw,
        start=starts_at,
        end=ends_at,
    )
    body = msg("Emergency instruction: {reason}", reason=reason.label) if is_emergency else reason.label
    notices.to_participants([new.participant_id], subject, body=body, link=instruction_link(new.pk))
    return new


def _form_problems(new: Instruction, registration: UnitRegistration) -> Iterator[Problem]:
    midnight = calendar.day_start(new.day + calendar.DAY)
    if new.ends_at <= new.starts_at:
        yield Problem(msg("The end must come after the start."), "DUY 73(2)", {"field": "ends_at"})
    elif new.ends_at > midnight:
        message = msg("An instruction expires with its day, at {time}. Issue another for the next day.", time=midnight)
        yield Problem(message, "DUY 73(2)", {"field": "ends_at"})
    else:
        yield from _time_problems(new.ends_at, "ends_at", new.starts_at)
    most = registration.capacity_kw // KW_PER_MW
    if not 1 <= new.mw <= most:
        message = msg("The power must be between 1 MW and the unit's installed {most} MW.", most=most)
        yield Problem(message, "DUY 75(1)", {"field": "mw"})
    if not must_schedule(registration):
        yield Problem(msg("Only generation units and balancing units take instructions."), "DUY 75", {"field": "unit"})
    elif not (registration.is_balancing or new.is_emergency):
        message = msg("{unit} is not a balancing unit, and takes emergency instructions only.", unit=new.unit.code)
        yield Problem(message, "DUY 75(2)", {"field": "unit"})


@transaction.atomic
def end_instruction(*, actor: Actor, instruction_id: int, ends_at: datetime | None = None) -> Instruction:
    """Bring an instruction's end forward, by default to now. Ended before it begins, it is cancelled (DUY 73(2))."""
    actor.require(Role.SYSTEM_OPERATOR)
    row = reads.instruction(actor=actor, instruction_id=instruction_id)
    hold_units([(row.unit_id, row.day)])
    row.refresh_from_db(fields=["ends_at"])
    now = clock.now()
    ends_at = ends_at or _to_the_minute(now)
    if row.ends_at <= now or row.ends_at == row.starts_at:
        raise refusal(msg("Instruction {number} has already ended.", number=row.pk), "DUY 73(2)")
    refuse_any(_time_problems(ends_at, "ends_at", now))
    if ends_at >= row.ends_at:
        message = msg("The instruction already ends at {time}. To go on longer, issue another.", time=row.ends_at)
        raise refusal(message, "DUY 73(2)", field="ends_at")
    was, row.ends_at, row.ended_at, row.ended_by = row.ends_at, max(ends_at, row.starts_at), now, actor.name
    row.save(update_fields=["ends_at", "ended_at", "ended_by"])
    audit.record(actor, "balancing.end_instruction", row.pk, row.participant_id, was=was, ends_at=row.ends_at)
    tell_of_new_end(row)
    return row
