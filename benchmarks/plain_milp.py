"""The auction's baseline: the plain surplus MILP, with stepped curves and no must-accept rule, whole to HiGHS."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

import highspy
import numpy as np

from markets.dayahead.rules.auction import Book

_PER_LIRA = 1_000


@dataclass
class _Milp:
    """Maximises. Every column runs up from zero. Rows are known by name, and are equations unless `at_most`."""

    rows: dict[object, int] = field(default_factory=dict)
    sides: defaultdict[object, float] = field(default_factory=lambda: defaultdict(float))
    at_most: set[object] = field(default_factory=set)
    columns: list[tuple[float, float, bool]] = field(default_factory=list)
    starts: list[int] = field(default_factory=list)
    index: list[int] = field(default_factory=list)
    factors: list[float] = field(default_factory=list)

    def add(self, value: float, upper: float, entries: dict[object, float], *, whole: bool = False) -> None:
        self.columns.append((value / _PER_LIRA, upper, whole))
        self.starts.append(len(self.index))
        self.index += [self.rows.setdefault(row, len(self.rows)) for row in entries]
        self.factors += entries.values()


def solve(book: Book, time_limit: float) -> str:
    """HiGHS's verdict at zero gap. Each sloped segment is one step at its middle price."""
    milp = _Milp()
    for hourly in book.hourly:
        cell = (hourly.zone, hourly.hour)
        milp.sides[cell] -= hourly.lots[-1]
        for (left, high), (right, low) in pairwise(zip(hourly.prices_kurus, hourly.lots, strict=True)):
            if high > low:
                milp.add((left + right) / 2, high - low, {cell: 1})
        if hourly.lots[-1] > 0:
            milp.add(-book.cap_kurus, hourly.lots[-1], {cell: -1})
        if hourly.lots[0] < 0:
            milp.add(book.floor_kurus, -hourly.lots[0], {cell: 1})
    for limit in book.limits:
        milp.add(0, limit.lots, {(limit.from_zone, limit.hour): 1, (limit.to_zone, limit.hour): -1})
    _add_indivisible(milp, book)

    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in (("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", float(time_limit))):
        highs.setOptionValue(option, value)
    for row in milp.rows:
        lower = -np.inf if row in milp.at_most else milp.sides[row]
        highs.addRow(lower, milp.sides[row], 0, np.zeros(0, np.int32), np.zeros(0))
    values, uppers, whole = np.array(milp.columns).T.copy()
    matrix = np.array(milp.starts, np.int32), np.array(milp.index, np.int32), np.array(milp.factors, np.float64)
    highs.addCols(len(values), -values, np.zeros(len(values)), uppers, len(milp.index), *matrix)
    highs.changeColsIntegrality(len(whole), np.arange(len(whole), dtype=np.int32), whole.astype(np.uint8))
    highs.run()
    return highs.modelStatusToString(highs.getModelStatus()).lower()


def _add_indivisible(milp: _Milp, book: Book) -> None:
    """Each order has a row: it takes at most one place, or at most as many as its parent."""
    children = defaultdict(list)
    for order in book.indivisible:
        children[order.parent].append(order.name)
    for order in book.indivisible:
        milp.at_most.add(order.name)
        milp.sides[order.name] = 0 if order.parent else 1
        for start in order.starts:
            entries: dict[object, float] = {(order.zone, hour): lots for hour, lots in enumerate(order.lots, start)}
            entries[order.name] = 1
            entries.update((child, -1) for child in children[order.name])
            milp.add(order.price_kurus * sum(order.lots), 1, entries, whole=True)
