"""A book as arrays, and what follows from any choice of block and flexible orders.

A *cell* is a zone and an hour. A *choice* has a flag per variable: first one for each indivisible order, then one for
each place of each flexible order. A *place* is a variable that carries volume: a block, or a flexible order at a start.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from markets.dayahead.rules.auction._curves import Curve, Flags, Floats, Ints, Table
from markets.dayahead.rules.auction._zones import Line, Split, split
from markets.dayahead.rules.auction.book import Book, HourlyOrder
from mms.core.quantities import rounded

_REMEMBERED_HOURS = 20_000


@dataclass(frozen=True)
class Outcome:
    """A balanced choice. `owed` flags the places in the money whose order is rejected although it could be taken."""

    choice: Flags
    surplus: float
    prices: Floats
    nets: Floats
    gains: Floats
    owed: Flags

    @property
    def is_strict(self) -> bool:
        """Whether it obeys DAP 10(2) and 11(1) with no waiver."""
        return not self.owed.any()

    @property
    def merit(self) -> tuple[bool, float]:
        return self.is_strict, self.surplus


@dataclass(frozen=True)
class _Hour:
    """Each zone's unrounded price, rounded price and net hourly demand, as rows."""

    split: Split
    figures: Floats


class Market:
    def __init__(self, book: Book) -> None:
        self.book, self.zones, self.hours = book, book.zones, book.hours
        zone_of = {zone: z for z, zone in enumerate(self.zones)}
        self.cells = len(self.zones) * book.hours
        in_cell: list[list[HourlyOrder]] = [[] for _ in range(self.cells)]
        for hourly in book.hourly:
            in_cell[zone_of[hourly.zone] * book.hours + hourly.hour].append(hourly)
        self.curves = [Curve(orders, book.floor_kurus, book.cap_kurus) for orders in in_cell]
        self.table = Table(self.curves)
        self._hours: dict[tuple[int, ...], _Hour | None] = {}

        self.limits: list[dict[Line, int]] = [{} for _ in range(book.hours)]
        for limit in book.limits:
            self.limits[limit.hour][zone_of[limit.from_zone], zone_of[limit.to_zone]] = limit.lots
        lines = [
            (a * book.hours + hour, b * book.hours + hour, lots)
            for hour, limits in enumerate(self.limits)
            for (a, b), lots in limits.items()
        ]
        self.line_from, self.line_to, self.line_lots = np.array(lines, dtype=np.int64).reshape(-1, 3).T

        orders = book.indivisible
        self.orders = len(orders)
        variables: list[tuple[int, int | None]] = [
            (n, None if order.is_flexible else order.first_hour) for n, order in enumerate(orders)
        ]
        variables += [(n, start) for n, order in enumerate(orders) if order.is_flexible for start in order.starts]
        self.size = len(variables)
        self.owner = np.array([n for n, _ in variables], dtype=np.int64)
        self.starts = [start for _, start in variables]
        self.is_place = np.array([start is not None for start in self.starts], dtype=np.bool_)
        self.lots = np.zeros((self.size, self.cells))
        for v, (n, start) in enumerate(variables):
            if start is not None:
                first = zone_of[orders[n].zone] * book.hours + start
                self.lots[v, first : first + len(orders[n].lots)] = orders[n].lots
        self.values = self.lots.sum(axis=1) * np.array([orders[n].price_kurus for n, _ in variables])
        self.volumes = np.array([max(abs(sum(orders[n].lots)), 1) for n, _ in variables], dtype=np.float64)
        self.needs = np.concatenate([_predecessors(book), self.owner[self.orders :]])
        self.generations = _generations(self.needs)

    def allowed(self, choice: Flags) -> Flags:
        """For each variable, whether the one that it needs is taken."""
        return np.append(choice, True).take(self.needs)

    def owed(self, choice: Flags, gains: Floats) -> Flags:
        waiting = ~choice & self.allowed(choice)
        return np.logical_and(gains >= 0, self.is_place) & waiting.take(self.owner)

    def supplied(self, choice: Flags) -> Floats:
        return -(choice.astype(np.float64) @ self.lots)

    def with_place(self, choice: Flags, place: int) -> Flags:
        taken: Flags = choice & (self.owner != self.owner[place])
        taken[[place, self.owner[place]]] = True
        return taken

    def without_orphans(self, choice: Flags) -> Flags:
        kept = choice.copy()
        for generation in self.generations[1:]:
            kept[generation] &= kept[self.needs[generation]]
        return kept

    def outcome(self, choice: Flags) -> Outcome | None:
        """None if some hour cannot be balanced. The rounded prices, and so `owed`, are exact."""
        supplied = self.supplied(choice)
        if len(self.zones) == 1:
            if ((supplied < self.table.least) | (supplied > self.table.most)).any():
                return None
            # Floats decide a price only where their noise cannot: not on a flat stretch, nor near half a kuruş.
            noise = self.table.noise_lots
            low, high = self.table.prices(supplied + np.array([[noise], [-noise]]))
            at_an_end = (supplied == self.table.least) | (supplied == self.table.most)
            figures = np.array([(low + high) / 2, np.rint(low - 1e-6), supplied])
            doubtful = np.flatnonzero((figures[1] != np.rint(high + 1e-6)) | at_an_end).tolist()
        else:
            figures, doubtful = np.zeros((3, self.cells)), list(range(self.hours))
        for hour in doubtful:
            if (exact := self._hour(hour, supplied)) is None:
                return None
            figures[:, hour :: self.hours] = exact.figures
        prices, published, nets = figures
        surplus = float(self.table.worths(nets).sum() + self.values[choice].sum())
        gains = self.values - self.lots @ published
        return Outcome(choice, surplus, prices, nets, gains, self.owed(choice, gains))

    def split(self, hour: int, supplied: Floats) -> Split | None:
        exact = self._hour(hour, supplied)
        return exact.split if exact else None

    def unbalanced_hours(self, supplied: Floats, place: int) -> list[int]:
        """The hours that no cuts could balance if this place were taken as well."""
        after = supplied - self.lots[place]
        hours = (np.flatnonzero(self.lots[place]) % self.hours).tolist()
        if len(self.zones) == 1:
            return [hour for hour in hours if not self.curves[hour].least <= after[hour] <= self.curves[hour].most]
        return [hour for hour in hours if self._hour(hour, after) is None]

    def price_at(self, level: Fraction) -> Fraction:
        return min(max(level, Fraction(self.book.floor_kurus)), Fraction(self.book.cap_kurus))

    def _hour(self, hour: int, supplied: Floats) -> _Hour | None:
        by_zone = [int(lots) for lots in supplied[hour :: self.hours]]
        key = (hour, *by_zone)
        if key not in self._hours:
            if len(self._hours) >= _REMEMBERED_HOURS:
                self._hours.clear()
            curves = self.curves[hour :: self.hours]
            found = split(curves, by_zone, self.limits[hour])
            self._hours[key] = _Hour(found, self._figures(curves, found)) if found else None
        return self._hours[key]

    def _figures(self, curves: list[Curve], found: Split) -> Floats:
        figures = np.zeros((3, len(curves)))
        for area in found.areas:
            price = self.price_at(area.level)
            for z, lots in area.supplied.items():
                net = lots if len(area.supplied) == 1 else curves[z].net(area.level)
                figures[:, z] = float(price), rounded(price), float(net)
        return figures


def _predecessors(book: Book) -> Ints:
    """For each order, the one that must be accepted first, or -1: its parent, or its earlier twin (DAP 8(2))."""
    index = {order.name: n for n, order in enumerate(book.indivisible)}
    parents = {order.parent for order in book.indivisible}
    latest: dict[object, int] = {}
    needs = np.full(len(index), -1, dtype=np.int64)
    for n, order in enumerate(book.indivisible):
        if order.parent:
            needs[n] = index[order.parent]
        elif order.name not in parents:
            terms = (order.zone, order.first_hour, order.window_end, order.price_kurus, order.lots)
            needs[n], latest[terms] = latest.get(terms, -1), n
    return needs


def _generations(needs: Ints) -> list[Ints]:
    """The variables that need none, then those that need these, and so on."""
    generations = [np.flatnonzero(needs < 0)]
    while len(following := np.flatnonzero(np.isin(needs, generations[-1]))):
        generations.append(following)
    return generations
