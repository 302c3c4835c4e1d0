"""Bans (DUY 135) and suspensions. A timed step may impose and lift them as the market operator does."""

from collections.abc import Collection, Iterator
from datetime import date

from django.db import transaction

from mms.core import audit, calendar, clock, locks, notices, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import Message, in_all_languages, msg
from registration.models import Restriction, Sanction
from registration.queries import register, requests
from registration.rules import entries, standing
from registration.rules.joining import MAX_TEXT
from registration.rules.kinds import Activity
from registration.rules.parameters import BAN_MONTHS
from registration.rules.standing import SanctionKind, SanctionState

_LINK = "/register/standing/"


@transaction.atomic
def ban(
    *,
    actor: Actor,
    participant: str,
    activities: Collection[Activity],
    first_day: date,
    last_day: date,
    decision: str,
    reason: Message | str,
) -> Sanction:
    """Enter the Board's `decision`. The days are those on which the participant may not bid."""
    _open(actor)
    today = clock.today()
    months = rulebook.on(today)[BAN_MONTHS]
    refuse_any(
        [
            *_check(activities, reason),
            *entries.check_text(decision, field="decision", limit=200),
            *standing.check_ban(
                activities=activities, first_day=first_day, last_day=last_day, today=today, months=months
            ),
        ]
    )
    sanction = Sanction(
        participant=register.participant(participant),
        kind=SanctionKind.BAN,
        cause="ban",
        rule="DUY 135(2)",
        decision=decision,
        starts_at=max(clock.now(), calendar.day_start(first_day)),
        ends_at=calendar.day_start(last_day + calendar.DAY),
    )
    subject = msg("You are banned from bidding from {first} to {last}", first=first_day, last=last_day)
    return _impose(actor, sanction, activities, reason, subject)


@transaction.atomic
def suspend(
    *,
    actor: Actor,
    participant: str,
    activities: Collection[Activity],
    reason: Message | str,
    rule: str = "",
    cause: str = "operator",
) -> Sanction:
    """From now until it is lifted. A timed step that finds its `cause` still in force imposes nothing new."""
    _open(actor)
    refuse_any([*_check(activities, reason), *entries.check_text(rule, field="rule", limit=30, required=False)])
    company = register.participant(participant)
    same = company.sanctions.filter(cause=cause, lifted_at=None, activities__contains=list(activities))
    if actor.role is Role.TIMETABLE and (standing_one := same.filter(kind=SanctionKind.SUSPENSION).first()):
        return standing_one
    sanction = Sanction(
        participant=company, kind=SanctionKind.SUSPENSION, cause=cause, rule=rule, starts_at=clock.now()
    )
    return _impose(actor, sanction, activities, reason, msg("Your trading is suspended"))


@transaction.atomic
def lift(*, actor: Actor, sanction_id: int, reason: Message | str) -> Sanction:
    _open(actor)
    sanction = requests.sanction(actor=actor, sanction_id=sanction_id)
    if sanction.state not in (SanctionState.COMING, SanctionState.IN_FORCE):
        raise refusal(msg("This is no longer in force."))
    refuse_any(entries.check_text(str(reason), field="reason", limit=MAX_TEXT))
    sanction.lifted_at, sanction.lifted_by, sanction.lift_reason = clock.now(), actor.name, in_all_languages(reason)
    sanction.save()
    sanction.restrictions.update(ends_at=max(sanction.lifted_at, sanction.starts_at))
    audit.record(actor, "registration.lift_sanction", sanction.pk, sanction.participant_id, reason=str(reason))
    subject = msg("{kind} {number} is lifted", kind=SanctionKind(sanction.kind).label, number=sanction.pk)
    _tell(sanction, subject, reason)
    return sanction


@transaction.atomic
def lift_suspensions(*, actor: Actor, participant: str, cause: str, reason: Message | str) -> list[Sanction]:
    """Lift those of one cause, such as an invoice that has now been paid. Others stay."""
    _open(actor)
    rows = register.participant(participant).sanctions.filter(kind=SanctionKind.SUSPENSION, cause=cause, lifted_at=None)
    return [lift(actor=actor, sanction_id=row.pk, reason=reason) for row in rows]


def _open(actor: Actor) -> None:
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    locks.hold("standing")


def _check(activities: Collection[Activity], reason: Message | str) -> Iterator[Problem]:
    if not activities:
        yield Problem(msg("Choose at least one market."), place={"field": "activities"})
    yield from entries.check_text(str(reason), field="reason", limit=MAX_TEXT)


def _impose(
    actor: Actor, sanction: Sanction, activities: Collection[Activity], reason: Message | str, subject: Message
) -> Sanction:
    sanction.activities = [activity.value for activity in Activity if activity in activities]
    sanction.reason, sanction.imposed_by = in_all_languages(reason), actor.name
    sanction.save()
    terms = {
        name: getattr(sanction, name) for name in ("participant", "cause", "reason", "rule", "starts_at", "ends_at")
    }
    Restriction.objects.bulk_create(Restriction(sanction=sanction, activity=a, **terms) for a in sanction.activities)
    audit.record(
        actor, "registration.impose_sanction", sanction.pk, sanction.participant_id, kind=sanction.kind, why=str(reason)
    )
    _tell(sanction, subject, reason)
    return sanction


def _tell(sanction: Sanction, subject: Message, reason: Message | str) -> None:
    notices.to_participants([sanction.participant_id], subject, body=reason, link=_LINK)
    if Activity.BALANCING in sanction.activities:  # Without the reason, which may speak of money.
        news = msg("{code} in the balancing power market", code=sanction.participant.code)
        body = msg("{kind}: {state}", kind=SanctionKind(sanction.kind).label, state=sanction.state.label)
        notices.to_role(Role.SYSTEM_OPERATOR, news, body=body)
