"""The files of the day-ahead auction: an order book, its trade limits, and the result.

Reading checks that a book is coherent. The limits on one participant's orders are no part of that, since published
books hold summed curves and deeper families.
"""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from markets.dayahead.rules.auction import DEFAULT_ZONE, Book, HourlyOrder, IndivisibleOrder, Result, TradeLimit
from markets.dayahead.rules.kinds import OrderKind
from mms.core import tables
from mms.core.errors import Problem, Refusal, refusal
from mms.core.quantities import price, to_decimal
from mms.core.tables import Choice, Code, Column, Hour, Integer, Layout, Number, Source, Table
from mms.core.text import msg

MAX_LOTS = 10_000_000
MAX_PRICE_LIRA = 1_000_000
MAX_ZONES = 16
MAX_PLACES = 20_000


PRICE = Number(2, minimum=-MAX_PRICE_LIRA, maximum=MAX_PRICE_LIRA)
_TYPE = Choice(OrderKind, {OrderKind.HOURLY: ("Saatlik",), OrderKind.BLOCK: ("Blok",), OrderKind.FLEXIBLE: ("Esnek",)})

ORDER_COLUMNS = (
    Column("order", Code(), msg("Order"), aliases=("Teklif",), example=("H1", "H1", "B1", "B1", "B1", "F1")),
    Column("type", _TYPE, msg("Type"), aliases=("Tür", "Tip"), example=(*["hourly"] * 2, *["block"] * 3, "flexible")),
    Column("hour", Hour(), msg("Hour"), example=("0", "0", "8", "9", "10", "6")),
    Column("price", PRICE, msg("Price"), field="price_kurus", example=("0.00", "2000.00", *["130.00"] * 3, "200.00")),
    Column(
        "lots",
        Integer(minimum=-MAX_LOTS, maximum=MAX_LOTS),
        msg("Lots"),
        aliases=("Lot",),
        example=("450", "-120", "-200", "-250", "-250", "-50"),
    ),
    Column("parent", Code(), msg("Parent block"), optional=True),
    Column("window_end", Hour(), msg("Last hour of the window"), optional=True, example=(*[""] * 5, "20")),
    Column("zone", Code(), msg("Zone"), optional=True, default=DEFAULT_ZONE),
)
ORDER_BOOK = Layout("order_book", msg("Order book"), ORDER_COLUMNS)
TRADE_LIMITS = Layout(
    "lines",
    msg("Trade limits"),
    (
        Column("from", Code(), msg("From zone"), example="TR1"),
        Column("to", Code(), msg("To zone"), example="TR2"),
        Column("hour", Hour(), msg("Hour"), example="0"),
        Column("lots", Integer(minimum=0, maximum=MAX_LOTS), msg("Lots"), aliases=("Lot",), example="5000"),
    ),
)


def read_book(source: Source, *, floor_kurus: int, cap_kurus: int, lines: Source | None = None) -> Book:
    """The day has as many hours as the hourly orders cover."""
    if floor_kurus >= cap_kurus:
        raise refusal(msg("The price floor must be below the price cap."))
    rows = source.read(ORDER_BOOK)
    hourly, indivisible = orders_from_rows(rows)
    if not hourly:
        raise refusal(msg("The book has no hourly orders, so its day has no hours."), file=source.name)
    hours = max(order.hour for order in hourly) + 1
    limits = limits_from_rows(lines.read(TRADE_LIMITS), hours=hours) if lines else ()
    book = Book(hours, floor_kurus, cap_kurus, hourly, indivisible, limits)
    if faults := list(_misfits(book)):
        by_name = rows.group_by("order")
        placed = [by_name[name].place(problem) for name, problem in faults[: tables.rows.MAX_PROBLEMS]]
        raise Refusal(*tables.capped(placed, len(faults)))
    if len(book.zones) > MAX_ZONES:
        raise refusal(msg("A book may have at most {limit} zones.", limit=MAX_ZONES), file=source.name)
    if sum(len(order.starts) for order in indivisible) > MAX_PLACES:
        cause = msg("A book may have at most {limit} blocks and starting hours of flexible orders.", limit=MAX_PLACES)
        raise refusal(cause, file=source.name)
    return book


def orders_from_rows(
    rows: Table, *, check_links: bool = True
) -> tuple[tuple[HourlyOrder, ...], tuple[IndivisibleOrder, ...]]:
    """The orders in rows that have `ORDER_COLUMNS`, by first appearance. Refuses those that are not coherent.

    Without `check_links`, a block may name a parent that is not in the rows.
    """
    members: dict[str, list[int]] = {}
    for index, name in enumerate(rows.column("order")):
        members.setdefault(name, []).append(index)
    reader = _OrderReader(rows)
    orders = []
    problems: list[Problem] = []
    for name, indexes in members.items():
        try:
            orders.append(reader.order(name, indexes))
        except Refusal as refused:
            problems += refused.problems
    indivisible = {order.name: order for order in orders if isinstance(order, IndivisibleOrder)}
    if check_links and not problems:
        problems = [rows[members[name][0] :].place(fault, column="parent") for name, fault in _bad_links(indivisible)]
    if problems:
        raise Refusal(*tables.capped(problems))
    return tuple(order for order in orders if isinstance(order, HourlyOrder)), tuple(indivisible.values())


