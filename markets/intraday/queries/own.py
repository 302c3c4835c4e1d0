"""Orders and trades as those concerned may see them: a participant its own, the market operator all."""

from datetime import date

from django.db.models import Case, F, Q, QuerySet, Value, When

from markets.intraday.models import Order, OrderEvent, Trade
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import LIVE, Side, Status
from mms.core import calendar, clock
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg


def _delivered(day: date | None, contract: Contract | None) -> Q:
    return (Q(day=day) if day else Q()) & (Q(**contract._asdict()) if contract else Q())


def orders(
    *, actor: Actor, day: date | None = None, contract: Contract | None = None, status: Status | None = None
) -> QuerySet[Order]:
    """Newest first."""
    found = Order.objects.filter(_delivered(day, contract)).select_related("participant", "zone").order_by("-id")
    if actor.role is not Role.MARKET_OPERATOR:
        found = found.filter(participant_id=actor.require_participant())
    return found.filter(status=status) if status else found


def live_orders(*, actor: Actor, day: date | None = None, contract: Contract | None = None) -> QuerySet[Order]:
    """Those that are open or inactive. Days long delivered have none, and are not searched."""
    return orders(actor=actor, day=day, contract=contract).filter(
        status__in=LIVE, day__gte=clock.today() - calendar.DAY
    )


def order(*, actor: Actor, order_id: int) -> Order:
    if found := orders(actor=actor).filter(pk=order_id).first():
        return found
    raise not_found(msg("There is no intraday order {number}.", number=order_id))


def history(*, actor: Actor, order_id: int) -> QuerySet[OrderEvent]:
    return order(actor=actor, order_id=order_id).events.select_related("trade").order_by("id")


def trades(*, actor: Actor, day: date | None = None, contract: Contract | None = None) -> QuerySet[Trade]:
    """Newest first. For a participant, each has the `side`, `order_number` and `zone_code` of its own half.

    Trading is anonymous: a door shows a participant only those, never the other half.
    """
    found = Trade.objects.filter(_delivered(day, contract)).select_related("cancellation").order_by("-id")
    if actor.role is Role.MARKET_OPERATOR:
        return found.select_related("buyer", "seller", "buyer_zone", "seller_zone")
    own_id = actor.require_participant()
    bought = Q(buyer_id=own_id)
    own_half = {
        "side": Case(When(bought, Value(Side.BUY.value)), default=Value(Side.SELL.value)),
        "order_number": Case(When(bought, F("buy_order_id")), default=F("sell_order_id")),
        "zone_code": Case(When(bought, F("buyer_zone__code")), default=F("seller_zone__code")),
    }
    return found.filter(bought | Q(seller_id=own_id)).annotate(**own_half)


def trade(*, actor: Actor, trade_id: int) -> Trade:
    if found := trades(actor=actor).filter(pk=trade_id).first():
        return found
    raise not_found(msg("There is no intraday trade {number}.", number=trade_id))
