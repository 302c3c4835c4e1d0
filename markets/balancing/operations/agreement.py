"""Agreeing on a day's instructions, after which they are frozen (DUY 78)."""

from datetime import date, datetime

from django.db import transaction

from markets.balancing.models.instructions import FrozenDay, Instruction, InstructionDispute
from markets.balancing.operations.answers import held
from markets.balancing.operations.instruction_limits import amendment_problems
from markets.balancing.operations.instructions import hold_agreement
from markets.balancing.operations.notifying import instruction_link
from markets.balancing.operations.publication import republish
from markets.balancing.queries import instructions as reads
from markets.balancing.rules.agreement import Agreement, Terms, Verdict, terms_problems
from markets.balancing.rules.dispatch import Call
from markets.balancing.rules.submissions import KW_PER_MW
from markets.balancing.rules.wording import checked_wording
from mms.core import audit, calendar, clock, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.queries import register


def _while_open(actor: Actor, instruction_id: int) -> tuple[Instruction, datetime]:
    now = hold_agreement(reads.instruction(actor=actor, instruction_id=instruction_id).day)
    return held(actor, instruction_id), now


def _checked(row: Instruction, base: Terms, now: datetime, *given: int | datetime | None) -> Terms:
    """The base terms, with what is given in their place."""
    terms = Terms._make(old if new is None else new for old, new in zip(base, given, strict=True))
    registration = register.unit_registrations(row.day).get(unit_id=row.unit_id)
    refuse_any(terms_problems(terms, day=row.day, now=now, most_mw=registration.capacity_kw // KW_PER_MW))
    refuse_any(amendment_problems(row, terms, registration))
    return terms


@transaction.atomic
def agree(*, actor: Actor, day: date) -> int:
    """Agree to all of one's instructions of a day that have ended and are not disputed. Returns how many."""
    actor.require_participant(Duty.TRADE)
    now = hold_agreement(day)
    own = Instruction.objects.filter(day=day, participant_id=actor.require_participant())
    count = own.filter(agreement=Agreement.OPEN, ends_at__lte=now).update(agreement=Agreement.AGREED)
    if not count:
        raise refusal(msg("No instruction of {day} is waiting for your agreement.", day=day), "DUY 78(1)")
    audit.record(actor, "balancing.agree_instructions", day, count=count)
    return count


@transaction.atomic
def dispute(
    *,
    actor: Actor,
    instruction_id: int,
    grounds: str,
    mw: int | None = None,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
) -> InstructionDispute:
    """Claim another power or period for an instruction that has ended. What is left out stays as recorded."""
    actor.require_participant(Duty.TRADE)
    row, now = _while_open(actor, instruction_id)
    if row.ends_at > now:
        raise refusal(msg("An instruction can be disputed once it has ended."), "DUY 78(1)")
    if row.agreement == Agreement.DISPUTED:
        raise refusal(msg("Instruction {number} is already disputed.", number=row.pk), "DUY 78(2)")
    grounds = checked_wording(grounds, "DUY 78(2)", "grounds")
    terms = _checked(row, row.counted, now, mw, starts_at, ends_at)
    if terms == row.counted:
        raise refusal(msg("Give a power or a period that differs from the record."), "DUY 78(2)", field="mw")
    claim = InstructionDispute.objects.create(
        instruction=row, grounds=grounds, raised_at=now, raised_by=actor.name, **terms._asdict()
    )
    row.agreement = Agreement.DISPUTED
    row.save(update_fields=["agreement"])
    audit.record(actor, "balancing.dispute_instruction", row.pk, **terms._asdict())
    subject = msg("Instruction {number} to {unit} is disputed", number=row.pk, unit=row.unit.code)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, body=claim.grounds, link=instruction_link(row.pk))
    return claim


@transaction.atomic
def decide(
    *,
    actor: Actor,
    instruction_id: int,
    amend: bool,
    finding: str,
    mw: int | None = None,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
) -> InstructionDispute:
    """Reject the pending dispute, or amend the instruction: as claimed, or as the voice records show (DUY 78(2)).

    An amendment gives each published hour that it touches a new direction, SMP and accepted volumes.
    """
    actor.require(Role.SYSTEM_OPERATOR)
    row, now = _while_open(actor, instruction_id)
    claim = row.disputes.filter(verdict=Verdict.PENDING).first()
    if claim is None:
        raise refusal(msg("Instruction {number} has no pending dispute.", number=row.pk), "DUY 78(2)")
    finding = checked_wording(finding, "DUY 78(2)", "finding")
    before, claimed = row.counted, Terms(claim.mw, claim.starts_at, claim.ends_at)
    if amend:
        row.agreed_mw, row.agreed_starts_at, row.agreed_ends_at = _checked(row, claimed, now, mw, starts_at, ends_at)
    row.agreement = Agreement.AGREED if row.counted == claimed else Agreement.RECORD_STANDS
    row.save(update_fields=["agreement", "agreed_mw", "agreed_starts_at", "agreed_ends_at"])
    claim.verdict = Verdict.REJECTED if row.counted == before else Verdict.AMENDED
    claim.finding, claim.decided_at, claim.decided_by = finding, now, actor.name
    claim.save()
    if row.is_settled:
        hours = {*before.hours, *row.counted.hours}
        changed = [hour for hour in hours if _in_hour(row, before, hour) != _in_hour(row, row.counted, hour)]
        republish(day=row.day, zone_id=row.unit.zone_id, hours=changed)
    audit.record(
        actor, "balancing.decide_dispute", row.pk, row.participant_id, verdict=claim.verdict, **row.counted._asdict()
    )
    subject = msg(
        "Your dispute of instruction {number}: {verdict}", number=row.pk, verdict=Verdict(claim.verdict).label
    )
    notices.to_participants([row.participant_id], subject, body=claim.finding, link=instruction_link(row.pk))
    return claim


def _in_hour(row: Instruction, terms: Terms, hour: int) -> Call | None:
    return reads.call_in_hour(row.pk, *terms, calendar.hour_start(row.day, hour)) if hour in terms.hours else None


@transaction.atomic(savepoint=False)
def close_agreement(*, actor: Actor, day: date) -> int:
    """What nobody contested stands, and so does the record where a dispute is undecided. Returns how many those are."""
    actor.require(Role.TIMETABLE)
    rows = Instruction.objects.filter(day=day)
    rows.filter(agreement=Agreement.OPEN).update(agreement=Agreement.UNCONTESTED)
    undecided = dict(rows.filter(agreement=Agreement.DISPUTED).values_list("id", "participant_id"))
    if undecided:
        rows.filter(pk__in=undecided).update(agreement=Agreement.RECORD_STANDS)
        pending = InstructionDispute.objects.filter(instruction__in=undecided, verdict=Verdict.PENDING)
        pending.update(verdict=Verdict.LAPSED, decided_at=clock.now(), decided_by=actor.name)
    for number, participant_id in undecided.items():
        audit.record(actor, "balancing.lapse_dispute", number, participant_id)
        subject = msg("Your dispute of instruction {number} was not decided in time: the record stands", number=number)
        notices.to_participants([participant_id], subject, link=instruction_link(number))
    FrozenDay.objects.bulk_create([FrozenDay(day=day, frozen_at=clock.now())], ignore_conflicts=True)
    return len(undecided)
