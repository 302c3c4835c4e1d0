"""The relaxation of one branch of the search, within the prices that a known gap leaves possible.

Each cell's volume, price and loss are one weighted mean of points on its curve, so the must-accept rule is a row on
the prices. A branch fixes variables and narrows each cell to a run of its points.
"""

from dataclasses import dataclass

import highspy
import numpy as np

from markets.dayahead.rules.auction._curves import PER_LIRA, Curve, Flags, Floats, Ints
from markets.dayahead.rules.auction._market import Market
from markets.dayahead.rules.auction._programme import INFINITY, Programme
from markets.dayahead.rules.auction._relaxation import Valuation
from mms.core.quantities import KURUS_PER_LIRA

# Points lie where a cell alone would lose these shares of the gap: densest where results mostly fall.
_LOSS_SHARES = np.array([0.03, 0.06, 0.09, 0.12, 0.16, 0.2, 0.25, 0.31, 0.38, 0.46, 0.56, 0.68, 0.83, 1.0]) ** 2
_Status = highspy.HighsModelStatus
_CLOSED = (_Status.kInfeasible, _Status.kObjectiveBound)


@dataclass(slots=True)
class Branch:
    """Variables that must be taken and that may be, and each cell's first and last point."""

    must: Flags
    may: Flags
    first: Ints
    last: Ints

    def copy(self) -> "Branch":
        return Branch(self.must.copy(), self.may.copy(), self.first.copy(), self.last.copy())


@dataclass(frozen=True)
class Solution:
    bound: float
    shares: Floats
    weights: Floats


class Unsolved(Exception):
    """HiGHS gave neither a solution nor a proof that there is none."""


