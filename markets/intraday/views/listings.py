"""The tables and charts that several pages show."""

from datetime import date, datetime
from functools import partial

from django.db.models import DateTimeField, ExpressionWrapper, F, QuerySet, Value

from markets.intraday import operations
from markets.intraday.models import Order, Trade
from markets.intraday.queries import board
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import LIVE, OBJECTION_KIND, Execution, Side, Status
from markets.intraday.rules.parameters import OBJECTION_MINUTES
from mms.core import calendar, clock, rulebook, web
from mms.core.actors import Actor, Duty, Role
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from mms.core.web import Column
from registration.models import Zone

SIDE_TONES: dict[str, web.Tone] = {Side.BUY: "good", Side.SELL: "bad"}
STATUS_TONES: dict[str, web.Tone] = {Status.OPEN: "warn", Status.FILLED: "info"}

# What contracts sort by.
_DELIVERY = ExpressionWrapper(F("day") + F("hour") * Value(calendar.HOUR), DateTimeField())


def tabs(actor: Actor, day: date, *, contract: Contract | None = None, zone: Zone | None = None) -> web.Tabs:
    """The intraday market's pages. They hand the day and the zone on to each other."""
    in_zone = {"zone": zone.code} if zone else {}
    screen = (
        web.url("intraday:contract", str(contract), **in_zone) if contract else web.url("intraday:market", **in_zone)
    )
    is_operator = actor.role is Role.MARKET_OPERATOR
    return web.Tabs(
        web.Link(msg("Hourly"), screen),
        web.Link(msg("Blocks"), web.url("intraday:block_book", day=day, **in_zone)),
        web.Link(msg("Orders"), web.url("intraday:orders", day=day)),
        web.Link(msg("Trades"), web.url("intraday:trades", day=day)),
        web.Link(
            msg("Prices") if is_operator else msg("Prices and position"), web.url("intraday:prices", day=day, **in_zone)
        ),
        web.Link(msg("Halts"), web.url("intraday:halts", day=day))
        if is_operator
        else web.Link(msg("My limits"), web.url("intraday:limits")),
    )


def block_hours(day: date, hour: int, count: int) -> str:
    end = "24:00" if hour + count == calendar.hours_in_day(day) else calendar.hour_label(day, hour + count)
    return f"{calendar.hour_label(day, hour)}–{end}"


def _contract_column() -> Column:
    return Column(lambda row: str(row.contract), msg("Contract"), link=contract_address, field="delivery")


def contract_address(row: Order | Trade) -> str:
    """The screen of a row's contract, in its own zone. For a participant's trade, that is the zone of its half."""
    zone = row.zone.code if isinstance(row, Order) else getattr(row, "zone_code", None) or row.buyer_zone.code
    if row.block_hours:
        return web.url("intraday:block_book", day=row.day, zone=zone)
    return web.url("intraday:contract", str(row.contract), zone=zone)


def kind(order: Order) -> Message:
    if order.block_hours:
        return msg("Block {hours}", hours=block_hours(order.day, order.hour, order.block_hours))
    if order.peak_lots:
        return msg("Iceberg, peak {lots}", lots=order.peak_lots)
    return msg("Hourly") if order.execution == Execution.REST else Execution(order.execution).label


def order_actions(actor: Actor) -> list[web.RowAction]:
    if Duty.TRADE not in actor.duties:
        return []
    return [
        web.RowAction(
            msg("Deactivate"),
            lambda row: acknowledged(operations.deactivate(actor=actor, order_id=row.pk)),
            when=lambda row: row.status == Status.OPEN,
        ),
        web.RowAction(
            msg("Reactivate"),
            lambda row: acknowledged(operations.reactivate(actor=actor, order_id=row.pk)),
            when=lambda row: row.status == Status.INACTIVE,
        ),
        web.RowAction(
            msg("Cancel"),
            lambda row: acknowledged(operations.cancel(actor=actor, order_id=row.pk)),
            when=lambda row: row.status in LIVE,
            tone="bad",
        ),
    ]


