"""How a pending version ends: confirmed or declined by the other side, withdrawn by its own, or lapsed."""

from collections.abc import Sequence
from datetime import date, datetime

from django.db import transaction
from django.db.models import QuerySet

from markets.bilateral import gate
from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.operations._consent import put_in_force, rows_of, tell
from markets.bilateral.operations._standing import Standing
from markets.bilateral.queries import contracts
from markets.bilateral.rules import notifications
from markets.bilateral.rules.kinds import Status
from mms.core import audit, clock, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Forbidden, Problem, refusal, refuse_any
from mms.core.text import Message, msg

MAX_REASON_LENGTH = 300


@transaction.atomic
def confirm(*, actor: Actor, notification_id: int) -> int:
    """Agree to a notification for its days whose gate is still open, and return how many those are."""
    notification = _addressed_to(actor, notification_id)
    versions, now = _still_open(actor, notification)
    _require_standing(actor, versions, now)
    put_in_force(actor, versions, now)
    return len(versions)


@transaction.atomic
def confirm_all(*, actor: Actor, up_to_id: int | None = None) -> int:
    """Confirm all that awaits the actor, and return the number of contract days.

    `up_to_id` is the newest notification that the actor has seen: what has arrived since is left pending.
    """
    own_id = actor.require_participant(Duty.TRADE)
    awaiting = contracts.addressed_to(own_id)
    if up_to_id is not None:
        awaiting = awaiting.filter(pk__lte=up_to_id)
    versions, now = _hold_pending(own_id, ContractVersion.objects.filter(notification__in=awaiting))
    if versions:
        _require_standing(actor, versions, now)
        put_in_force(actor, versions, now)
    return len(versions)


@transaction.atomic
def decline(*, actor: Actor, notification_id: int, reason: str = "") -> int:
    """Turn a notification down. What was confirmed before it stands."""
    notification = _addressed_to(actor, notification_id)
    if len(reason) > MAX_REASON_LENGTH:
        raise refusal(msg("The reason can have at most {count} characters.", count=MAX_REASON_LENGTH), field="reason")
    versions, now = _still_open(actor, notification)
    rows_of(versions).update(status=Status.DECLINED, decided_at=now, reason=reason)
    audit.record(actor, "bilateral.decline", notification.pk, days=len(versions), reason=reason)
    tell(notification.notifier_id, notification, msg("Contract declined: {contract}", contract=_name(notification)))
    return len(versions)


@transaction.atomic
def withdraw(*, actor: Actor, notification_id: int) -> int:
    """Take back what the other side has not yet confirmed."""
    own_id = actor.require_participant(Duty.TRADE)
    notification = contracts.notification(actor=actor, notification_id=notification_id)
    if notification.notifier_id != own_id:
        raise Forbidden(Problem(msg("Only the side that made a notification can withdraw it. Decline it instead.")))
    versions, now = _still_open(actor, notification)
    rows_of(versions).update(status=Status.WITHDRAWN, decided_at=now)
    audit.record(actor, "bilateral.withdraw", notification.pk, days=len(versions))
    tell(notification.confirmer_id, notification, msg("Contract withdrawn: {contract}", contract=_name(notification)))
    return len(versions)


def lapse(*, actor: Actor, day: date) -> int:
    """DUY 88(3): what only one side has notified by the gate is void. The caller holds the gate."""
    actor.require(Role.TIMETABLE)
    pending = ContractVersion.objects.filter(status=Status.PENDING, day=day)
    sides = list(pending.values_list("seller_id", "buyer_id"))
    if sides:
        pending.update(status=Status.LAPSED, decided_at=clock.now())
        audit.record(actor, "bilateral.lapse", day, contracts=len(sides))
        notices.to_participants(
            sorted({side for both in sides for side in both}),
            msg("An unconfirmed contract notification for {day} has lapsed", day=day),
            body=msg("It was not confirmed before the gate closed. Any version confirmed earlier stands."),
            link=f"/bilateral/contracts/?day={day}",
        )
    return len(sides)


def _name(notification: Notification) -> Message:
    return contracts.describe(notification, [notification.first_day, notification.last_day])


def _addressed_to(actor: Actor, notification_id: int) -> Notification:
    own_id = actor.require_participant(Duty.TRADE)
    notification = contracts.notification(actor=actor, notification_id=notification_id)
    if notification.confirmer_id != own_id:
        raise Forbidden(Problem(msg("Only the other side can answer your notification."), "DUY 88(3)"))
    return notification


def _hold_pending(own_id: int, versions: QuerySet[ContractVersion]) -> tuple[list[ContractVersion], datetime]:
    """Lock those of the versions that are pending, and return the ones that still are, with this side's gate open."""
    pending = versions.filter(status=Status.PENDING)
    seen = list(pending.values_list("id", "day", "seller_id", "buyer_id", "zone_id"))
    if not seen:
        return [], clock.now()
    days = {row[1] for row in seen}
    now = gate.hold(days, {gate.Pair(*row[2:]) for row in seen})
    rules = rulebook.on(min(days))
    closes_at = gate.closing_times(days, rules)

    def is_open(version: ContractVersion) -> bool:
        is_seller, day = version.seller_id == own_id, version.day
        return now < notifications.closes_for(closes_at[day], is_seller=is_seller, rules=rules.on(day))

    held = pending.filter(pk__in=[row[0] for row in seen]).select_related("notification", "seller", "buyer")
    return [version for version in held.order_by("id") if is_open(version)], now


def _still_open(actor: Actor, notification: Notification) -> tuple[list[ContractVersion], datetime]:
    versions, now = _hold_pending(actor.require_participant(), notification.versions.all())
    if not versions:
        message = msg(
            "Notification {number} is no longer open: it was answered, withdrawn or replaced, or its gate has closed.",
            number=notification.pk,
        )
        raise refusal(message, "DUY 88(1)")
    return versions, now


def _require_standing(actor: Actor, versions: Sequence[ContractVersion], now: datetime) -> None:
    standing = Standing(own_id=actor.require_participant(), at=now)
    problems = (p for v in versions if not v.is_cancellation for p in standing.problems(v.seller, v.buyer, day=v.day))
    refuse_any({str(problem): problem for problem in problems}.values())
