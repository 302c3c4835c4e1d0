"""Balance responsible groups (DUY 20, 29, 34)."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction
from django.db.models import Q

from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from registration.models import Membership, Participant
from registration.operations import _periods
from registration.queries import register
from registration.rules import entries
from registration.rules.parameters import GROUP_NOTICE_DAYS
from registration.rules.standing import check_licensed


@transaction.atomic
def join_group(*, actor: Actor, member: str, leader: str, valid_from: date, valid_to: date | None = None) -> Membership:
    _periods.open_register(actor)
    joiner, head = register.participant(member, field="member"), register.participant(leader, field="leader")
    refuse_any(
        [
            *entries.check_period(valid_from, valid_to),
            *_periods.check_registered(joiner, valid_from, field="member"),
            *_periods.check_registered(head, valid_from, field="leader"),
            *check_licensed(head.licence, field="leader"),
            # A newcomer may start its first month inside a group.
            *(entries.check_group_change(valid_from, field="valid_from") if valid_from > joiner.valid_from else ()),
            *(entries.check_group_change(valid_to, field="valid_to") if valid_to else ()),
        ]
    )
    valid_to = _periods.earliest(valid_to, joiner.valid_to, head.valid_to)
    refuse_any(_check_one_level(joiner, head, valid_from, valid_to))
    membership = Membership.objects.create(member=joiner, leader=head, valid_from=valid_from, valid_to=valid_to)
    audit.record(actor, "registration.join_group", member, joiner.pk, leader=leader, valid_from=valid_from)
    subject = msg("{member} is in the group of {leader} from {day}", member=member, leader=leader, day=valid_from)
    notices.to_participants([joiner.pk, head.pk], subject)
    return membership


@transaction.atomic
def leave_group(*, actor: Actor, member: str, valid_to: date) -> None:
    """From this day the member answers for its own balance again."""
    _periods.open_register(actor)
    leaver = register.participant(member, field="member")
    refuse_any(entries.check_group_change(valid_to, field="valid_to"))
    leader_ids = set(Membership.objects.during(valid_to, None).filter(member=leaver).values_list("leader", flat=True))
    if not leader_ids:
        raise refusal(msg("{member} is in no group from {day}.", member=member, day=valid_to), field="valid_to")
    _periods.cut(leaver.memberships.all(), valid_to)
    audit.record(actor, "registration.leave_group", member, leaver.pk, valid_to=valid_to)
    subject = msg("{member} answers for its own balance from {day}", member=member, day=valid_to)
    notices.to_participants([leaver.pk, *leader_ids], subject)


def last_notice_day(month: date) -> date:
    """The last day to give notice of leaving a group from this month (DUY 34(1))."""
    return calendar.add_working_days(month, -rulebook.on(clock.today())[GROUP_NOTICE_DAYS])


@transaction.atomic
def give_notice(*, actor: Actor, member: str, valid_to: date) -> None:
    """Either side ends a membership from the first of a month, and needs nobody's consent (DUY 34)."""
    own_id = actor.require_participant(Duty.ADMINISTER)
    locks.hold("register")
    leaver = register.participant(member, field="member")
    refuse_any(entries.check_group_change(valid_to, field="valid_to"))
    mine = Membership.objects.during(valid_to, None).filter(Q(member_id=own_id) | Q(leader_id=own_id), member=leaver)
    leader_ids = set(mine.values_list("leader", flat=True))
    if not leader_ids:
        message = msg("{member} is in no group with you from {day}.", member=member, day=valid_to)
        raise refusal(message, field="member")
    if valid_to <= clock.today() or last_notice_day(valid_to) < clock.today():
        message = msg("It is too late to give notice of leaving from {day}. Choose a later month.", day=valid_to)
        raise refusal(message, "DUY 34(1)", field="valid_to")
    _periods.cut(mine, valid_to)
    audit.record(actor, "registration.give_group_notice", member, valid_to=valid_to)
    subject = msg("{member} leaves its group from {day}", member=member, day=valid_to)
    notices.to_participants([leaver.pk, *leader_ids], subject)
    notices.to_role(Role.MARKET_OPERATOR, subject)


def _check_one_level(member: Participant, leader: Participant, first: date, end: date | None) -> Iterator[Problem]:
    others = Membership.objects.during(first, end)
    if member == leader:
        yield Problem(msg("A participant outside any group already answers for itself."), "DUY 20", {"field": "leader"})
    if current := others.filter(member=member).first():
        message = msg("{member} is then in the group of {leader}.", member=member.code, leader=current.leader.code)
        yield Problem(message, "DUY 34", {"field": "member"})
    if others.filter(leader=member).exists():
        message = msg("{code} leads a group then, and cannot hand that responsibility on.", code=member.code)
        yield Problem(message, "DUY 20(3)", {"field": "member"})
    if others.filter(member=leader).exists():
        message = msg("{code} is itself in a group then, and so cannot lead one.", code=leader.code)
        yield Problem(message, "DUY 20(3)", {"field": "leader"})