def orders(title: Message, actor: Actor, rows: QuerySet[Order], *, empty: Message, page_size: int = 25) -> web.Table:
    def change(row: Order) -> web.Link | None:
        return web.Link(msg("Change"), web.url("intraday:order", row.pk)) if row.status in LIVE else None

    is_operator = actor.role is Role.MARKET_OPERATOR
    columns = [
        Column("id", msg("Order"), link=lambda row: web.url("intraday:order", row.pk)),
        _contract_column(),
        Column("side", msg("Side"), choices=Side, tones=SIDE_TONES),
        Column("price_kurus", msg("Price"), "price"),
        Column("volume_lots", msg("Lots"), "number"),
        Column("filled_lots", msg("Filled lots"), "number"),
        Column("status", msg("Status"), choices=Status, tones=STATUS_TONES),
        Column("participant.code", msg("Participant"), search=True) if is_operator else None,
        Column(kind, msg("Kind")),
        Column(change, msg("Terms")) if Duty.TRADE in actor.duties else Column("placed_at", msg("Placed at")),
    ]
    rows = rows.annotate(delivery=_DELIVERY)
    return web.Table(title, rows, columns, actions=order_actions(actor), empty=empty, page_size=page_size)


def objection(actor: Actor, trade: Trade, now: datetime, rules: Rules) -> web.Badge | web.Link | None:
    """That a trade was cancelled, or the way to object to it while there is time."""
    if trade.is_cancelled:
        return web.Badge(msg("Cancelled"), "bad")
    until = trade.traded_at + rules.on(trade.day)[OBJECTION_MINUTES] * calendar.MINUTE
    if actor.role is Role.PARTICIPANT and now < until:
        return web.Link(msg("Object"), web.url("core:object", OBJECTION_KIND, trade.pk))
    return None


def trades(title: Message, actor: Actor, rows: QuerySet[Trade], *, page_size: int = 25) -> web.Table:
    is_operator, now = actor.role is Role.MARKET_OPERATOR, clock.now()
    rules = rulebook.on(calendar.day_of(now))
    columns = [
        Column("id", msg("Trade"), link=lambda row: web.url("intraday:trade", row.pk)),
        _contract_column(),
        None if is_operator else Column("side", msg("Side"), choices=Side, tones=SIDE_TONES),
        Column("price_kurus", msg("Price"), "price"),
        Column("volume_lots", msg("Lots"), "number"),
        Column("amount_kurus", msg("Amount"), "lira"),
        Column("buyer.code", msg("Buyer"), search=True) if is_operator else None,
        Column("seller.code", msg("Seller"), search=True) if is_operator else None,
        Column(lambda row: msg("Block") if row.block_hours else msg("Hourly"), msg("Kind")),
        Column("traded_at", msg("Time")),
        Column(lambda row: objection(actor, row, now, rules), msg("Objection")),
    ]
    return web.Table(
        title, rows.annotate(delivery=_DELIVERY), columns, empty=msg("No trades yet."), page_size=page_size
    )


def cancel_all(
    label: Message, actor: Actor, *, contract: Contract | None = None, day: date | None = None
) -> web.Action:
    return web.Action(
        label,
        partial(operations.cancel_all, actor=actor, contract=contract, day=day),
        confirm=msg("Cancel these orders, the inactive ones too? Their trades stand."),
        done=lambda count: msg("Orders cancelled: {count}.", count=count),
        tone="bad",
    )


def price_chart(actor: Actor, day: date, zone: Zone) -> web.Chart | None:
    if not (traded := board.turnover(actor=actor, day=day, zone_id=zone.pk)):
        return None
    hours = [traded.get(hour, board.Turnover(0, None)) for hour in range(calendar.hours_in_day(day))]
    series = [
        web.Series(msg("Traded"), [hour.traded_lots for hour in hours], "bar", places=1, right=True),
        web.Series(msg("Average price"), [hour.average_kurus for hour in hours], "step", places=2),
    ]
    title = msg("Intraday market, {day}", day=day)
    return web.Chart(title, series, labels=web.hour_labels(day), unit="TL/MWh", right_unit="MWh")


def acknowledged(order: Order) -> Message:
    number, filled = order.pk, order.filled_lots
    if order.is_repeat:
        return msg("Order {number} already has this client order id. Nothing new was placed.", number=number)
    if order.status == Status.CANCELLED:
        return msg("Order {number} is cancelled, with {filled} lots filled.", number=number, filled=filled)
    if order.status == Status.INACTIVE:
        return msg("Order {number} is inactive: it does not trade until it is reactivated.", number=number)
    return msg(
        "Order {number} in {contract}: {filled} lots are filled and {left} are in the book.",
        number=number,
        contract=order.contract,
        filled=filled,
        left=order.remaining_lots,
    )
