"""The hourly orders of one zone and hour, summed into one falling curve of net demand (DUY 59).

A curve runs over *levels*. From the floor to the cap a level is a price in kuruş. In the one unit above the cap the
purchases are cut pro rata down to nothing, and in the one unit below the floor the sales (DUY 60(4)). Curtailment is
thus one more stretch of the same line, and an hour that is off its ends cannot be balanced.

Surplus is counted in lots × kuruş/MWh, of which ten make a kuruş.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from markets.dayahead.rules.auction.book import HourlyOrder

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

PER_LIRA = 1_000


class Curve:
    """Exact through `net`; in floats, for the search, through the table `levels`, `nets` and `surpluses`."""

    def __init__(self, orders: Sequence[HourlyOrder], floor: int, cap: int) -> None:
        self.orders, self.floor, self.cap = orders, floor, cap
        prices = np.fromiter(chain.from_iterable((floor, *o.prices_kurus, cap) for o in orders), np.int64)
        lots = np.fromiter(chain.from_iterable((o.lots[0], *o.lots, o.lots[-1]) for o in orders), np.int64)
        # The step from one order's cap back to the next one's floor is no segment.
        real = prices[1:] > prices[:-1]
        left, right, high, low = prices[:-1][real], prices[1:][real], lots[:-1][real], lots[1:][real]
        self.most = sum(max(order.lots[0], 0) for order in orders)
        sold_at_floor = sum(max(-order.lots[0], 0) for order in orders)
        bought_at_cap = sum(max(order.lots[-1], 0) for order in orders)
        falls = high > low
        self._left = np.concatenate([left[falls], [floor - 1, cap]])
        self._right = np.concatenate([right[falls], [floor, cap + 1]])
        self._drop = np.concatenate([(high - low)[falls], [sold_at_floor, bought_at_cap]])
        self.least = self.most - int(self._drop.sum())
        self.corners: list[int] = sorted({*self._left.tolist(), *self._right.tolist()})
        self._known: dict[int, Fraction] = {}

        self.levels = np.array(self.corners, dtype=np.float64)
        self.prices = np.clip(self.levels, floor, cap)
        self.nets = self._tabulated()
        buying = np.where(low >= 0, (high + low) / 2, np.maximum(high, 0.0) ** 2 / (2 * np.maximum(high - low, 1)))
        steps = np.diff(self.prices) * (self.nets[1:] + self.nets[:-1]) / 2
        self.surpluses = float(buying @ (right - left)) - np.concatenate([[0.0], np.cumsum(steps)])

    def _tabulated(self) -> Floats:
        slopes = self._drop / (self._right - self._left)
        begins, ends = np.searchsorted(self.levels, self._left), np.searchsorted(self.levels, self._right)
        # The coarse parts add and cancel exactly, so a steep order leaves no residue along the rest of the curve.
        coarse = np.round(slopes * 2**16) / 2**16
        size = len(self.levels)
        slope = np.zeros(size)
        for part in (coarse, slopes - coarse):
            slope += np.cumsum(np.bincount(begins, part, size) - np.bincount(ends, part, size))
        fallen = np.cumsum(np.maximum(slope[:-1], 0) * np.diff(self.levels))
        return np.concatenate([[self.most], np.maximum(self.most - fallen[:-1], self.least), [self.least]])

    def net(self, level: Fraction) -> Fraction:
        """Lots bought less lots sold at this level, exactly."""
        k = min(bisect_right(self.corners, math.floor(level)), len(self.corners) - 1)
        left, right = self.corners[k - 1], self.corners[k]
        high, low = self.net_at(left), self.net_at(right)
        return high if high == low else high + (low - high) * (level - left) / (right - left)

    def net_at(self, level: int) -> Fraction:
        if level not in self._known:
            whole = self.most - int(self._drop[self._right <= level].sum())
            partly = (self._left < level) & (level < self._right)
            lefts, drops = self._left[partly].tolist(), self._drop[partly].tolist()
            widths = (self._right[partly] - self._left[partly]).tolist()
            common = math.lcm(*widths)
            fallen = sum(d * (level - p) * (common // w) for p, d, w in zip(lefts, drops, widths, strict=True))
            self._known[level] = Fraction(whole * common - fallen, common)
        return self._known[level]

    def at(self, levels: Floats) -> tuple[Floats, Floats, Floats]:
        """The price, the net demand and the hourly orders' surplus at each of these levels."""
        prices, nets = np.clip(levels, self.floor, self.cap), np.interp(levels, self.levels, self.nets)
        k = np.maximum(np.searchsorted(self.levels, levels, "right") - 1, 0)
        return prices, nets, self.surpluses[k] - (prices - self.prices[k]) * (self.nets[k] + nets) / 2


def crossing(curves: Sequence[Curve], supplied: int, lowest: Fraction, highest: Fraction) -> Fraction | None:
    """DUY 59(1)(c): the level, within the bounds, at which these curves together take `supplied` lots.

    Where a range of prices does, it is the middle. None if no level does.
    """
    corners = curves[0].corners if len(curves) == 1 else sorted({c for curve in curves for c in curve.corners})

    def unsold(level: int) -> Fraction:
        return sum((-curve.net_at(level) for curve in curves), Fraction(supplied))

    first = bisect_left(corners, Fraction(0), key=unsold)
    if first == len(corners) or (first == 0 and unsold(corners[0]) > 0):
        return None
    if (above := unsold(corners[first])) > 0:
        below = unsold(corners[first - 1])
        left = right = corners[first - 1] + (corners[first] - corners[first - 1]) * below / (below - above)
    else:
        left, right = (
            Fraction(corners[first]),
            Fraction(corners[bisect_right(corners, Fraction(0), first, key=unsold) - 1]),
        )
    left, right = max(left, lowest), min(right, highest)
    if left > right:
        return None
    floor, cap = Fraction(curves[0].floor), Fraction(curves[0].cap)
    if left > cap or right < floor:
        return left if left > cap else right
    return (max(left, floor) + min(right, cap)) / 2


class Table:
    """All the curves end to end, so that one call finds every price for many candidate results."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self.most = np.array([curve.most for curve in curves], dtype=np.float64)
        self.least = np.array([curve.least for curve in curves], dtype=np.float64)
        spans = self.most - self.least + 2
        self._origins = np.cumsum(spans) - spans + self.most
        self._keys = np.concatenate([o - curve.nets for o, curve in zip(self._origins, curves, strict=True)])
        self._prices = np.concatenate([curve.prices for curve in curves])
        self._worths = np.concatenate([curve.surpluses + curve.prices * curve.nets for curve in curves])
        self._last = np.cumsum([len(curve.levels) for curve in curves]) - 1
        self.noise_lots = 1e-7 + 1e-13 * float(spans.sum())

    def prices(self, supplied: Floats) -> Floats:
        keys: Floats = self._origins - np.clip(supplied, self.least, self.most)
        return np.asarray(np.interp(keys, self._keys, self._prices))

    def worths(self, supplied: Floats) -> Floats:
        """What the hourly orders would give for these lots: their surplus plus what they pay."""
        keys = self._origins - np.clip(supplied, self.least, self.most)
        k = np.minimum(np.searchsorted(self._keys, keys, "right") - 1, self._last)
        return np.asarray(self._worths[k] - (keys - self._keys[k]) * (self._prices[k] + self.prices(supplied)) / 2)
