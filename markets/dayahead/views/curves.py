"""Price against volume: a participant's own curve, and an hour's supply and demand."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import pairwise

from markets.dayahead.rules.auction import HourCurves
from mms.core import calendar, web
from mms.core.quantities import divide
from mms.core.text import Message, msg

_Point = tuple[int, int]
"""Lots, and a price in kuruş."""


def own_curve(day: date, hour: int, points: Iterable[Sequence[int]], *, match: _Point | None = None) -> web.Block:
    """`points` are prices with their lots; `match` is what the order got."""
    line = [(lots, kurus) for kurus, lots in points]
    title = msg("The order for {time}", time=calendar.hour_label(day, hour))
    return _chart(title, [web.Curve(msg("Bought (+) or sold (−)"), line)], match)


def supply_and_demand(day: date, hour: int, curves: HourCurves, crossing: _Point, *, zoomed: bool) -> web.Block:
    floor, cap = curves.prices_kurus[0], curves.prices_kurus[-1]
    low, high = price_window(crossing[1], floor, cap) if zoomed else (floor, cap)
    drawn = [
        web.Curve(label, between(list(zip(lots, curves.prices_kurus, strict=True)), low, high))
        for label, lots in ((msg("Demand"), curves.demand_lots), (msg("Supply"), curves.supply_lots))
    ]
    return _chart(msg("Supply and demand at {time}", time=calendar.hour_label(day, hour)), drawn, crossing)


def price_window(price_kurus: int, floor_kurus: int, cap_kurus: int) -> tuple[int, int]:
    """About a tenth of the range on each side of the price, ending on round prices."""
    reach = max((cap_kurus - floor_kurus) // 10, 1)
    step = 10 ** (len(str(reach)) - 1)
    low, high = (price_kurus - reach) // step * step, -(-(price_kurus + reach) // step) * step
    return max(low, floor_kurus), min(high, cap_kurus)


def between(points: Sequence[_Point], low_kurus: int, high_kurus: int) -> list[_Point]:
    """The part of a line, whose prices rise, from one price to another."""
    edges = [
        (lots + divide((next_lots - lots) * (edge - kurus), next_kurus - kurus), edge)
        for (lots, kurus), (next_lots, next_kurus) in pairwise(points)
        for edge in (low_kurus, high_kurus)
        if kurus < edge < next_kurus
    ]
    inside = [point for point in points if low_kurus <= point[1] <= high_kurus]
    return sorted([*inside, *edges], key=lambda point: point[1])


def _chart(title: Message, curves: list[web.Curve], mark: _Point | None) -> web.Block:
    return web.CurveChart(title, curves, x_unit="MWh", y_unit="TL/MWh", x_places=1, y_places=2, mark=mark)