class Model:
    """Holds every result with more surplus than `cutoff` in which no order that `bound_by_rule` flags is owed."""

    def __init__(self, market: Market, valuation: Valuation, cutoff: float, bound_by_rule: Flags) -> None:
        self.market, self.gap = market, valuation.bound - cutoff
        self._base = float(valuation.hourly.sum())
        points = [_points(valuation, cell, curve, self.gap) for cell, curve in enumerate(market.curves)]
        self.prices, self.nets, self.losses = np.hstack(points)
        counts = np.array([block.shape[1] for block in points])
        self.begins = np.cumsum(counts) - counts
        self.cell = np.repeat(np.arange(market.cells), counts)
        self._index = np.arange(len(self.cell))
        spans = market.table.most - market.table.least + 2
        self._origins = np.cumsum(spans) - spans + market.table.most
        self._keys = self._origins[self.cell] - self.nets

        self._buying, self._selling = np.maximum(market.lots, 0), np.maximum(-market.lots, 0)
        self._imports = np.bincount(market.line_to, market.line_lots, market.cells)
        self._exports = np.bincount(market.line_from, market.line_lots, market.cells)
        # Rounding moves a price by up to half a kuruş, and at whole prices a loss is a multiple of the lots' divisor.
        divisors = np.maximum(np.gcd.reduce(market.lots.astype(np.int64), axis=1), 1)
        self._rejectable = np.where(bound_by_rule, market.volumes * 0.5001 - divisors, np.inf)
        self._followers = np.flatnonzero(market.needs >= 0)

        self.root = Branch(
            np.zeros(market.size, np.bool_),
            np.ones(market.size, np.bool_),
            self.begins.copy(),
            self.begins + counts - 1,
        )
        self.is_empty = not self.propagate(self.root)
        self._programme = Programme(market, valuation.prices, valuation.nets)
        self._first_point = market.size + len(market.line_lots)
        self._lower = np.zeros(self._first_point + len(self.cell))
        self._upper = np.ones(self._first_point + len(self.cell))
        if not self.is_empty:
            self._add_prices(valuation.prices)
            self._programme.add_links()

    def _add_prices(self, centre: Floats) -> None:
        market, programme, root = self.market, self._programme, self.root
        cells = np.arange(market.cells)
        for _ in cells:
            programme.add_row([], [], 0, 0)
        offsets = (self.prices - centre[self.cell]) / KURUS_PER_LIRA
        programme.add_points(self.cell, self.nets, self.losses, offsets)
        price_columns = len(self._lower) + cells
        programme.add_columns(
            np.zeros(market.cells),
            offsets[root.first],
            offsets[root.last],
            [cells + 2 * market.cells],
            [-np.ones(market.cells)],
        )
        lowest, highest = self.prices[root.first], self.prices[root.last]
        least = market.values - self._buying @ highest + self._selling @ lowest - self._rejectable
        most = market.values - self._buying @ lowest + self._selling @ highest - self._rejectable
        central = market.values - market.lots @ centre - self._rejectable
        for place in np.flatnonzero((most > 0) & ~root.must[market.owner]):
            order, scale = market.owner[place], market.volumes[place] * KURUS_PER_LIRA
            parent = market.needs[order]
            if least[place] > 0 and parent >= 0:
                programme.add_row([order, parent], [1, -1], 0, INFINITY)
                continue
            # Its gain may exceed what a rejection allows only if it is accepted, or its predecessor is not.
            used, excess = np.flatnonzero(market.lots[place]), most[place] / scale
            columns = [*price_columns[used], order]
            factors = [*(-market.lots[place, used] / market.volumes[place]), -excess]
            if parent >= 0:
                columns, factors = [*columns, parent], [*factors, excess]
            programme.add_row(columns, factors, -INFINITY, excess * (parent >= 0) - central[place] / scale)

    def propagate(self, branch: Branch) -> bool:
        """Draw the consequences of a branch's decisions, in place. False if they contradict each other."""
        market, must, may = self.market, branch.must, branch.may
        followers, leaders = self._followers, market.needs[self._followers]
        noise = 10 * market.table.noise_lots
        while True:
            if (must & ~may).any():
                return False
            undecided = np.flatnonzero(may & ~must)
            buying, selling = self._buying[undecided], self._selling[undecided]
            fixed = market.supplied(must)
            least = fixed - buying.sum(axis=0) - self._exports - noise
            most = fixed + selling.sum(axis=0) + self._imports + noise
            spare_up, spare_down = self.nets[branch.first] - least, most - self.nets[branch.last]
            if min(spare_up.min(), spare_down.min()) < 0:
                return False
            np.maximum(branch.first, self._keys.searchsorted(self._origins - most) - 1, out=branch.first)
            np.minimum(branch.last, self._keys.searchsorted(self._origins - least), out=branch.last)
            may[undecided[((selling > spare_up) | (buying > spare_down)).any(axis=1)]] = False
            must[undecided[((buying > spare_up) | (selling > spare_down)).any(axis=1)]] = True

            gains = market.values - self._buying @ self.prices[branch.last] + self._selling @ self.prices[branch.first]
            sure = market.owner[gains > self._rejectable]
            must[sure[market.allowed(must)[sure]]] = True
            barred = market.needs[sure[~may[sure]]]
            may[barred[barred >= 0]] = False
            must[leaders[must[followers]]] = True
            may[followers[~may[leaders]]] = False
            if np.count_nonzero(may & ~must) == len(undecided):
                return not (must & ~may).any()

    def solve(self, branch: Branch, cutoff: float, seconds: float) -> Solution | None:
        """None if the branch holds nothing above the cutoff. Otherwise it is narrowed to what could be above it."""
        market, highs = self.market, self._programme.highs
        open_points = (self._index >= branch.first[self.cell]) & (self._index <= branch.last[self.cell])
        lower, upper = self._lower.copy(), self._upper.copy()
        lower[: market.size], upper[: market.size], upper[self._first_point :] = branch.must, branch.may, open_points
        changed = np.flatnonzero((lower != self._lower) | (upper != self._upper)).astype(np.int32)
        highs.changeColsBounds(len(changed), changed, lower[changed], upper[changed])
        self._lower, self._upper = lower, upper
        highs.setOptionValue("objective_bound", (self._base - cutoff) / PER_LIRA)
        status = self._programme.run(seconds)
        if status not in (*_CLOSED, _Status.kOptimal, _Status.kTimeLimit):
            highs.clearSolver()
            status = self._programme.run(seconds)
        if status in _CLOSED:
            return None
        if status != _Status.kOptimal:
            raise Unsolved
        bound = self._base - highs.getObjectiveValue() * PER_LIRA
        if bound <= cutoff:
            return None
        solution = highs.getSolution()
        values, costs = np.array(solution.col_value), np.array(solution.col_dual) * PER_LIRA
        self._narrow(branch, costs, open_points, bound - cutoff + 1)
        return Solution(bound, values[: market.size], values[self._first_point : len(lower)])

    def _narrow(self, branch: Branch, costs: Floats, open_points: Flags, room: float) -> None:
        """Rule out what alone would cost more than the room that is left, by its reduced cost."""
        undecided = branch.may & ~branch.must
        branch.may &= ~(undecided & (costs[: self.market.size] > room))
        branch.must |= undecided & (costs[: self.market.size] < -room)
        points = np.where(open_points, costs[self._first_point : len(self._lower)], np.inf)
        cheap = points - np.minimum.reduceat(points, self.begins)[self.cell] <= room
        # A result lies between two neighbouring points, of which one at least is cheap.
        first = np.minimum.reduceat(np.where(cheap, self._index, len(cheap)), self.begins) - 1
        last = np.maximum.reduceat(np.where(cheap, self._index, -1), self.begins) + 1
        np.maximum(branch.first, first, out=branch.first)
        np.minimum(branch.last, last, out=branch.last)

    def price_errors(self, weights: Floats) -> Floats:
        """How far each cell's mean price is from the price that its mean volume really has."""
        nets = np.add.reduceat(weights * self.nets, self.begins)
        return np.abs(np.add.reduceat(weights * self.prices, self.begins) - self.market.table.prices(nets))


def _points(valuation: Valuation, cell: int, curve: Curve, gap: float) -> Floats:
    """Rows of price, net demand and loss along the stretch of the curve that loses no more than the gap.

    Between two points the true loss sags below their chord, so each is lowered by that much: the bound stays valid.
    """
    anchor = valuation.prices[cell]
    centre = min(max(anchor, curve.floor), curve.cap)
    inner = curve.levels[1:-1]
    chosen = [np.array([centre])]
    for side, corners in ((-1, inner[inner < centre][::-1]), (1, inner[inner > centre])):
        outwards = np.concatenate([[centre], corners])
        losses = np.maximum.accumulate(valuation.points(cell, curve, outwards)[2])
        # Along one segment the loss is linear in the squared distance from the valuation's price.
        squares = np.interp(_LOSS_SHARES * (gap + 1), losses, (outwards - anchor) ** 2)
        steps = anchor + side * np.sqrt(squares) if len(corners) else np.array([centre])
        chosen += [np.clip(steps, curve.floor, curve.cap), outwards[losses <= gap + 1]]
        if losses[-1] <= gap + 1:
            chosen.append(outwards[-1:] + side)
    prices, nets, losses = valuation.points(cell, curve, np.unique(np.round(np.concatenate(chosen), 6)))
    sags = np.pad(-np.diff(prices) * np.diff(nets) / 8, 1)
    return np.array([prices, np.minimum.accumulate(nets), losses - np.maximum(sags[1:], sags[:-1])])
