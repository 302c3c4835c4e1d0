"""Orders entering and leaving a day's books. The caller holds the day's lock."""

from collections.abc import Collection, Iterable
from datetime import date, datetime

from django.db import connection

from markets.intraday.models import Order, Trade
from markets.intraday.operations._desk import Desk
from markets.intraday.operations._journal import COLUMNS, Journal
from markets.intraday.queries import capacity
from markets.intraday.rules import matching
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Execution, Side, Status, Step
from mms.core import notices
from mms.core.text import msg

_FIRST_PAGE = 8
_SELECT = f"SELECT {', '.join(COLUMNS)} FROM intraday_order WHERE "
_LIVE = "status IN ('open', 'inactive') AND day = %s"
_QUEUE = """status = 'open' AND day = %s AND hour = %s AND zone_id = %s AND block_hours = %s
    AND (block_hours = 0 OR volume_lots = %s) AND """
_OPPOSITE = {
    Side.BUY: _QUEUE + "side = 'sell' AND price_kurus <= %s ORDER BY price_kurus, queue_number LIMIT %s",
    Side.SELL: _QUEUE + "side = 'buy' AND price_kurus >= %s ORDER BY price_kurus DESC, queue_number LIMIT %s",
}


def enter(order: Order, step: Step, desk: Desk, journal: Journal) -> None:
    """Put an order at the back of the queue, and store it with the trades that it makes."""
    if desk.has_lapsed_orders or desk.barred_ids:
        remove_stale(order.day, desk.now, desk.barred_ids)
    order.status, order.queue_number = Status.OPEN, desk.back_of_queue
    reach = _reach(order) if len(desk.zone_ids) > 1 else {}
    wanted = {**reach, order.zone_id: order.remaining_lots}
    book = {resting.pk: resting for zone_id, lots in wanted.items() for resting in _front(order, zone_id, lots)}
    all_or_none = order.execution == Execution.FILL_OR_KILL
    outcome = matching.match(_quote(order), map(_quote, book.values()), reach, all_or_none)
    journal.step(order, step)
    if outcome.fills:
        _trade(order, book, outcome, journal)
    if not order.remaining_lots:
        order.status = Status.FILLED
    elif order.execution != Execution.REST:
        order.status = Status.CANCELLED
        journal.step(order, Step.KILLED)
    order.shown_lots = matching.slice_lots(order.remaining_lots, order.peak_lots)
    journal.put(order)
    journal.store()


def live_orders(contract: Contract) -> list[Order]:
    return _orders(_LIVE + " AND hour = %s ORDER BY id", *contract)


def remove(orders: Iterable[Order], day: date, status: Status, step: Step, now: datetime) -> None:
    journal = Journal(day, now)
    for order in orders:
        journal.take_out(order, status, step, min(now, order.expires_at or now))
    journal.store()


def lapsed_orders(day: date, now: datetime) -> list[Order]:
    return _orders(_LIVE + " AND expires_at <= %s ORDER BY id", day, now)


def barred_orders(day: date, barred_ids: Collection[int]) -> list[Order]:
    if not barred_ids:
        return []
    return _orders("status = 'open' AND day = %s AND participant_id = ANY(%s) ORDER BY id", day, list(barred_ids))


def remove_stale(day: date, now: datetime, barred_ids: Collection[int]) -> None:
    """Nobody may trade with an order past its expiry, or with one that a suspended participant left in the book."""
    if lapsed := lapsed_orders(day, now):
        remove(lapsed, day, Status.EXPIRED, Step.EXPIRED, now)
    if barred := barred_orders(day, barred_ids):
        remove(barred, day, Status.CANCELLED, Step.SUSPENDED, now)
        notices.to_participants(
            sorted({order.participant_id for order in barred}),
            msg("Your intraday orders for {day} were cancelled because your trading is suspended", day=day),
            link=f"/intraday/orders/?day={day}",
        )


def _orders(condition: str, *values: date | int | list[int]) -> list[Order]:
    with connection.cursor() as cursor:
        cursor.execute(_SELECT + condition, values)
        return [Order.from_db(connection.alias, COLUMNS, row) for row in cursor.fetchall()]


def _reach(order: Order) -> dict[int, int]:
    """The lots that can flow between this order's zone and each other, in its direction and all its hours."""
    reach = {}
    for (source, sink), series in capacity.remaining(order.day).items():
        own, other = (sink, source) if order.side == Side.BUY else (source, sink)
        if own == order.zone_id and (lots := min(order.remaining_lots, *(series[hour] for hour in order.hours))):
            reach[other] = lots
    return reach


def _front(order: Order, zone_id: int, lots: int) -> list[Order]:
    """The front of a zone's opposite queue, read only until it shows this many lots."""
    terms = (order.day, order.hour, zone_id, order.block_hours, order.volume_lots, order.price_kurus)
    size = _FIRST_PAGE
    while True:
        page = _orders(_OPPOSITE[Side(order.side)], *terms, size)
        if len(page) < size or sum(resting.shown_lots for resting in page) >= lots:
            return page
        size *= _FIRST_PAGE


def _quote(order: Order) -> matching.Quote:
    return matching.Quote(
        *(order.pk, order.participant_id, Side(order.side), order.price_kurus, order.remaining_lots),
        *(order.queue_number, order.zone_id, order.block_hours, order.peak_lots),
        hidden_lots=order.remaining_lots - order.shown_lots,
    )


def _trade(order: Order, book: dict[int, Order], outcome: matching.Outcome, journal: Journal) -> None:
    made = [
        [_trade_row(order, book[fill.resting_order_id], fill, hour, journal.now) for hour in order.hours]
        for fill in outcome.fills
    ]
    journal.add_trades([trade for trades in made for trade in trades])
    for fill, trades in zip(outcome.fills, made, strict=True):
        resting, left = book[fill.resting_order_id], outcome.left[fill.resting_order_id]
        journal.lift(resting)
        resting.shown_lots, resting.queue_number = left.shown_lots, left.queue_number
        resting.status = Status.OPEN if left.remaining_lots else Status.FILLED
        for filled in (resting, order):
            filled.filled_lots += fill.volume_lots
            journal.step(filled, Step.TRADED, trades[0])
        journal.put(resting)


def _trade_row(incoming: Order, resting: Order, fill: matching.Fill, hour: int, now: datetime) -> Trade:
    bid, offer = (incoming, resting) if incoming.side == Side.BUY else (resting, incoming)
    return Trade(
        day=incoming.day,
        hour=hour,
        block_hours=incoming.block_hours,
        buy_order_id=bid.pk,
        sell_order_id=offer.pk,
        buyer_id=bid.participant_id,
        seller_id=offer.participant_id,
        buyer_zone_id=bid.zone_id,
        seller_zone_id=offer.zone_id,
        price_kurus=fill.price_kurus,
        volume_lots=fill.volume_lots,
        amount_kurus=fill.amount_kurus,
        traded_at=now,
    )
