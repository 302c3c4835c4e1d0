"""A participant's answer to an instruction (DUY 71/A(1), 75(1)). It changes neither volume nor price."""

from django.db import transaction

from markets.balancing.models.instructions import Instruction
from markets.balancing.operations.notifying import instruction_link
from markets.balancing.operations.unit_locks import hold_units
from markets.balancing.queries import instructions as reads
from markets.balancing.rules.agreement import Answer
from markets.balancing.rules.wording import checked_wording
from mms.core import audit, clock, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal
from mms.core.text import msg


def held(actor: Actor, instruction_id: int) -> Instruction:
    """An instruction that the actor may see, as it is once its unit is locked."""
    row = reads.instruction(actor=actor, instruction_id=instruction_id)
    hold_units([(row.unit_id, row.day)])
    return reads.instruction(actor=actor, instruction_id=instruction_id)


def _answer(actor: Actor, row: Instruction, answer: Answer, reason: str = "") -> Instruction:
    if row.answer in (answer, Answer.CANNOT_COMPLY):
        raise refusal(msg("Instruction {number} is already answered.", number=row.pk), "DUY 71/A(1)")
    row.answer, row.answer_reason, row.answered_at, row.answered_by = answer, reason, clock.now(), actor.name
    row.save(update_fields=["answer", "answer_reason", "answered_at", "answered_by"])
    audit.record(actor, "balancing.answer_instruction", row.pk, answer=answer, reason=reason)
    return row


@transaction.atomic
def acknowledge(*, actor: Actor, instruction_id: int) -> Instruction:
    actor.require_participant(Duty.TRADE)
    return _answer(actor, held(actor, instruction_id), Answer.ACKNOWLEDGED)


@transaction.atomic
def report_inability(*, actor: Actor, instruction_id: int, reason: str) -> Instruction:
    """Also after acknowledging. The instruction stays in force until the system operator ends it."""
    actor.require_participant(Duty.TRADE)
    row = held(actor, instruction_id)
    _answer(actor, row, Answer.CANNOT_COMPLY, checked_wording(reason, "DUY 71/A(1)"))
    subject = msg("{unit} cannot comply with instruction {number}", unit=row.unit.code, number=row.pk)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, body=row.answer_reason, link=instruction_link(row.pk))
    return row
