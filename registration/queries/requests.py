"""Group applications, assignments and sanctions, scoped to who is asking."""

from typing import TypeVar

from django.db.models import Model, Q, QuerySet

from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Assignment, GroupApplication, Restriction, Sanction
from registration.rules.standing import SanctionKind

_Row = TypeVar("_Row", bound=Model)


def group_applications(*, actor: Actor) -> QuerySet[GroupApplication]:
    rows = GroupApplication.objects.select_related("member", "leader").order_by("-id")
    if actor.role is Role.MARKET_OPERATOR:
        return rows
    own_id = actor.require_participant()
    return rows.filter(Q(member_id=own_id) | Q(leader_id=own_id))


def group_application(*, actor: Actor, application_id: int) -> GroupApplication:
    return _one(group_applications(actor=actor), application_id)


def assignments(*, actor: Actor) -> QuerySet[Assignment]:
    """An operator reads those that it is asked to approve."""
    rows = Assignment.objects.select_related("participant").order_by("-id")
    if actor.role in OPERATORS:
        return rows.filter(approver=actor.role)
    return rows.filter(participant_id=actor.require_participant())


def assignment(*, actor: Actor, assignment_id: int) -> Assignment:
    return _one(assignments(actor=actor), assignment_id)


def sanctions(*, actor: Actor) -> QuerySet[Sanction]:
    """The system operator reads only bans, since a suspension may speak of money."""
    rows = Sanction.objects.select_related("participant").order_by("-id")
    if actor.role in (Role.MARKET_OPERATOR, Role.TIMETABLE):
        return rows
    if actor.role is Role.SYSTEM_OPERATOR:
        return rows.filter(kind=SanctionKind.BAN)
    return rows.filter(participant_id=actor.require_participant())


def sanction(*, actor: Actor, sanction_id: int) -> Sanction:
    return _one(sanctions(actor=actor), sanction_id)


def other_bars(*, actor: Actor) -> list[dict[str, str]]:
    """Why the participant cannot trade apart from sanctions, such as an agreement not yet accepted, as wordings."""
    rows = Restriction.objects.filter(participant_id=actor.require_participant(), sanction=None, ends_at=None)
    return list(rows.values_list("reason", flat=True).distinct())


def _one(rows: QuerySet[_Row], number: int) -> _Row:
    if found := rows.filter(pk=number).first():
        return found
    raise not_found(msg("There is no entry {number}.", number=number))