class _OrderReader:
    def __init__(self, rows: Table) -> None:
        self._rows = rows
        self._columns = {column.name: rows.column(column.name) for column in ORDER_COLUMNS}

    def order(self, name: str, indexes: list[int]) -> HourlyOrder | IndivisibleOrder:
        columns, first = self._columns, indexes[0]
        kind = columns["type"][first]
        for column in ("type", "zone", "hour" if kind is OrderKind.HOURLY else "price", "parent", "window_end"):
            values = columns[column]
            for index in indexes:
                if values[index] != values[first]:
                    cause = msg(
                        "Order {order} has another value here than in row {row}. Give each order a name of its own.",
                        order=name,
                        row=self._rows[first].number,
                    )
                    raise self._rows[index].refusal(cause, column=column)
        if columns["parent"][first] and kind is not OrderKind.BLOCK:
            raise self._rows[first].refusal(msg("Only a block order can have a parent."), "DAP 6(6)", column="parent")
        if (columns["window_end"][first] is not None) != (kind is OrderKind.FLEXIBLE):
            cause = msg("A flexible order needs the last hour of its window, and no other order has one.")
            raise self._rows[first].refusal(cause, "DAP 7", column="window_end")
        return self._hourly(name, indexes) if kind is OrderKind.HOURLY else self._indivisible(name, indexes)

    def _hourly(self, name: str, indexes: list[int]) -> HourlyOrder:
        prices, lots = self._columns["price"], self._columns["lots"]
        indexes = sorted(indexes, key=prices.__getitem__)
        for lower, higher in pairwise(indexes):
            if prices[lower] == prices[higher]:
                cause = msg("Order {order} has two volumes at {price}.", order=name, price=price(prices[lower]))
                raise self._rows[higher].refusal(cause, "DAP 5(5)", column="price")
            if lots[lower] < lots[higher]:
                cause = msg("Order {order} buys more, or sells less, as the price rises.", order=name)
                raise self._rows[higher].refusal(cause, "DAP 5(4)", column="lots")
        hour, zone = self._columns["hour"][indexes[0]], self._columns["zone"][indexes[0]]
        return HourlyOrder(name, hour, tuple([prices[i] for i in indexes]), tuple([lots[i] for i in indexes]), zone)

    def _indivisible(self, name: str, indexes: list[int]) -> IndivisibleOrder:
        hours, lots = self._columns["hour"], self._columns["lots"]
        indexes = sorted(indexes, key=hours.__getitem__)
        row = self._rows[indexes[0]]
        is_block = row["type"] is OrderKind.BLOCK
        for earlier, later in pairwise(indexes):
            if hours[later] != hours[earlier] + 1:
                cause = msg("Order {order} needs one row for each of its hours, with none left out.", order=name)
                raise self._rows[later].refusal(cause, "DAP 6(4)" if is_block else "DAP 7(6)", column="hour")
        profile = tuple(lots[index] for index in indexes)
        if not any(profile):
            raise row.refusal(msg("Order {order} has no volume.", order=name), column="lots")
        side = next(filter(None, profile))
        for index in indexes:
            if lots[index] * side < 0:
                cause = msg("Order {order} both buys and sells.", order=name)
                raise self._rows[index].refusal(cause, "DAP 6(7)" if is_block else "DAP 7(7)", column="lots")
        order = IndivisibleOrder(
            name, row["hour"], row["price"], profile, row["parent"], row["window_end"], row["zone"]
        )
        if not order.starts:
            cause = msg("The window of order {order} ends before its hours do.", order=name)
            raise row.refusal(cause, "DAP 7(5)", column="window_end")
        return order


def _bad_links(orders: Mapping[str, IndivisibleOrder]) -> Iterator[tuple[str, Problem]]:
    first_reached_from: dict[str, str] = {}
    for name, order in orders.items():
        if order.parent and (order.parent not in orders or orders[order.parent].is_flexible):
            cause = msg("The parent of {order}, {parent}, is not a block order here.", order=name, parent=order.parent)
            yield name, Problem(cause, "DAP 6(6)")
        above: str | None = name
        while above and above in orders and above not in first_reached_from:
            first_reached_from[above] = name
            above = orders[above].parent
        if above and first_reached_from.get(above) == name:
            yield above, Problem(msg("Order {order} is its own ancestor.", order=above), "DAP 6(8)")


