"""Orders as their owner and the market operator see them. Nobody else sees any."""

from datetime import date

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Value, When, prefetch_related_objects

from markets.dayahead.models import Exclusion, Order, Validation
from markets.dayahead.rules.kinds import OrderState
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg

READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


def _visible(actor: Actor) -> QuerySet[Order]:
    """Every version, each with its `state`."""
    actor.require(*READERS)
    same = {field: OuterRef(field) for field in ("day", "participant", "zone", "name")}
    state = Case(
        When(is_withdrawal=True, then=Value(OrderState.WITHDRAWAL.value)),
        When(
            Exists(Order.objects.filter(version__gt=OuterRef("version"), **same)),
            then=Value(OrderState.SUPERSEDED.value),
        ),
        default=Value(OrderState.IN_FORCE.value),
    )
    orders: QuerySet[Order] = Order.objects.select_related("participant", "zone").annotate(state=state).order_by("id")
    return orders.filter(participant_id=actor.require_participant()) if actor.role is Role.PARTICIPANT else orders


def history(*, actor: Actor, day: date) -> QuerySet[Order]:
    return _visible(actor).filter(day=day)


def in_force(*, actor: Actor, day: date) -> QuerySet[Order]:
    return history(actor=actor, day=day).filter(Q(state=OrderState.IN_FORCE.value))


def as_submitted(entered: list[Order]) -> list[Order]:
    """What a submission returned, as the other queries would give it, without reading it again."""
    prefetch_related_objects(entered, "participant")
    for order in entered:
        vars(order).update(state=OrderState.IN_FORCE.value)
    return sorted(entered, key=lambda order: order.pk)


def entry(*, actor: Actor, number: int) -> Order:
    if order := _visible(actor).filter(pk=number).first():
        return order
    raise not_found(msg("There is no order with the entry number {entry}.", entry=number))


def versions(*, actor: Actor, order: Order) -> QuerySet[Order]:
    return history(actor=actor, day=order.day).filter(participant=order.participant, zone=order.zone, name=order.name)


def left_out(*, actor: Actor, day: date) -> QuerySet[Exclusion]:
    """What the day's latest check left out."""
    latest = Validation.objects.filter(day=day).order_by("-id").values("id")[:1]
    found = Exclusion.objects.filter(validation__in=latest, order__in=history(actor=actor, day=day).values("id"))
    return found.select_related("order__participant", "order__zone").order_by("order_id")
