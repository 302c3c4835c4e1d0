"""Verify a result against its book, order by order. It shares no code with the search, and finds no optimum."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

import highspy
import numpy as np

from markets.dayahead.rules.auction.book import Book, HourlyOrder, IndivisibleOrder, Result, Status
from markets.dayahead.rules.auction.explain import average_price_kurus, is_in_the_money
from mms.core.errors import Problem
from mms.core.quantities import KURUS_PER_LIRA, LOTS_PER_MWH, lira, rounded
from mms.core.text import msg


def check(book: Book, result: Result) -> list[Problem]:
    """Every rule that the result breaks."""
    if faults := list(_shape_faults(book, result)):
        return faults
    hours = [_Hour(book, result, hour) for hour in range(book.hours)]
    for hourly in book.hourly:
        hours[hourly.hour].orders[hourly.zone].append(hourly)
    for limit in book.limits:
        hours[limit.hour].limits[limit.from_zone, limit.to_zone] = limit.lots
    surplus = 0.0
    for order in book.indivisible:
        if order.name in result.accepted:
            for hour, lots in zip(hours[result.accepted[order.name] :], order.lots, strict=False):
                hour.bought[order.zone] += lots
                surplus += lots * (order.price_kurus - float(hour.prices[order.zone]))
    faults += _acceptance_faults(book, result, hours)
    for hour in hours:
        faults += [fault.at(hour=hour.hour) for fault in hour.faults()]
        surplus += hour.surplus()
    surplus /= LOTS_PER_MWH
    if abs(surplus - result.surplus_kurus) > 1 + abs(surplus) * 1e-11:
        faults.append(Problem(msg("The total surplus is really {amount}.", amount=lira(round(surplus))), "DAP 4"))
    gap = result.bound_kurus - result.surplus_kurus
    if gap < 0 or (result.status is Status.OPTIMAL and gap > KURUS_PER_LIRA):
        faults.append(Problem(msg("The bound does not agree with the surplus and the status."), "DAP 9(1)"))
    return faults


def _shape_faults(book: Book, result: Result) -> Iterator[Problem]:
    zones = book.zones
    series: list[Sequence[object]] = [result.unconstrained_kurus, *result.flows_lots.values()]
    for by_zone in (result.prices_kurus, result.levels, result.curtailed_lots):
        series += [by_zone.get(zone, ()) for zone in zones]
    if any(len(values) != book.hours for values in series) or {z for line in result.flows_lots for z in line} - {
        *zones
    }:
        yield Problem(msg("The result does not have one value for each zone and hour."), "DUY 58")
    starts = {order.name: order.starts for order in book.indivisible}
    strays = [name for name, start in result.accepted.items() if start not in starts.get(name, ())]
    for name in strays + sorted(result.lots.keys() - {order.name for order in book.hourly}):
        yield Problem(msg("Order {order} is matched where it was not offered.", order=name), "DAP 8(1)")


def _acceptance_faults(book: Book, result: Result, hours: Sequence["_Hour"]) -> Iterator[Problem]:
    linked = {name for order in book.indivisible if order.parent for name in (order.name, order.parent)}
    passed_over: set[object] = set()
    waived: set[str] = set()
    waived_hours: set[int] = set()
    for order in book.indivisible:
        name, eligible = order.name, not order.parent or order.parent in result.accepted
        terms = name if name in linked else (order.zone, order.starts, order.window_end, order.price_kurus, order.lots)
        if name in result.accepted:
            if not eligible:
                yield Problem(msg("Order {order} is accepted without its parent.", order=name), "DAP 10(4)")
            if terms in passed_over:
                yield Problem(msg("Order {order} is accepted before an identical earlier one.", order=name), "DAP 8(2)")
            continue
        passed_over.add(terms)
        if eligible and is_in_the_money(order, result.prices_kurus[order.zone]):
            obstacles = [_unbalanced(order, hours[start:]) for start in _open_starts(book, result, order)]
            if all(obstacles):
                waived.add(name)
                waived_hours.update(*obstacles)
            else:
                yield Problem(
                    msg("Order {order} is rejected although it meets its acceptance condition price.", order=name),
                    "DAP 11(1)" if order.is_flexible else "DAP 10(2)",
                )
    if waived != set(result.waived) or waived_hours != set(result.waived_hours):
        yield Problem(msg("The waivers that are reported are not those that were needed."), "DAP 10(3)")


def _open_starts(book: Book, result: Result, order: IndivisibleOrder) -> Sequence[int]:
    """Under DUY 62, a flexible sale goes only to an hour whose price meets its own."""
    if not book.in_turn:
        return order.starts
    prices, side = result.prices_kurus[order.zone], 1 if order.buys else -1
    return [s for s in order.starts if side * (order.price_kurus - average_price_kurus(order, s, prices)) >= 0]


def _unbalanced(order: IndivisibleOrder, hours: Sequence["_Hour"]) -> list[int]:
    return [hour.hour for hour, lots in zip(hours, order.lots, strict=False) if not hour.can_take(order.zone, lots)]


class _Hour:
    def __init__(self, book: Book, result: Result, hour: int) -> None:
        self.result, self.hour, self.floor, self.cap = result, hour, book.floor_kurus, book.cap_kurus
        self.levels = {zone: levels[hour] for zone, levels in result.levels.items()}
        lowest, highest = Fraction(self.floor), Fraction(self.cap)
        self.prices = {zone: min(max(level, lowest), highest) for zone, level in self.levels.items()}
        self.flows = {line: flows[hour] for line, flows in result.flows_lots.items()}
        self.orders: dict[str, list[HourlyOrder]] = {zone: [] for zone in self.levels}
        self.limits: dict[tuple[str, str], int] = {}
        self.bought: Counter[str] = Counter()

    def faults(self) -> Iterator[Problem]:
        outgoing = self.bought.copy()
        for a, b in sorted(self.flows.keys() | self.limits.keys()):
            flow, limit = self.flows.get((a, b), 0), self.limits.get((a, b), 0)
            outgoing.update({a: flow, b: -flow})
            least = limit if self.levels[a] < self.levels[b] else 0
            most = 0 if self.levels[a] > self.levels[b] else limit
            if not least <= flow <= most:
                text = msg(
                    "Hour {hour}: the flow from {a} to {b} defies its limit or the prices.", hour=self.hour, a=a, b=b
                )
                yield Problem(text, "DUY 60(3)")
        excess: dict[Fraction, Fraction] = defaultdict(Fraction)
        for zone, orders in self.orders.items():
            dues = self._dues(orders, self.levels[zone])
            excess[self.levels[zone]] += _total(dues) + outgoing[zone]
            yield from self._volume_faults(zone, dues, outgoing[zone])
        published = all(self.result.prices_kurus[z][self.hour] == rounded(p) for z, p in self.prices.items())
        if any(excess.values()) or not published or not self._unconstrained_price_holds():
            yield Problem(msg("Hour {hour}: the price is not where the curves cross.", hour=self.hour), "DUY 59")

    def _dues(self, orders: Sequence[HourlyOrder], level: Fraction) -> list[Fraction | int]:
        below = math.floor(level)
        dues = [_on_line(order, level, below) for order in orders]
        if level > self.cap:
            return [due * max(1 - (level - self.cap), Fraction(0)) if due > 0 else due for due in dues]
        if level < self.floor:
            return [due * max(1 - (self.floor - level), Fraction(0)) if due < 0 else due for due in dues]
        return dues

    def _volume_faults(self, zone: str, dues: Sequence[Fraction | int], outgoing: int) -> Iterator[Problem]:
        orders, level = self.orders[zone], self.levels[zone]
        given = [self.result.lots.get(order.name, 0) for order in orders]
        if sum(given) + outgoing:
            yield Problem(
                msg("Hour {hour}: purchases and sales differ in {zone}.", hour=self.hour, zone=zone), "DUY 59"
            )
        raised: list[tuple[Fraction | int, int]] = []
        lowered: list[tuple[Fraction | int, int]] = []
        for n, (order, due, lots) in enumerate(zip(orders, dues, given, strict=True)):
            if lots == due:
                continue
            if not lots - 1 < due < lots + 1:
                yield Problem(msg("Order {order} does not get what its line gives.", order=order.name), "DAP 9/A")
            (raised if lots > due else lowered).append((due % 1, -n))
        if raised and lowered and min(raised) < max(lowered):
            yield Problem(msg("Hour {hour}: lots are not rounded by largest remainder.", hour=self.hour), "DAP 9(2)")
        asked = given
        if not self.floor <= level <= self.cap:
            asked = [order.lots[0 if level < self.floor else -1] for order in orders]
        if self.result.curtailed_lots[zone][self.hour] != sum(asked) - sum(given):
            yield Problem(msg("Hour {hour}: the cut in {zone} is misreported.", hour=self.hour, zone=zone), "DUY 60(4)")

    def _unconstrained_price_holds(self) -> bool:
        orders = [order for in_zone in self.orders.values() for order in in_zone]
        published = self.result.unconstrained_kurus[self.hour]
        if len(set(self.levels.values())) > 1:
            half, bought = Fraction(1, 2), self.bought.total()
            return (published <= self.floor or _total(self._dues(orders, published - half)) + bought >= 0) and (
                published >= self.cap or _total(self._dues(orders, published + half)) + bought <= 0
            )
        zone, level = next(iter(self.levels.items()))
        return published == rounded(self.prices[zone]) and (
            level != self.prices[zone] or self._is_middle(orders, level)
        )

    def _is_middle(self, orders: Sequence[HourlyOrder], price: Fraction) -> bool:
        """Whether the price is midway along the stretch around it on which no order's volume changes."""
        below, above = math.floor(price), math.ceil(price)
        left, right = self.floor, self.cap
        for order in orders:
            for (p0, q0), (p1, q1) in pairwise(zip(order.prices_kurus, order.lots, strict=True)):
                if q0 == q1:
                    continue
                if p1 <= below:
                    left = max(left, p1)
                elif p0 >= above:
                    right = min(right, p0)
                else:
                    return True
        return 2 * price == left + right

    def surplus(self) -> float:
        """Of the hourly orders and the lines, in lots × kuruş/MWh."""
        prices = {zone: float(price) for zone, price in self.prices.items()}
        parts = [flow * (prices[b] - prices[a]) for (a, b), flow in self.flows.items()]
        for zone, orders in self.orders.items():
            parts += [_order_surplus(order, prices[zone], self.floor, self.cap) for order in orders]
        return math.fsum(parts)

    def can_take(self, zone: str, lots: int) -> bool:
        """Whether any flows and cuts balance the hour with these lots bought in this zone as well."""
        ranges = {}
        for z, orders in self.orders.items():
            bought = self.bought[z] + lots * (z == zone)
            ranges[z] = (
                bought + sum(min(o.lots[-1], 0) for o in orders),
                bought + sum(max(o.lots[0], 0) for o in orders),
            )
        return _flows_exist(ranges, self.limits)


