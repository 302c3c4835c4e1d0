"""Writes to a contract's book. The caller holds the contract's lock."""

from collections.abc import Collection, Sequence
from datetime import datetime

from django.db.models import Max, Q, QuerySet

from markets.intraday.models import Order, OrderEvent, Trade
from markets.intraday.rules import matching
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side, Status, Step
from mms.core import notices
from mms.core.text import msg

_CHANGING = ["price_kurus", "volume_lots", "filled_lots", "status", "queue_number", "shown_lots"]
_PAGE = 100


def open_orders(contract: Contract) -> QuerySet[Order]:
    return Order.objects.filter(status=Status.OPEN, day=contract.day, hour=contract.hour)


def back_of_queue(contract: Contract) -> int:
    """Time priority is a count and not a time, since two orders can arrive at one instant."""
    last = Order.objects.filter(day=contract.day, hour=contract.hour).aggregate(last=Max("queue_number"))["last"]
    return int(last or 0) + 1


def enter(order: Order, step: Step, now: datetime) -> None:
    """Store a new or changed order, with the trades that it makes."""
    reached = _within_reach(order)
    fills = matching.match(_quote(order), map(_quote, reached.values()))
    events = [_event(order, step, now)]
    trades = []
    for fill in fills:
        resting = reached[fill.resting_order_id]
        trades.append(_trade(order, resting, fill, now))
        for filled in (resting, order):
            filled.filled_lots += fill.volume_lots
            filled.shown_lots = filled.remaining_lots
            filled.status = Status.OPEN if filled.remaining_lots else Status.FILLED
            events.append(_event(filled, Step.TRADED, now, trades[-1]))
    order.shown_lots = order.remaining_lots
    order.save(update_fields=_CHANGING if order.pk else None)
    Order.objects.bulk_update(
        [reached[fill.resting_order_id] for fill in fills], ["filled_lots", "status", "shown_lots"], _PAGE
    )
    Trade.objects.bulk_create(trades)
    OrderEvent.objects.bulk_create(events)


def remove(orders: Sequence[Order], step: Step, now: datetime) -> None:
    status = Status.EXPIRED if step is Step.EXPIRED else Status.CANCELLED
    for order in orders:
        order.status = status
    Order.objects.filter(pk__in=[order.pk for order in orders]).update(status=status)
    OrderEvent.objects.bulk_create(_event(order, step, now) for order in orders)


def remove_suspended(contract: Contract, participant_ids: Collection[int], now: datetime) -> None:
    """A participant that may not trade must not do so through what it left in the book."""
    if orders := list(open_orders(contract).filter(participant_id__in=participant_ids)):
        remove(orders, Step.SUSPENDED, now)
        notices.to_participants(
            sorted({order.participant_id for order in orders}),
            msg("Your orders in {contract} were cancelled because your trading is suspended", contract=contract),
            link=f"/intraday/orders/?day={contract.day}",
        )


def _within_reach(order: Order) -> dict[int, Order]:
    """The front of the opposite queue, read only as far as this order can trade."""
    buys = order.side == Side.BUY
    queue = (
        open_orders(order.contract)
        .filter(Q(price_kurus__lte=order.price_kurus) if buys else Q(price_kurus__gte=order.price_kurus))
        .filter(zone_id=order.zone_id, side=Side(order.side).opposite)
        .order_by("price_kurus" if buys else "-price_kurus", "queue_number")
    )
    reached: dict[int, Order] = {}
    lots = 0
    while lots < order.remaining_lots:
        page = list(queue[len(reached) : len(reached) + _PAGE])
        reached |= {resting.pk: resting for resting in page}
        lots += sum(resting.remaining_lots for resting in page)
        if len(page) < _PAGE:
            break
    return reached


def _quote(order: Order) -> matching.Quote:
    return matching.Quote(
        order.pk, order.participant_id, Side(order.side), order.price_kurus, order.remaining_lots, order.queue_number
    )


def _trade(incoming: Order, resting: Order, fill: matching.Fill, now: datetime) -> Trade:
    bid, offer = (incoming, resting) if incoming.side == Side.BUY else (resting, incoming)
    return Trade(
        day=incoming.day,
        hour=incoming.hour,
        buy_order=bid,
        sell_order=offer,
        buyer_id=bid.participant_id,
        seller_id=offer.participant_id,
        buyer_zone_id=bid.zone_id,
        seller_zone_id=offer.zone_id,
        price_kurus=fill.price_kurus,
        volume_lots=fill.volume_lots,
        amount_kurus=fill.amount_kurus,
        traded_at=now,
    )


def _event(order: Order, step: Step, now: datetime, trade: Trade | None = None) -> OrderEvent:
    return OrderEvent(
        order=order,
        step=step,
        at=now,
        price_kurus=order.price_kurus,
        volume_lots=order.volume_lots,
        filled_lots=order.filled_lots,
        queue_number=order.queue_number,
        trade=trade,
    )
