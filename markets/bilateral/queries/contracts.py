"""Contracts as those concerned may see them: a participant its own, the market operator all."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Aggregate, Count, Exists, OuterRef, Q, QuerySet, Subquery, Sum

from markets.bilateral import gate
from markets.bilateral.models import ContractVersion, Notification
from markets.bilateral.rules.kinds import Status
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import Message, msg
from registration.models import Participant

VIEWERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


class Position(NamedTuple):
    """A day's confirmed lots by hour. For the market operator, both are the whole market's volume."""

    sold_lots: list[int]
    bought_lots: list[int]


class Unconfirmed(NamedTuple):
    """How many of a participant's notifications still have a pending day."""

    awaiting_me: int
    awaiting_others: int


def _visible_to(actor: Actor) -> Q:
    if actor.role is Role.MARKET_OPERATOR:
        return Q()
    own_id = actor.require_participant()
    return Q(seller_id=own_id) | Q(buyer_id=own_id)


def _has_pending_days() -> Exists:
    return Exists(ContractVersion.objects.filter(notification=OuterRef("pk"), status=Status.PENDING))


def _over_its_days(figure: Aggregate) -> Subquery:
    """A subquery is worked out only for the notifications on the page, where a join would add up all of them."""
    days = ContractVersion.objects.filter(notification=OuterRef("pk")).values("notification")
    return Subquery(days.annotate(figure=figure).values("figure"))


def addressed_to(participant_id: int) -> QuerySet[Notification]:
    """The notifications that others have made to this participant, answered or not."""
    concerned = Q(seller_id=participant_id) | Q(buyer_id=participant_id)
    return Notification.objects.filter(concerned).exclude(notifier_id=participant_id)


def notifications(*, actor: Actor) -> QuerySet[Notification]:
    """Newest first, each with its `day_count`, `pending_days`, `confirmed_days` and `total_lots`."""
    counts = {
        "day_count": _over_its_days(Count("id")),
        "pending_days": _over_its_days(Count("id", filter=Q(status=Status.PENDING))),
        "confirmed_days": _over_its_days(Count("id", filter=Q(status__in=[Status.CONFIRMED, Status.CANCELLED]))),
        "total_lots": _over_its_days(Sum("total_lots")),
    }
    visible = Notification.objects.filter(_visible_to(actor)).select_related("seller", "buyer", "zone", "notifier")
    return visible.annotate(**counts).order_by("-id")


def notification(*, actor: Actor, notification_id: int) -> Notification:
    if found := notifications(actor=actor).filter(pk=notification_id).first():
        return found
    raise not_found(msg("There is no notification {number}.", number=notification_id))


def awaiting_me(*, actor: Actor) -> QuerySet[Notification]:
    return notifications(actor=actor).filter(_has_pending_days()).exclude(notifier_id=actor.require_participant())


def unconfirmed(*, actor: Actor) -> Unconfirmed:
    own = Q(notification__notifier_id=actor.require_participant())
    counts = ContractVersion.objects.filter(_visible_to(actor), status=Status.PENDING).aggregate(
        awaiting_me=Count("notification", distinct=True, filter=~own),
        awaiting_others=Count("notification", distinct=True, filter=own),
    )
    return Unconfirmed(**counts)


def versions(*, actor: Actor) -> QuerySet[ContractVersion]:
    visible = ContractVersion.objects.filter(_visible_to(actor))
    related = visible.select_related("seller", "buyer", "zone", "notification__notifier")
    return related.order_by("day", "seller__code", "buyer__code", "zone_id", "-version")


def versions_between(
    *, actor: Actor, first_day: date, last_day: date, status: Status | None = None
) -> QuerySet[ContractVersion]:
    found = versions(actor=actor).filter(day__gte=first_day, day__lte=last_day)
    return found.filter(status=status) if status else found


def version(*, actor: Actor, version_id: int) -> ContractVersion:
    if found := versions(actor=actor).filter(pk=version_id).first():
        return found
    raise not_found(msg("There is no contract {number}.", number=version_id))


def history(*, actor: Actor, of: ContractVersion) -> QuerySet[ContractVersion]:
    """All versions of the same contract, newest first."""
    return versions(actor=actor).filter(seller=of.seller_id, buyer=of.buyer_id, zone=of.zone_id, day=of.day)


def in_force(*, actor: Actor, seller: str, buyer: str, zone: str, day: date) -> ContractVersion | None:
    confirmed = versions(actor=actor).filter(status=Status.CONFIRMED, day=day)
    return confirmed.filter(seller__code=seller, buyer__code=buyer, zone__code=zone).first()


def position(*, actor: Actor, day: date) -> Position:
    hours = calendar.hours_in_day(day)
    total = Position([0] * hours, [0] * hours)
    confirmed = ContractVersion.objects.filter(_visible_to(actor), status=Status.CONFIRMED, day=day)
    for seller_id, buyer_id, volumes_lots in confirmed.values_list("seller_id", "buyer_id", "volumes_lots"):
        for side_id, series in ((seller_id, total.sold_lots), (buyer_id, total.bought_lots)):
            if actor.participant_id in (None, side_id):
                series[:] = [before + lots for before, lots in zip(series, volumes_lots, strict=True)]
    return total


def closes_at(day: date) -> datetime:
    return gate.closing_times([day], rulebook.on(day))[day]


def next_open_day() -> date:
    """The first delivery day whose gate is still open."""
    tomorrow = clock.today() + calendar.DAY
    return tomorrow if clock.now() < closes_at(tomorrow) else tomorrow + calendar.DAY


def own_code(*, actor: Actor) -> str:
    return Participant.objects.get(pk=actor.require_participant()).code


def counterparties(*, actor: Actor, day: date) -> QuerySet[Participant]:
    return Participant.objects.on(day).exclude(pk=actor.require_participant()).order_by("code")


def describe(sides: Notification | ContractVersion, days: Sequence[date]) -> Message:
    seller, buyer, first, last = sides.seller.code, sides.buyer.code, min(days), max(days)
    if first == last:
        return msg("{seller} sells to {buyer} on {day}", seller=seller, buyer=buyer, day=first)
    return msg("{seller} sells to {buyer} from {first} to {last}", seller=seller, buyer=buyer, first=first, last=last)
