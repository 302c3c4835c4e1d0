"""Stored orders as the rules read them. Nothing here is scoped to who is asking."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction

from django.db.models import Count, Func, IntegerField, JSONField, Q, QuerySet, Sum, Value

from markets.dayahead.models import Auction, Exclusion, LineLimit, Order, Validation
from markets.dayahead.queries import zones as lines
from markets.dayahead.rules.auction import (
    Book,
    HourlyOrder,
    IndivisibleOrder,
    Result,
    Status,
    TradeLimit,
    curve_through,
)
from markets.dayahead.rules.kinds import OrderKind
from markets.dayahead.rules.parameters import IN_TURN
from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR


def latest_versions(day: date, participant_id: int | None = None) -> QuerySet[Order]:
    """Each order's latest version, withdrawals too, in registration order."""
    versions = Order.objects.filter(day=day)
    if participant_id is not None:
        versions = versions.filter(participant_id=participant_id)
    key = ("participant_id", "zone_id", "name")
    latest = versions.order_by(*key, "-version").distinct(*key).values("id")
    return Order.objects.filter(id__in=latest).select_related("zone").order_by("id")


def in_force(day: date, participant_id: int | None = None) -> QuerySet[Order]:
    return latest_versions(day, participant_id).filter(is_withdrawal=False)


@dataclass(frozen=True)
class Counts:
    """What is in force for a day. Each hour's curve counts as one hourly order."""

    participants: int
    hourly: int
    blocks: int
    flexible: int


def counts(day: date) -> Counts:
    totals = in_force(day).aggregate(
        participants=Count("participant", distinct=True),
        hourly=Sum(Func("curves", function="jsonb_array_length", output_field=IntegerField()), default=0),
        blocks=Count("id", filter=Q(kind=OrderKind.BLOCK)),
        flexible=Count("id", filter=Q(kind=OrderKind.FLEXIBLE)),
    )
    return Counts(**totals)


def curves_of(order: Order) -> list[HourlyOrder]:
    """An hourly order's curves, each named by the entry number and its own position."""
    return [
        curve_through(points, name=f"{order.pk}-{index}", hour=hour, zone=order.zone.code)
        for index, (hour, points) in enumerate(order.curves)
    ]


def indivisible_of(order: Order) -> IndivisibleOrder:
    """A block or flexible order under the name that its owner gave it."""
    assert order.first_hour is not None
    assert order.price_kurus is not None
    return IndivisibleOrder(
        order.name,
        order.first_hour,
        order.price_kurus,
        tuple(order.profile_lots),
        order.parent or None,
        order.window_end,
        order.zone.code,
    )


@dataclass(frozen=True)
class Assembled:
    """A book in which orders are named by their entry numbers, the stored order behind each name, and its limits."""

    book: Book
    orders: dict[str, Order]
    limits: Sequence[LineLimit] = ()


def assemble(
    orders: Iterable[Order],
    *,
    day: date,
    floor_kurus: int,
    cap_kurus: int,
    limits: Sequence[LineLimit] = (),
    in_turn: bool = False,
) -> Assembled:
    stored = list(orders)
    entries = {(order.participant_id, order.name): str(order.pk) for order in stored}
    hourly, indivisible, by_name = [], [], {}
    for order in stored:
        if order.kind == OrderKind.HOURLY:
            curves = curves_of(order)
            hourly += curves
            by_name.update({curve.name: order for curve in curves})
        else:
            parent = entries[order.participant_id, order.parent] if order.parent else None
            indivisible.append(replace(indivisible_of(order), name=str(order.pk), parent=parent))
            by_name[str(order.pk)] = order
    by_hour = tuple(
        TradeLimit(limit.from_zone.code, limit.to_zone.code, hour, lots)
        for limit in limits
        for hour, lots in enumerate(limit.lots)
    )
    book = Book(calendar.hours_in_day(day), floor_kurus, cap_kurus, tuple(hourly), tuple(indivisible), by_hour, in_turn)
    return Assembled(book, by_name, limits)


