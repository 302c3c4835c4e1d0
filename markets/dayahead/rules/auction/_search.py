"""Branch and bound over the block and flexible orders, for the highest total surplus (DAP 9).

Only the deadline reads the time. All else is counted in nodes, so a search that ends in a proof always ends alike.
"""

import heapq
from collections.abc import Callable
from itertools import count

import numpy as np

from markets.dayahead.rules.auction._curves import PER_LIRA, Flags, Floats
from markets.dayahead.rules.auction._heuristics import improve, nearest_choice, repair
from markets.dayahead.rules.auction._market import Market, Outcome
from markets.dayahead.rules.auction._model import Branch, Model, Solution, Unsolved
from markets.dayahead.rules.auction._relaxation import relax, valuation

_RESTART_BELOW = 0.5
_ROUND_EVERY = 50
_MOST_OPEN_BYTES = 200_000_000
_WHOLE = 1e-6


class _OutOfTime(Exception):
    pass


class Search:
    """`best` is legal from the start, and no result that could replace it has more surplus than `bound`."""

    def __init__(self, market: Market, seconds_left: Callable[[], float], report: Callable[["Search"], None]) -> None:
        self._market, self._seconds_left, self._report = market, seconds_left, report
        first = repair(market, np.zeros(market.size, dtype=np.bool_))
        assert first is not None, "With every indivisible order rejected, cuts balance any hour."
        self.best: Outcome = first
        self._valuation = valuation(market, first.prices)
        self.bound = self._valuation.bound
        self.nodes = 0
        self._waiving = False
        self._tried: set[bytes] = set()
        # Half a lira on a national day; under half a kuruş on a small one.
        self._tolerance = min(max(abs(self.bound) * 1e-9, 4.0), PER_LIRA / 2)

    def run(self) -> bool:
        """Search until `best` is proven, or time is up. Whether it is proven."""
        try:
            self._report(self)
            if not self._market.size:
                self.bound = self.best.surplus
            if self.bound > self._cutoff:
                self._check_time()
                self._valuation, shares = relax(self._market, self.best, self._valuation, self._seconds_left)
                self.bound = self._valuation.bound
                self._try(nearest_choice(self._market, shares))
                self._exhaust(self._market.is_place)
            if not self.best.is_strict:
                self._waiving = True
                self._exhaust(self._market.is_place & ~_might_unbalance(self._market))
        except _OutOfTime:
            return False
        self.bound = self.best.surplus
        return True

    @property
    def _cutoff(self) -> float:
        """The surplus to beat. Until the waiver is known to be needed, any result without it beats one with it."""
        if self.best.is_strict or self._waiving:
            return self.best.surplus + self._tolerance
        market = self._market
        totals = market.lots.sum(axis=1)
        worst = market.values - np.maximum(totals * market.book.floor_kurus, totals * market.book.cap_kurus)
        return float(np.minimum(worst, 0).sum()) - PER_LIRA

    def _check_time(self) -> None:
        if self._seconds_left() <= 0:
            raise _OutOfTime

    def _try(self, choice: Flags) -> None:
        key = np.packbits(choice).tobytes()
        if key not in self._tried:
            self._tried.add(key)
            self._check_time()
            if found := repair(self._market, choice):
                self._offer(improve(self._market, found, lambda: self._seconds_left() <= 0))

    def _offer(self, found: Outcome) -> None:
        if found.merit > self.best.merit:
            self.best = found
            self._report(self)

    def _exhaust(self, bound_by_rule: Flags) -> None:
        """Search trees until one is searched to its end. A much better result starts a new, tighter one."""
        while self.bound > self._cutoff:
            self._check_time()
            model = Model(self._market, self._valuation, self._cutoff, bound_by_rule)
            if model.is_empty or self._search(model):
                return

    def _search(self, model: Model) -> bool:
        """Dive from the open branch with the highest bound, again and again. False to ask for a restart."""
        ticket = count()
        heap = [(-self.bound, next(ticket), model.root)]
        most_open = _MOST_OPEN_BYTES // (2 * self._market.size + 16 * self._market.cells + 600)
        while heap and -heap[0][0] > self._cutoff:
            if self.best.is_strict or self._waiving:
                self.bound = min(self.bound, -heap[0][0])
            self._report(self)
            stack = [heapq.heappop(heap)]
            while stack:
                self._check_time()
                if self._valuation.bound - self._cutoff < _RESTART_BELOW * model.gap:
                    return False
                key, _, branch = stack.pop()
                bound, children = self._expand(model, branch, -key)
                entries = [(-bound, next(ticket), child) for child in children]
                # With memory full, a dive keeps its siblings and finishes them itself.
                if len(heap) < most_open and len(entries) > 1:
                    heapq.heappush(heap, entries.pop())
                stack += reversed(entries)
        return True

    def _expand(self, model: Model, branch: Branch, bound: float) -> tuple[float, list[Branch]]:
        """A branch's bound, and the branches that it splits into, the likelier first."""
        market = self._market
        if bound <= self._cutoff or not model.propagate(branch):
            return bound, []
        self.nodes += 1
        if not (branch.may & ~branch.must).any():
            if (nearest_choice(market, branch.must.astype(np.float64)) == branch.must).all():
                self._offer_repaired(branch.must)
            return bound, []
        try:
            solution = model.solve(branch, self._cutoff, self._seconds_left())
        except Unsolved:
            return bound, _on_largest(market, branch, np.ones(market.size))
        if solution is None:
            return bound, []
        partial = np.abs(solution.shares - 0.5) < 0.5 - _WHOLE
        if not partial.any():
            self._offer_repaired(solution.shares > 0.5)
        elif self.nodes % _ROUND_EVERY == 0:
            self._try(nearest_choice(market, solution.shares))
        if solution.bound <= self._cutoff or not model.propagate(branch):
            return bound, []
        return min(bound, solution.bound), _children(model, branch, solution, partial)

    def _offer_repaired(self, choice: Flags) -> None:
        found = repair(self._market, choice)
        if found and found.merit > self.best.merit:
            self._offer(improve(self._market, found, lambda: self._seconds_left() <= 0))


