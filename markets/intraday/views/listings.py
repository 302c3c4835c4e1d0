"""The tables and charts that several pages show."""

from collections.abc import Sequence
from datetime import date

from django.db.models import DateTimeField, ExpressionWrapper, F, QuerySet, Value

from markets.intraday import operations
from markets.intraday.models import Order, Trade
from markets.intraday.queries.board import Listing
from markets.intraday.rules.kinds import Side, Status
from mms.core import calendar, web
from mms.core.actors import Actor, Duty, Role
from mms.core.text import Message, msg
from mms.core.web import Column
from registration.models import Zone
from registration.queries import register

SIDE_TONES: dict[str, web.Tone] = {Side.BUY: "good", Side.SELL: "bad"}
STATUS_TONES: dict[str, web.Tone] = {Status.OPEN: "warn", Status.FILLED: "info"}

# What contracts sort by.
_DELIVERY = ExpressionWrapper(F("day") + F("hour") * Value(calendar.HOUR), DateTimeField())


def chosen_zone(page: web.Page) -> Zone:
    """The page gets a drop-down of zones only if there is more than one."""
    zones = {zone.code: zone for zone in register.zones()}
    if len(zones) == 1:
        return next(iter(zones.values()))
    return zones[page.choose("zone", msg("Zone"), [(code, code) for code in zones])]


def _contract_column() -> Column:
    return Column(lambda row: str(row.contract), msg("Contract"), link=contract_address, field="delivery")


def contract_address(row: Order | Trade) -> str:
    """The screen of a row's contract, in its own zone. For a participant's trade, that is the zone of its half."""
    zone = row.zone.code if isinstance(row, Order) else getattr(row, "zone_code", None) or row.buyer_zone.code
    return web.url("intraday:contract", str(row.contract), zone=zone)


def orders(title: Message, actor: Actor, rows: QuerySet[Order], *, empty: Message, page_size: int = 25) -> web.Table:
    is_operator = actor.role is Role.MARKET_OPERATOR
    columns = [
        Column("id", msg("Order"), link=lambda row: web.url("intraday:order", row.pk)),
        *([Column("participant.code", msg("Participant"), search=True)] if is_operator else []),
        _contract_column(),
        Column("side", msg("Side"), choices=Side, tones=SIDE_TONES),
        Column("price_kurus", msg("Price"), "price"),
        Column("volume_lots", msg("Lots"), "number"),
        Column("filled_lots", msg("Filled"), "number"),
        Column("status", msg("Status"), choices=Status, tones=STATUS_TONES),
        Column("placed_at", msg("Placed")),
    ]
    cancel = web.RowAction(
        msg("Cancel"),
        lambda row: cancelled(operations.cancel(actor=actor, order_id=row.pk)),
        when=lambda row: row.status == Status.OPEN,
    )
    actions = [cancel] if Duty.TRADE in actor.duties else []
    return web.Table(
        title, rows.annotate(delivery=_DELIVERY), columns, actions=actions, empty=empty, page_size=page_size
    )


def trades(title: Message, actor: Actor, rows: QuerySet[Trade], *, page_size: int = 25) -> web.Table:
    if actor.role is Role.MARKET_OPERATOR:
        sides = [Column("buyer.code", msg("Buyer"), search=True), Column("seller.code", msg("Seller"), search=True)]
    else:
        sides = [Column("side", msg("Side"), choices=Side, tones=SIDE_TONES)]
    columns = [
        Column("id", msg("Trade"), link=lambda row: web.url("intraday:trade", row.pk)),
        _contract_column(),
        *sides,
        Column("price_kurus", msg("Price"), "price"),
        Column("volume_lots", msg("Lots"), "number"),
        Column("amount_kurus", msg("Amount"), "lira"),
        Column("traded_at", msg("Time")),
    ]
    return web.Table(
        title, rows.annotate(delivery=_DELIVERY), columns, empty=msg("No trades yet."), page_size=page_size
    )


def price_chart(day: date, board: Sequence[Listing]) -> web.Chart | None:
    if not any(line.traded_lots for line in board):
        return None
    series = [
        web.Series(msg("Traded"), [line.traded_lots for line in board], "bar", places=1, right=True),
        web.Series(msg("Average price"), [line.average_kurus for line in board], "step", places=2),
    ]
    title = msg("Intraday market, {day}", day=day)
    return web.Chart(title, series, labels=web.hour_labels(day), unit="TL/MWh", right_unit="MWh")


def acknowledged(order: Order) -> Message:
    return msg(
        "Order {number} in {contract}: {filled} lots are filled and {left} are in the book.",
        number=order.pk,
        contract=order.contract,
        filled=order.filled_lots,
        left=order.remaining_lots,
    )


def cancelled(order: Order) -> Message:
    return msg("Order {number} is cancelled, with {filled} lots filled.", number=order.pk, filled=order.filled_lots)