def _misfits(book: Book) -> Iterator[tuple[str, Problem]]:
    """The orders that do not fit the day's price limits or its hours."""
    floor, cap = book.floor_kurus, book.cap_kurus
    for hourly in book.hourly:
        lowest, highest = hourly.prices_kurus[0], hourly.prices_kurus[-1]
        if (lowest, highest) != (floor, cap):
            cause = msg(
                "Order {order} must run from the floor, {floor}, to the cap, {cap}.",
                order=hourly.name,
                floor=price(floor),
                cap=price(cap),
            )
            at_fault = lowest if lowest != floor else highest
            yield hourly.name, Problem(cause, "DAP 5(6)", {"field": "price", "price": at_fault})
    for order in book.indivisible:
        if not floor <= order.price_kurus <= cap:
            cause = msg(
                "The price of order {order} must be between {floor} and {cap}.",
                order=order.name,
                floor=price(floor),
                cap=price(cap),
            )
            yield order.name, Problem(cause, place={"field": "price"})
        if (last := order.starts[-1] + len(order.lots) - 1) >= book.hours:
            cause = msg(
                "Order {order} runs to hour {hour}, but the hourly orders end with hour {last}.",
                order=order.name,
                hour=last,
                last=book.hours - 1,
            )
            yield (
                order.name,
                Problem(cause, place={"field": "window_end" if order.is_flexible else "hour", "hour": last}),
            )


def limits_from_rows(rows: Table, *, hours: int) -> tuple[TradeLimit, ...]:
    rows.refuse_repeats("from", "to", "hour")
    problems = []
    for row in rows:
        if row["from"] == row["to"]:
            problems.append(row.problem(msg("A line must join two different zones."), column="to"))
        if row["hour"] >= hours:
            problems.append(row.problem(msg("The day ends with hour {last}.", last=hours - 1), column="hour"))
    if problems:
        raise Refusal(*tables.capped(problems))
    return tuple(TradeLimit(*values) for values in rows.tuples("from", "to", "hour", "lots"))


def book_rows(book: Book) -> Iterator[Sequence[object]]:
    """Rows under `ORDER_COLUMNS` that read back as a book with the same result.

    Each line is drawn out to the floor and the cap, and an empty last hour gets an order without volume.
    """
    hourly = list(book.hourly)
    if all(order.hour < book.hours - 1 for order in hourly):
        hourly.append(HourlyOrder("(no orders)", book.hours - 1, (book.floor_kurus,), (0,), book.zones[0]))
    for order in hourly:
        points = {book.floor_kurus: order.lots[0], book.cap_kurus: order.lots[-1]}
        points.update(zip(order.prices_kurus, order.lots, strict=True))
        for price_kurus, lots in sorted(points.items()):
            yield order.name, OrderKind.HOURLY, order.hour, to_decimal(price_kurus, 2), lots, None, None, order.zone
    for whole in book.indivisible:
        kind, lira = OrderKind.FLEXIBLE if whole.is_flexible else OrderKind.BLOCK, to_decimal(whole.price_kurus, 2)
        for hour, lots in enumerate(whole.lots, whole.first_hour):
            yield whole.name, kind, hour, lira, lots, whole.parent, whole.window_end, whole.zone


def limit_rows(book: Book) -> Iterator[Sequence[object]]:
    return ((limit.from_zone, limit.to_zone, limit.hour, limit.lots) for limit in book.limits)


def write_book(book: Book, form: tables.Format = tables.Format.CSV) -> bytes:
    return tables.write([column.name for column in ORDER_COLUMNS], book_rows(book), form)


def write_limits(book: Book, form: tables.Format = tables.Format.CSV) -> bytes:
    return tables.write([column.name for column in TRADE_LIMITS.columns], limit_rows(book), form)


def result_json(result: Result) -> str:
    """One line for each part of the result. Hourly orders that got nothing are left out."""
    parts = {
        "status": result.status,
        "surplus": _lira(result.surplus_kurus),
        "bound": _lira(result.bound_kurus),
        "prices": {zone: [_lira(kurus) for kurus in prices] for zone, prices in result.prices_kurus.items()},
        "unconstrained_prices": [_lira(kurus) for kurus in result.unconstrained_kurus],
        "flows": [{"from": a, "to": b, "lots": lots} for (a, b), lots in result.flows_lots.items()],
        "curtailed_lots": {zone: lots for zone, lots in result.curtailed_lots.items() if any(lots)},
        "waived": result.waived,
        "waived_hours": result.waived_hours,
        "accepted": result.accepted,
        "lots": {name: lots for name, lots in result.lots.items() if lots},
    }
    return "{" + ",\n ".join(f'"{name}": {json.dumps(part)}' for name, part in parts.items()) + "}\n"


def _lira(kurus: int) -> str:
    return str(to_decimal(kurus, 2))