def _children(model: Model, branch: Branch, solution: Solution, partial: Flags) -> list[Branch]:
    undecided = branch.may & ~branch.must
    if not undecided.any() or (partial.any() and not (partial & undecided).any()):
        return [branch]  # Narrowing has overtaken the solution: solve it again.
    halves = [] if partial.any() else _on_price(model, branch, solution)
    return halves or _on_largest(model.market, branch, solution.shares)


def _on_largest(market: Market, branch: Branch, shares: Floats) -> list[Branch]:
    """Decide the largest open order, even if the relaxation has it whole: that narrows the prices most."""
    variable = int(np.argmax(market.volumes * (branch.may & ~branch.must)))
    taken, left = branch, branch.copy()
    taken.must[variable], left.may[variable] = True, False
    return [taken, left] if shares[variable] > 0.5 else [left, taken]


def _on_price(model: Model, branch: Branch, solution: Solution) -> list[Branch]:
    """Halve the range of the cell whose price the relaxation bends most by mixing distant points, if it bends any."""
    used = np.flatnonzero(solution.weights > _WHOLE)
    errors = model.price_errors(solution.weights)
    for cell in np.argsort(-errors, kind="stable")[: np.count_nonzero(errors > 0.01)]:
        points = used[model.cell[used] == cell]
        low, high = max(points[0], branch.first[cell]), min(points[-1], branch.last[cell])
        if high - low > 1:
            middle = np.clip(round(float(solution.weights[points] @ points)), low + 1, high - 1)
            below, above = branch, branch.copy()
            below.last[cell] = above.first[cell] = middle
            return [below, above]
    return []


def _might_unbalance(market: Market) -> Flags:
    """The places that touch an hour in which their side's orders, all accepted, would be too much for some zone."""
    flags = np.zeros(market.size, dtype=np.bool_)
    for sign, room in ((1, -market.table.least), (-1, market.table.most)):
        side = np.maximum(sign * market.lots, 0)
        tight = (side.sum(axis=0) > room).reshape(-1, market.hours).any(axis=0)
        flags |= side[:, np.tile(tight, len(market.zones))].any(axis=1)
    return flags