def _flows_exist(imports: Mapping[str, tuple[int, int]], limits: Mapping[tuple[str, str], int]) -> bool:
    if not limits:
        return all(least <= 0 <= most for least, most in imports.values())
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    for limit in limits.values():
        highs.addVar(0, limit)
    for zone, (least, most) in imports.items():
        signs = {n: 1.0 if zone == b else -1.0 for n, (a, b) in enumerate(limits) if zone in (a, b)}
        highs.addRow(least, most, len(signs), np.array(list(signs), np.int32), np.array(list(signs.values())))
    highs.run()
    return highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible


def _total(dues: Sequence[Fraction | int]) -> Fraction | int:
    # Whole numbers first: they are the most, and adding them to a long fraction one by one is slow.
    return sum(due for due in dues if type(due) is int) + sum(due for due in dues if type(due) is not int)


def _on_line(order: HourlyOrder, price: Fraction, below: int) -> Fraction | int:
    if below < order.prices_kurus[0]:
        return order.lots[0]
    for (p0, q0), (p1, q1) in pairwise(zip(order.prices_kurus, order.lots, strict=True)):
        if below < p1:
            return q0 if q0 == q1 else (price * (q1 - q0) + (q0 * p1 - q1 * p0)) / (p1 - p0)
    return order.lots[-1]


def _order_surplus(order: HourlyOrder, price: float, floor: int, cap: int) -> float:
    """DAP 4: the area of its purchases above the price, and of its sales below it."""
    points = [(floor, order.lots[0]), *zip(order.prices_kurus, order.lots, strict=True), (cap, order.lots[-1])]
    area = 0.0
    for (p0, q0), (p1, q1) in pairwise(points):
        if p0 == p1:
            continue
        slope = (q1 - q0) / (p1 - p0)
        zero = p0 - q0 / slope if slope else math.copysign(math.inf, q0)
        if q0 > 0 and (left := max(p0, price)) < (right := min(p1, zero)):
            area += (right - left) * (q0 + slope * ((left + right) / 2 - p0))
        if q1 < 0 and (left := max(p0, zero)) < (right := min(p1, price)):
            area -= (right - left) * (q0 + slope * ((left + right) / 2 - p0))
    return area
