"""The file doors: `day_ahead_orders.csv`, an order book with a date and a participant, and `trade_limits.csv`."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime

from django.db import transaction

from markets.dayahead import books, operations
from markets.dayahead.rules.parameters import FLEXIBLE_WINDOWS
from mms.core import calendar, tables, web
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal
from mms.core.parameters import Rules
from mms.core.quantities import to_decimal
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.tables import Column
from mms.core.text import Message, msg
from registration.models import Participant

_DATE = Column("date", tables.Day(), msg("Date"), optional=True, field="day")
LINES = tables.Layout("trade_limits", msg("Trade limits"), (_DATE, *books.TRADE_LIMITS.columns))
LAYOUT = tables.Layout(
    "day_ahead_orders",
    msg("Day-ahead orders"),
    (
        _DATE,
        Column("participant", tables.Code(), msg("Participant"), optional=True),
        *books.ORDER_COLUMNS,
    ),
)


@transaction.atomic
def submit_rows(*, actor: Actor, table: tables.Table, day: date | None = None) -> Message:
    """Submit the actor's own orders, for any number of days. `day` is that of rows without a date."""
    own = Participant.objects.get(pk=actor.require_participant(Duty.TRADE)).code
    return _submit(actor, table, day, own, None)


@transaction.atomic
def relay_rows(
    *, actor: Actor, table: tables.Table, participant: str, received_at: datetime, note: str, day: date | None = None
) -> Message:
    """As the market operator, enter the orders that a participant sent by telephone or fax (DUY 66(2))."""
    actor.require(Role.MARKET_OPERATOR)
    return _submit(actor, table, day, participant, operations.Relayed(participant, received_at, note))


def _submit(
    actor: Actor, table: tables.Table, day: date | None, own: str, relayed: operations.Relayed | None
) -> Message:
    if not table:
        raise refusal(msg("The file holds no orders."), file=table.file)
    for code, rows in table.group_by("participant").items():
        if code not in (None, own):
            raise rows[0].refusal(msg("You can submit orders only for {own}.", own=own), column="participant")
    curves, wholes, days = 0, 0, list[date]()
    for delivery_day, rows in _by_day(table, day):
        hourly, indivisible = books.orders_from_rows(rows, check_links=False)
        with rows.placing():
            operations.submit_orders(
                actor=actor, day=delivery_day, hourly=hourly, indivisible=indivisible, relayed=relayed
            )
        curves, wholes, days = curves + len(hourly), wholes + len(indivisible), [*days, delivery_day]
    return msg(
        "Hourly orders: {hourly}. Block and flexible orders: {others}. Delivery: {days}.",
        hourly=curves,
        others=wholes,
        days=", ".join(map(str, sorted(days))),
    )


@transaction.atomic
def set_limit_rows(*, actor: Actor, table: tables.Table, day: date | None = None) -> Message:
    """Enter trade limits between zones, for any number of days. `day` is that of rows without a date."""
    directions, days = 0, []
    for delivery_day, rows in _by_day(table, day):
        limits = books.limits_from_rows(rows, hours=calendar.hours_in_day(delivery_day))
        with rows.placing():
            directions += len(operations.set_trade_limits(actor=actor, day=delivery_day, limits=limits))
        days.append(delivery_day)
    return msg("Directions: {count}. Delivery: {days}.", count=directions, days=", ".join(map(str, sorted(days))))


def _by_day(table: tables.Table, day: date | None) -> Iterator[tuple[date, tables.Table]]:
    for delivery_day, rows in table.group_with(lambda row: row["date"] or day).items():
        if delivery_day is None:
            raise rows[0].refusal(msg("Give the delivery day."), "DUY 53(3)", column="date")
        yield delivery_day, rows


def layout_on(rules: Rules) -> tables.Layout:
    """`LAYOUT`, with a template whose orders are taken on this day."""
    floor, cap = rules[PRICE_FLOOR], rules[PRICE_CAP]
    lowest, middle, highest = (str(to_decimal(kurus, 2)) for kurus in (floor, (floor + cap) // 2, cap))
    first, last = (6, 20) if rules[FLEXIBLE_WINDOWS] else (0, calendar.hours_in_day(rules.day) - 1)
    rows = [
        ("H1", "hourly", "0", lowest, "450", ""),
        ("H1", "hourly", "0", highest, "-120", ""),
        *(("B1", "block", str(hour), middle, "-200", "") for hour in range(8, 12)),
        ("F1", "flexible", str(first), middle, "-50", str(last)),
    ]
    examples = dict(zip(("order", "type", "hour", "price", "lots", "window_end"), zip(*rows, strict=True), strict=True))
    return replace(LAYOUT, columns=tuple(replace(c, example=examples.get(c.name, "")) for c in LAYOUT.columns))


def orders_importer(rules: Rules) -> web.Importer:
    return web.Importer(layout_on(rules), submit_rows)


ORDERS = web.Importer(LAYOUT, submit_rows)
RELAYED_ORDERS = web.Importer(LAYOUT, relay_rows)
TRADE_LIMITS = web.Importer(LINES, set_limit_rows)
