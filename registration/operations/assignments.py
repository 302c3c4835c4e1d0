"""Assignments of rights, which hold only with an operator's approval. Obligations cannot be assigned (DUY 138)."""

from datetime import date

from django.db import transaction

from mms.core import audit, clock, locks, notices
from mms.core.actors import OPERATORS, Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration.models import Assignment
from registration.queries import requests
from registration.rules import entries
from registration.rules.joining import MAX_TEXT
from registration.rules.standing import RequestState

_LINK = "/register/assignments/"


@transaction.atomic
def request(
    *,
    actor: Actor,
    approver: Role,
    assignee: str,
    tax_number: str,
    rights: str,
    valid_from: date,
    valid_to: date | None = None,
) -> Assignment:
    """`approver` is the operator against which the rights are held."""
    own_id = actor.require_participant(Duty.ADMINISTER)
    if approver not in OPERATORS:
        raise refusal(msg("Only the market operator or the system operator approves."), "DUY 138", field="approver")
    refuse_any(
        [
            *entries.check_text(assignee, field="assignee", limit=200),
            *entries.check_text(tax_number, field="tax_number", limit=200),
            *entries.check_tax_number(tax_number),
            *entries.check_text(rights, field="rights", limit=MAX_TEXT),
            *entries.check_period(valid_from, valid_to),
        ]
    )
    assignment = Assignment(
        participant_id=own_id,
        approver=approver,
        assignee=assignee,
        tax_number=tax_number,
        rights=rights,
        valid_from=valid_from,
        valid_to=valid_to,
        requested_at=clock.now(),
    )
    notices.to_role(approver, msg("{code} asks to assign rights", code=assignment.participant.code), link=_LINK)
    return _move(actor, assignment, RequestState.FILED)


@transaction.atomic
def decide(*, actor: Actor, assignment_id: int, approve: bool, reason: str) -> Assignment:
    actor.require(*OPERATORS)
    assignment = _hold(actor, assignment_id)
    refuse_any(entries.check_text(reason, field="reason", limit=MAX_TEXT, required=not approve))
    state = RequestState.APPROVED if approve else RequestState.REFUSED
    assignment.reason, assignment.decided_at, assignment.decided_by = reason, clock.now(), actor.name
    subject = msg("Assignment to {assignee}: {state}", assignee=assignment.assignee, state=state.label)
    notices.to_participants([assignment.participant_id], subject, body=reason, link=_LINK)
    return _move(actor, assignment, state)


@transaction.atomic
def withdraw(*, actor: Actor, assignment_id: int) -> Assignment:
    actor.require_participant(Duty.ADMINISTER)
    return _move(actor, _hold(actor, assignment_id), RequestState.WITHDRAWN)


def _hold(actor: Actor, assignment_id: int) -> Assignment:
    locks.hold("assignments")
    assignment = requests.assignment(actor=actor, assignment_id=assignment_id)
    if assignment.state != RequestState.FILED:
        raise refusal(msg("This request is closed: {state}.", state=RequestState(assignment.state).label))
    return assignment


def _move(actor: Actor, assignment: Assignment, state: RequestState) -> Assignment:
    assignment.state = state
    assignment.save()
    audit.record(actor, "registration.assignment", assignment.pk, assignment.participant_id, state=state)
    return assignment