def current_book(rules: Rules) -> Assembled:
    """The day's orders in force, less those that its latest check left out, under the limits that now hold."""
    day, floor, cap = rules.day, rules[PRICE_FLOOR], rules[PRICE_CAP]
    latest = Validation.objects.filter(day=day).order_by("-id").values("id")[:1]
    orders = in_force(day).exclude(id__in=Exclusion.objects.filter(validation__in=latest).values("order_id"))
    return assemble(
        orders,
        day=day,
        floor_kurus=floor,
        cap_kurus=cap,
        limits=list(lines.limits_in_force(day)),
        in_turn=rules[IN_TURN],
    )


def book_of(auction: Auction) -> Assembled:
    """Exactly what this run read or, if it copies a similar day, what that one read."""
    auction = auction.similar_to or auction
    limits = [flow.limit for flow in lines.flows(auction)]
    orders = Order.objects.filter(id__in=auction.order_ids).select_related("zone").order_by("id")
    return assemble(
        orders,
        day=auction.day,
        floor_kurus=auction.floor_kurus,
        cap_kurus=auction.cap_kurus,
        limits=limits,
        in_turn=auction.in_turn,
    )


def hour_of(auction: Auction, *, zone: str, hour: int) -> Book:
    """As `book_of`, but of one zone, with one hour's curves and no trade limits: what that hour's chart needs."""
    auction = auction.similar_to or auction
    orders = Order.objects.filter(outcomes__auction=auction, zone__code=zone).order_by("id")
    path = Value(f"strict $[*] ? (@[0] == {hour:d})")
    in_hour = Func("curves", path, function="jsonb_path_query_array", output_field=JSONField())
    hourly = tuple(
        curve_through(points, name=str(entry), hour=hour, zone=zone)
        for entry, curves in orders.filter(kind=OrderKind.HOURLY).values_list("id", in_hour)
        for _, points in curves
    )
    others = orders.exclude(kind=OrderKind.HOURLY).select_related("zone")
    whole = assemble(others, day=auction.day, floor_kurus=auction.floor_kurus, cap_kurus=auction.cap_kurus).book
    return replace(whole, hourly=hourly)


def result_of(auction: Auction, *, with_hourly: bool = True) -> Result:
    """What this run gave, under the names of `book_of`. Most of it is what the hourly orders got."""
    auction = auction.similar_to or auction
    zones = list(auction.zone_results.select_related("zone"))
    fields = ("order_id", "first_hour", "curve_lots", "is_waived")
    wanted = auction.outcomes.all() if with_hourly else auction.outcomes.filter(curve_lots=[])
    outcomes = list(wanted.order_by("order_id").values_list(*fields, named=True))
    return Result(
        status=Status.OPTIMAL if auction.is_optimal else Status.TIME_LIMIT,
        surplus_kurus=int(auction.surplus_kurus),
        bound_kurus=int(auction.bound_kurus),
        prices_kurus={result.zone.code: tuple(result.prices_kurus) for result in zones},
        unconstrained_kurus=tuple(auction.unconstrained_kurus),
        accepted={str(o.order_id): o.first_hour for o in outcomes if o.first_hour is not None},
        lots={f"{o.order_id}-{index}": lots for o in outcomes for index, lots in enumerate(o.curve_lots)},
        flows_lots={(f.limit.from_zone.code, f.limit.to_zone.code): tuple(f.lots) for f in lines.flows(auction)},
        curtailed_lots={result.zone.code: tuple(result.curtailed_lots) for result in zones},
        levels={result.zone.code: tuple(map(_level, result.levels)) for result in zones},
        waived_hours=tuple(auction.waived_hours),
        waived=tuple(str(o.order_id) for o in outcomes if o.is_waived),
    )


def _level(written: str) -> Fraction:
    numerator, denominator = written.split("/")
    return Fraction(int(numerator, 16), int(denominator, 16))
