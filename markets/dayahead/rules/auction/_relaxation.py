"""The upper bound: the day with divisible orders and no must-accept rule."""

from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np

from markets.dayahead.rules.auction._curves import PER_LIRA, Curve, Floats
from markets.dayahead.rules.auction._market import Market, Outcome
from markets.dayahead.rules.auction._programme import Programme
from mms.core.quantities import KURUS_PER_LIRA

_MOST_ROUNDS = 30
_FAN = np.array([-1, -0.5, -0.25, -0.1, 0, 0.1, 0.25, 0.5, 1])


@dataclass(frozen=True)
class Valuation:
    """What everyone could gain at some prices if nothing had to balance. No result has more surplus than `bound`.

    `hourly` is the hourly orders' part, by cell, and `nets` what they would buy.
    """

    prices: Floats
    nets: Floats
    hourly: Floats
    bound: float

    def points(self, cell: int, curve: Curve, levels: Floats) -> tuple[Floats, Floats, Floats]:
        """The price, the net demand and the surplus lost against this valuation if the cell clears at each level."""
        prices, nets, surpluses = curve.at(levels)
        return prices, nets, self.hourly[cell] - surpluses - (prices - self.prices[cell]) * nets


def valuation(market: Market, prices: Floats) -> Valuation:
    nets, hourly = np.zeros(market.cells), np.zeros(market.cells)
    for cell, curve in enumerate(market.curves):
        (price,), (net,), (surplus,) = curve.at(prices[cell : cell + 1])
        if price != prices[cell]:
            net = curve.least if prices[cell] > price else curve.most
        nets[cell], hourly[cell] = net, surplus + (price - prices[cell]) * net
    gains = market.values - market.lots @ prices
    best_place = np.full(market.orders, -np.inf)
    np.maximum.at(best_place, market.owner[market.is_place], gains[market.is_place])
    for generation in reversed(market.generations[1:]):
        orders = generation[generation < market.orders]
        np.add.at(best_place, market.needs[orders], np.maximum(best_place[orders], 0))
    families = np.maximum(best_place[market.generations[0]], 0).sum()
    lines = market.line_lots @ np.maximum(prices[market.line_to] - prices[market.line_from], 0)
    return Valuation(prices, nets, hourly, float(hourly.sum() + families + lines))


def relax(
    market: Market, start: Outcome, best: Valuation, seconds_left: Callable[[], float]
) -> tuple[Valuation, Floats]:
    """The prices with the lowest bound, and each variable's share at them.

    Each round adds points of the curves around the programme's last prices, in a narrowing fan.
    """
    origin, shares = best, start.choice.astype(np.float64)
    programme = Programme(market, origin.prices, start.nets)
    programme.add_links()
    book = market.book
    # The starting result's own volumes keep the programme feasible from the first round.
    at_start = origin.hourly + origin.prices * start.nets - market.table.worths(start.nets)
    programme.add_points(np.arange(market.cells), start.nets, at_start)
    prices, reach = origin.prices, np.full(market.cells, (book.cap_kurus - book.floor_kurus) / 16)
    for turn in range(_MOST_ROUNDS):
        fans = np.clip(prices[:, None] + reach[:, None] * _FAN, book.floor_kurus, book.cap_kurus)
        if turn == 0:
            fans = np.hstack([fans, np.tile([book.floor_kurus - 1, book.cap_kurus + 1], (market.cells, 1))])
        _, nets, losses = np.hstack([origin.points(c, curve, fans[c]) for c, curve in enumerate(market.curves)])
        programme.add_points(np.repeat(np.arange(market.cells), fans.shape[1]), nets, losses)
        if programme.run(seconds_left()) != highspy.HighsModelStatus.kOptimal:
            break
        solution = programme.highs.getSolution()
        shares = np.array(solution.col_value[: market.size])
        moved = origin.prices - np.array(solution.row_dual[: market.cells]) * KURUS_PER_LIRA
        prices, reach = moved, np.maximum(np.abs(moved - prices), reach / 4)
        best = min(best, valuation(market, prices), key=lambda found: found.bound)
        reached = origin.hourly.sum() - programme.highs.getObjectiveValue() * PER_LIRA
        if best.bound - reached <= max(1.0, (best.bound - start.surplus) * 1e-5):
            break
    return best, shares
