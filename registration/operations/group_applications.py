"""The joint application to join a balance responsible group (DUY 29)."""

from datetime import date

from django.db import transaction

from mms.core import audit, calendar, clock, locks, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal, refuse_any
from mms.core.text import msg
from registration import admission
from registration.models import GroupApplication, Participant, UnitRegistration
from registration.operations import _periods, groups
from registration.queries import register, requests
from registration.rules import entries
from registration.rules.joining import MAX_TEXT
from registration.rules.kinds import Licence
from registration.rules.standing import PENDING, RequestState

_LINK = "/register/groups/"


@transaction.atomic
def propose(*, actor: Actor, member: str, leader: str) -> GroupApplication:
    """Either side starts. Who is in which group is private, so that is checked only on approval."""
    own_id = actor.require_participant(Duty.ADMINISTER)
    locks.hold("register")
    joiner, head = register.participant(member, field="member"), register.participant(leader, field="leader")
    if joiner == head or own_id not in (joiner.pk, head.pk):
        raise refusal(msg("Name your own company on one side, and another on the other."), "DUY 29(2)", field="leader")
    refuse_any(
        [
            *_periods.check_registered(joiner, _next_month(), field="member"),
            *_periods.check_registered(head, _next_month(), field="leader"),
        ]
    )
    if GroupApplication.objects.filter(member=joiner, leader=head, state__in=PENDING).exists():
        raise refusal(msg("This application is already pending."), field="member")
    awaited = head if own_id == joiner.pk else joiner
    application = GroupApplication(member=joiner, leader=head, awaited=awaited, proposed_at=clock.now())
    return _move(actor, application, RequestState.PROPOSED)


@transaction.atomic
def agree(*, actor: Actor, application_id: int) -> GroupApplication:
    own_id = actor.require_participant(Duty.ADMINISTER)
    application = _hold(actor, application_id)
    if application.state != RequestState.PROPOSED or application.awaited_id != own_id:
        raise refusal(msg("This application does not await your agreement."), "DUY 29(2)")
    subject = msg("{member} applies to join a group", member=application.member.code)
    notices.to_role(Role.MARKET_OPERATOR, subject, link=_LINK)
    return _move(actor, application, RequestState.FILED)


@transaction.atomic
def withdraw(*, actor: Actor, application_id: int) -> GroupApplication:
    """Either side may, until it is decided. This is also how a proposal is declined."""
    actor.require_participant(Duty.ADMINISTER)
    return _move(actor, _hold(actor, application_id), RequestState.WITHDRAWN)


@transaction.atomic
def approve(*, actor: Actor, application_id: int) -> GroupApplication:
    actor.require(Role.MARKET_OPERATOR)
    application, day = _hold(actor, application_id), _next_month()
    if application.state != RequestState.FILED:
        raise refusal(msg("Both sides must agree first."), "DUY 29(2)")
    _require_units(application.member, day)
    groups.join_group(actor=actor, member=application.member.code, leader=application.leader.code, valid_from=day)
    admission.require(admission.Admission(application.leader_id, day, member_id=application.member_id))
    application.valid_from = day
    return _move(actor, application, RequestState.APPROVED)


@transaction.atomic
def refuse(*, actor: Actor, application_id: int, reason: str) -> GroupApplication:
    actor.require(Role.MARKET_OPERATOR)
    application = _hold(actor, application_id)
    refuse_any(entries.check_text(reason, field="reason", limit=MAX_TEXT))
    application.reason = reason
    return _move(actor, application, RequestState.REFUSED)


def _next_month() -> date:
    return calendar.add_months(clock.today(), 1)


def _require_units(member: Participant, day: date) -> None:
    units = UnitRegistration.objects.during(day, None).filter(participant=member)
    if member.licence != Licence.WHOLESALE and not units.exists():
        raise refusal(msg("{member} must first register its settlement units.", member=member.code), "DUY 29(1)")


def _hold(actor: Actor, application_id: int) -> GroupApplication:
    locks.hold("register")
    application = requests.group_application(actor=actor, application_id=application_id)
    if application.state not in PENDING:
        raise refusal(msg("This application is closed: {state}.", state=RequestState(application.state).label))
    return application


def _move(actor: Actor, application: GroupApplication, state: RequestState) -> GroupApplication:
    application.state = state
    application.save()
    sides = {"member": application.member.code, "leader": application.leader.code}
    concerned = actor.participant_id or application.member_id
    audit.record(actor, "registration.group_application", application.pk, concerned, state=state, **sides)
    subject = msg("Application of {member} to the group of {leader}: {state}", state=state.label, **sides)
    notices.to_participants(
        [application.member_id, application.leader_id], subject, body=application.reason, link=_LINK
    )
    return application
