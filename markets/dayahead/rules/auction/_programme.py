"""A linear programme on HiGHS, and the part of it that the relaxation and the tree have in common.

Inside it money is in TL, volume in MWh and prices in TL/MWh, which keeps its numbers near one another.
"""

from collections.abc import Sequence

import highspy
import numpy as np
from numpy.typing import ArrayLike

from markets.dayahead.rules.auction._curves import PER_LIRA, Floats, Ints
from markets.dayahead.rules.auction._market import Market
from mms.core.quantities import LOTS_PER_MWH

INFINITY = float("inf")


class Programme:
    """Minimises the surplus lost against the given prices.

    Its columns begin with the market's variables and lines. Its rows begin with each cell's balance, then each cell's
    sum of weights: a cell trades at a weighted mean of the points on its curve that `add_points` gives it.
    """

    def __init__(self, market: Market, prices: Floats, supplied: Floats) -> None:
        self.market = market
        self.highs = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex")):
            self.highs.setOptionValue(option, value)
        self._supplied = supplied
        cells, size, lines = market.cells, market.size, len(market.line_lots)
        gains = (market.values - market.lots @ prices) / PER_LIRA
        spreads = (prices[market.line_to] - prices[market.line_from]) * LOTS_PER_MWH / PER_LIRA
        self.add_columns(-gains, np.zeros(size), np.ones(size))
        self.add_columns(-spreads, np.zeros(lines), market.line_lots / LOTS_PER_MWH)
        for cell in range(cells):
            places = np.flatnonzero(market.lots[:, cell])
            out, into = np.flatnonzero(market.line_from == cell), np.flatnonzero(market.line_to == cell)
            columns = np.concatenate([places, size + out, size + into])
            factors = np.concatenate([market.lots[places, cell] / LOTS_PER_MWH, np.ones(len(out)), -np.ones(len(into))])
            self.add_row(columns, factors, -supplied[cell] / LOTS_PER_MWH, -supplied[cell] / LOTS_PER_MWH)
        for _ in range(cells):
            self.add_row([], [], 1, 1)

    def add_links(self) -> None:
        """An order needs its predecessor, and an accepted flexible order has one place."""
        market = self.market
        for order in range(market.orders):
            if market.needs[order] >= 0:
                self.add_row([order, market.needs[order]], [1, -1], -INFINITY, 0)
            if not market.is_place[order]:
                members = np.flatnonzero(market.owner == order)
                self.add_row(members, np.where(members == order, -1, 1), 0, 0)

    def add_points(self, cells: Ints, nets: Floats, losses: Floats, price_offsets: Floats | None = None) -> None:
        """With `price_offsets`, the points also enter a third group of rows, one per cell."""
        factors = [(nets - self._supplied[cells]) / LOTS_PER_MWH, np.ones(len(cells))]
        factors += [] if price_offsets is None else [price_offsets]
        rows = [cells + group * self.market.cells for group in range(len(factors))]
        self.add_columns(losses / PER_LIRA, np.zeros(len(cells)), np.ones(len(cells)), rows, factors)

    def add_columns(
        self, costs: Floats, lower: Floats, upper: Floats, rows: Sequence[Ints] = (), factors: Sequence[Floats] = ()
    ) -> None:
        count = len(costs)
        starts = np.arange(count, dtype=np.int32) * len(rows)
        index, value = np.array(rows, dtype=np.int32).T.ravel(), np.array(factors, dtype=np.float64).T.ravel()
        self.highs.addCols(count, costs, lower, upper, len(index), starts, index, value)

    def add_row(self, columns: ArrayLike, factors: ArrayLike, lower: float, upper: float) -> None:
        index = np.asarray(columns, dtype=np.int32)
        self.highs.addRow(lower, upper, len(index), index, np.asarray(factors, dtype=np.float64))

    def run(self, seconds: float) -> highspy.HighsModelStatus:
        # HiGHS counts its limit over all the runs of one programme.
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + max(seconds, 0.0))
        self.highs.run()
        return self.highs.getModelStatus()
