"""What shows a participant why its order fared as it did."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from markets.dayahead.rules.auction.book import Book, IndivisibleOrder, Result


def average_price_kurus(order: IndivisibleOrder, start: int, prices_kurus: Sequence[int]) -> Fraction:
    """AOPTF, DAP 12(1): the prices of the hours from `start`, weighted by the order's volumes."""
    return Fraction(sum(lots * prices_kurus[start + k] for k, lots in enumerate(order.lots)), sum(order.lots))


def acceptance_price_kurus(order: IndivisibleOrder, prices_kurus: Sequence[int]) -> Fraction:
    """The acceptance condition price, DAP 10(6) and 11(5): the average price at the order's best place."""
    averages = [average_price_kurus(order, start, prices_kurus) for start in order.starts]
    return min(averages) if order.buys else max(averages)


def is_in_the_money(order: IndivisibleOrder, prices_kurus: Sequence[int]) -> bool:
    """DAP 10(2), 11(1): whether its price meets its acceptance condition price. Equality does."""
    condition = acceptance_price_kurus(order, prices_kurus)
    return order.price_kurus >= condition if order.buys else order.price_kurus <= condition


@dataclass(frozen=True)
class HourCurves:
    """DUY 59(1): the lots demanded and supplied at each price, to the nearest lot. Both are positive."""

    prices_kurus: tuple[int, ...]
    demand_lots: tuple[int, ...]
    supply_lots: tuple[int, ...]


def hour_curves(book: Book, hour: int, *, zone: str | None = None, result: Result | None = None) -> HourCurves:
    """One hour's summed curves, for a chart: of one zone, or of all.

    With a result they include its accepted block and flexible orders, and a zone's imports and exports, so that they
    cross at the price.
    """
    orders = [order for order in book.hourly if order.hour == hour and zone in (None, order.zone)]
    points = {book.floor_kurus, book.cap_kurus}
    for order in orders:
        points.update(order.prices_kurus)
        if order.lots[0] > 0 > order.lots[-1]:
            points.add(round(float(np.interp(0, order.lots[::-1], order.prices_kurus[::-1]))))
    prices = np.array(sorted(points))
    fixed = [order.lots[0] for order in orders if order.lots[0] == order.lots[-1]]
    fixed += _fixed_lots(book, hour, zone, result) if result else []
    demand = np.full(len(prices), float(sum(lots for lots in fixed if lots > 0)))
    supply = np.full(len(prices), float(-sum(lots for lots in fixed if lots < 0)))
    for lots in (np.interp(prices, o.prices_kurus, o.lots) for o in orders if o.lots[0] != o.lots[-1]):
        demand += np.maximum(lots, 0)
        supply -= np.minimum(lots, 0)
    return HourCurves(*(tuple(np.rint(series).astype(int).tolist()) for series in (prices, demand, supply)))


def _fixed_lots(book: Book, hour: int, zone: str | None, result: Result) -> list[int]:
    fixed = [
        order.lots[hour - start]
        for order in book.indivisible
        if zone in (None, order.zone)
        and (start := result.accepted.get(order.name)) is not None
        and start <= hour < start + len(order.lots)
    ]
    for (from_zone, to_zone), flows in result.flows_lots.items():
        if zone in (from_zone, to_zone):
            fixed.append(flows[hour] if zone == from_zone else -flows[hour])
    return fixed
