"""What makes an order coherent, whoever enters it. A problem's place names the `order`, `hour`, `point` and `field`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from markets.dayahead.rules.auction import HourlyOrder, IndivisibleOrder
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.quantities import price
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import Message, msg

MAX_NAME_LENGTH = 40
_NAME = re.compile(rf"\w[\w .\-]{{0,{MAX_NAME_LENGTH - 1}}}")


def about(order: HourlyOrder | IndivisibleOrder, message: Message, rule: str = "", /, **place: str | int) -> Problem:
    """A problem that opens with the order's name or hour."""
    if isinstance(order, HourlyOrder):
        message, place = msg("Hour {hour}: {cause}", hour=order.hour, cause=message), {"hour": order.hour, **place}
    else:
        message = msg("Order {name}: {cause}", name=order.name[:MAX_NAME_LENGTH], cause=message)
    return Problem(message, rule, {"order": order.name, **place})


def hour_name(order: IndivisibleOrder, hour: int) -> Message:
    """A flexible order has no hour of the day until it is placed, so its own hours are counted, from 1."""
    if order.is_flexible:
        return msg("its hour {number}", number=hour - order.first_hour + 1)
    return msg("hour {hour}", hour=hour)


def curve_problems(curves: Sequence[HourlyOrder], rules: Rules) -> Iterator[Problem]:
    """DAP 5(4) to 5(6). Points count from 1."""
    hours, floor, cap = calendar.hours_in_day(rules.day), rules[PRICE_FLOOR], rules[PRICE_CAP]
    for curve in curves:
        if not 0 <= curve.hour < hours:
            yield about(curve, msg("this day has the hours 0 to {last}.", last=hours - 1), "DUY 49", field="hour")
        for point, kurus in enumerate(curve.prices_kurus, 1):
            if not floor <= kurus <= cap:
                yield about(
                    curve, outside_limits(kurus, floor, cap), "DAP 5(6)", point=point, field="price", price=kurus
                )
        if floor not in curve.prices_kurus:
            message = msg("the order needs a point at the minimum price limit, {limit}.", limit=price(floor))
            yield about(curve, message, "DAP 5(6)", point=1, field="price")
        if cap not in curve.prices_kurus:
            message = msg("the order needs a point at the maximum price limit, {limit}.", limit=price(cap))
            yield about(curve, message, "DAP 5(6)", point=len(curve.lots), field="price")
        yield from _slope_problems(curve)


def _slope_problems(curve: HourlyOrder) -> Iterator[Problem]:
    points = zip(curve.prices_kurus, curve.lots, strict=True)
    for point, ((price_before, lots_before), (kurus, lots)) in enumerate(pairwise(points), 2):
        if kurus == price_before:
            message = msg("{price} appears twice, but a price can have only one volume.", price=price(kurus))
            yield about(curve, message, "DAP 5(5)", point=point, field="price")
        elif kurus < price_before:
            message = msg(
                "{price} follows {before}, but prices must rise.", price=price(kurus), before=price(price_before)
            )
            yield about(curve, message, "DAP 5(4)", point=point, field="price")
        elif lots > lots_before:
            message = msg(
                "the volume goes up from {before} to {lots} lots at {price}. "
                "As the price rises, purchases may not grow and sales may not shrink.",
                before=lots_before,
                lots=lots,
                price=price(kurus),
            )
            yield about(curve, message, "DAP 5(4)", point=point, field="lots")


def indivisible_problems(order: IndivisibleOrder, rules: Rules) -> Iterator[Problem]:
    """A block or flexible order has a name, one side, a price within the limits and a place within the day."""
    hours, floor, cap = calendar.hours_in_day(rules.day), rules[PRICE_FLOOR], rules[PRICE_CAP]
    if not _NAME.fullmatch(order.name):
        message = msg(
            "Name the order with up to {limit} letters, digits, spaces, dots and hyphens.", limit=MAX_NAME_LENGTH
        )
        yield Problem(message, place={"order": order.name, "field": "name"})
    if not floor <= order.price_kurus <= cap:
        yield about(order, outside_limits(order.price_kurus, floor, cap), field="price_kurus")
    if not order.lots:
        yield about(order, msg("it has no volumes."), "DUY 53(3)")
    for hour, lots in enumerate(order.lots, order.first_hour):
        if lots == 0:
            message = msg("{hour} has no volume, but the hours must be consecutive.", hour=hour_name(order, hour))
            yield about(order, message, "DAP 7(6)" if order.is_flexible else "DAP 6(4)", hour=hour, field="lots")
    if order.lots and min(order.lots) < 0 < max(order.lots):
        yield about(order, msg("it may not both buy and sell."), "DAP 7(7)" if order.is_flexible else "DAP 6(7)")
    last = order.first_hour + len(order.lots) - 1
    if order.first_hour < 0 or max(last, order.window_end or 0) >= hours:
        yield about(order, msg("this day has the hours 0 to {last}.", last=hours - 1), "DUY 49", field="first_hour")
    if order.window_end is not None and order.window_end < last:
        yield about(order, msg("its window ends before its volumes do."), "DAP 7(5)", field="window_end")
    if order.is_flexible and order.parent:
        yield about(order, msg("only block orders can be linked."), "DAP 6(6)", field="parent")


def link_problems(orders: Sequence[IndivisibleOrder]) -> Iterator[Problem]:
    """DAP 6(6), 6(8), over all of one participant's block and flexible orders for a day."""
    by_name = {order.name: order for order in orders}
    for order in orders:
        if not order.parent or order.is_flexible:
            continue
        parent = by_name.get(order.parent)
        if parent is None or parent.is_flexible:
            message = msg("there is no block order {parent} to link it to.", parent=order.parent[:MAX_NAME_LENGTH])
            yield about(order, message, "DAP 6(6)", field="parent")
        elif lineage(order, by_name)[-1].parent == order.name:
            yield about(order, msg("its links form a loop."), "DAP 6(8)", field="parent")
        elif parent.buys != order.buys:
            message = msg("it and {parent} must both buy or both sell.", parent=parent.name)
            yield about(order, message, "DAP 6(6)", field="parent")
        elif parent.zone != order.zone:
            message = msg("it and {parent} must be in the same zone.", parent=parent.name)
            yield about(order, message, "DAP 6(6)", field="parent")


def lineage(order: IndivisibleOrder, by_name: Mapping[str, IndivisibleOrder]) -> list[IndivisibleOrder]:
    """The order, its parent and so on, up to the first level. It stops short of an unknown parent or a loop."""
    line = {order.name: order}
    while order.parent and order.parent in by_name and order.parent not in line:
        order = by_name[order.parent]
        line[order.name] = order
    return list(line.values())


def outside_limits(kurus: int, floor: int, cap: int) -> Message:
    return msg(
        "{price} is outside the price limits, {floor} to {cap}.", price=price(kurus), floor=price(floor), cap=price(cap)
    )
