"""Collects what an operation does to a day's orders, and stores it with its feed entries in one statement."""

import json
from collections import Counter
from datetime import date, datetime
from functools import cached_property

from django.db import connection

from markets.intraday.models import FeedEntry, Order, Trade
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side, Status, Step
from registration.models import Zone

COLUMNS = [field.attname for field in Order._meta.concrete_fields]
_TRADE_COLUMNS = [field.attname for field in Trade._meta.concrete_fields if not field.primary_key]

_STORE = """
WITH orders AS (
    INSERT INTO intraday_order SELECT * FROM json_populate_recordset(NULL::intraday_order, %(orders)s)
    ON CONFLICT (id) DO UPDATE SET price_kurus = excluded.price_kurus, volume_lots = excluded.volume_lots,
        filled_lots = excluded.filled_lots, shown_lots = excluded.shown_lots, status = excluded.status,
        queue_number = excluded.queue_number
), events AS (
    INSERT INTO intraday_orderevent (order_id, step, at, price_kurus, volume_lots, filled_lots, queue_number, trade_id)
    SELECT order_id, step, at, price_kurus, volume_lots, filled_lots, queue_number, trade_id
    FROM json_populate_recordset(NULL::intraday_orderevent, %(events)s)
)
INSERT INTO intraday_feedentry (day, stream, sequence, at, content)
SELECT %(day)s, stream, sequence + coalesce((
    SELECT sequence FROM intraday_feedentry WHERE day = %(day)s AND stream = new.stream ORDER BY sequence DESC LIMIT 1
), 0), %(now)s, content
FROM json_populate_recordset(NULL::intraday_feedentry, %(entries)s) AS new"""
_STORE_TRADES = f"""
INSERT INTO intraday_trade ({", ".join(_TRADE_COLUMNS)})
SELECT {", ".join(_TRADE_COLUMNS)} FROM json_populate_recordset(NULL::intraday_trade, %s) RETURNING id"""


class Journal:
    """The caller holds the day's lock until it commits, so sequence numbers have no gap and appear in order."""

    def __init__(self, day: date, now: datetime, zones: dict[int, str] | None = None) -> None:
        self.day, self.now = day, now
        if zones:
            self._zones = zones
        self._orders: dict[int, Order] = {}
        self._events: list[dict[str, object]] = []
        self._levels = Counter[tuple[int, int, int, int, str, int]]()
        self._entries: list[dict[str, object]] = []
        self._counts = Counter[int]()

    @cached_property
    def _zones(self) -> dict[int, str]:
        return dict(Zone.objects.values_list("id", "code"))

    def lift(self, order: Order) -> None:
        """Take an order off the public book, before changing it."""
        self._count(order, -1)

    def put(self, order: Order) -> None:
        """An order's final state. Only the net change of a price level is told, so a refilled iceberg is no news."""
        if order.status != Status.OPEN:
            order.shown_lots = 0
        self._count(order, 1)
        self._orders[order.pk] = order

    def step(self, order: Order, step: Step, trade: Trade | None = None, at: datetime | None = None) -> None:
        state = {name: getattr(order, name) for name in ("price_kurus", "volume_lots", "filled_lots", "queue_number")}
        self._events.append(
            {"order_id": order.pk, "step": step, "at": at or self.now, "trade_id": trade and trade.pk, **state}
        )

    def take_out(self, order: Order, status: Status, step: Step, at: datetime | None = None) -> None:
        self.lift(order)
        order.status = status
        self.step(order, step, at=at)
        self.put(order)

    def add_trades(self, trades: list[Trade]) -> None:
        """These are stored at once, since the other rows need their numbers."""
        rows = [{name: getattr(trade, name) for name in _TRADE_COLUMNS} for trade in trades]
        with connection.cursor() as cursor:
            cursor.execute(_STORE_TRADES, [json.dumps(rows, default=str)])
            for trade, (number,) in zip(trades, cursor.fetchall(), strict=True):
                trade.pk = number
                self.tell_parties(trade, "trade")

    def tell_parties(self, trade: Trade, kind: str) -> None:
        terms = {name: getattr(trade, name) for name in ("block_hours", "price_kurus", "volume_lots", "amount_kurus")}
        for party, side, order, zone_id in (
            (trade.buyer_id, Side.BUY, trade.buy_order_id, trade.buyer_zone_id),
            (trade.seller_id, Side.SELL, trade.sell_order_id, trade.seller_zone_id),
        ):
            self.tell(
                party, kind, trade.hour, trade=trade.pk, side=side, order=order, zone=self._zones[zone_id], **terms
            )

    def tell(self, stream: int, kind: str, hour: int, **content: object) -> None:
        self._counts[stream] += 1
        content |= {"kind": kind, "contract": str(Contract(self.day, hour))}
        self._entries.append({"stream": stream, "sequence": self._counts[stream], "content": content})

    def store(self) -> None:
        """Call once. Levels that shrink are told first, so that a reader's copy is not crossed on the way."""
        for level, lots in sorted(self._levels.items(), key=lambda item: item[1] > 0):
            hour, block_hours, block_lots, zone_id, side, price_kurus = level
            if lots:
                where = {"block_hours": block_hours, "block_lots": block_lots, "zone": self._zones[zone_id]}
                self.tell(FeedEntry.BOOK, "level", hour, side=side, price_kurus=price_kurus, volume_lots=lots, **where)
        orders = [{name: getattr(order, name) for name in COLUMNS} for order in self._orders.values()]
        lists = {"orders": orders, "events": self._events, "entries": self._entries}
        values = {name: json.dumps(rows, default=str) for name, rows in lists.items()}
        with connection.cursor() as cursor:
            cursor.execute(_STORE, {"day": self.day, "now": self.now, **values})

    def _count(self, order: Order, sign: int) -> None:
        block_lots = order.volume_lots if order.block_hours else 0
        level = (order.hour, order.block_hours, block_lots, order.zone_id, order.side, order.price_kurus)
        self._levels[level] += sign * order.shown_lots
