"""From the chosen orders to the published figures: exact prices, whole lots and flows (DAP 9(2), 9/A)."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np

from markets.dayahead.rules.auction._curves import Curve, Floats, crossing
from markets.dayahead.rules.auction._market import Market, Outcome
from markets.dayahead.rules.auction._zones import Area, Line, Network
from markets.dayahead.rules.auction.book import HourlyOrder, Result, Status
from mms.core.quantities import LOTS_PER_MWH, rounded


def to_kurus(surplus: float) -> int:
    return rounded(Fraction(surplus) / LOTS_PER_MWH)


def match(market: Market, outcome: Outcome, status: Status, bound: float) -> Result:
    book, zones, hours = market.book, market.zones, range(market.hours)
    supplied = market.supplied(outcome.choice)
    registered = {order.name: n for n, order in enumerate(book.hourly)}
    lots = dict.fromkeys(registered, 0)
    levels = [[Fraction(0)] * market.hours for _ in zones]
    cuts = [[0] * market.hours for _ in zones]
    flows = {line: [0] * market.hours for limits in market.limits for line in limits}
    unconstrained = []
    for hour in hours:
        curves, limits = market.curves[hour :: market.hours], market.limits[hour]
        split = market.split(hour, supplied)
        assert split is not None, "An outcome is balanced."
        for line in split.full_lines:
            flows[line][hour] = limits[line]
        for area in split.areas:
            for line, flow in _allot(area, curves, limits, registered, lots).items():
                flows[line][hour] = flow
            for z in area.supplied:
                levels[z][hour], cuts[z][hour] = area.level, _cut(curves[z], area.level, lots)
        level: Fraction | None = levels[0][hour]
        if len(split.areas) > 1:
            total = int(supplied[hour :: market.hours].sum())
            level = crossing(curves, total, Fraction(book.floor_kurus - 1), Fraction(book.cap_kurus + 1))
        assert level is not None, "What balances within the limits balances without them."
        unconstrained.append(rounded(market.price_at(level)))
    accepted = {
        book.indivisible[market.owner[v]].name: start
        for v, start in sorted(enumerate(market.starts), key=lambda place: int(market.owner[place[0]]))
        if start is not None and outcome.choice[v]
    }
    waived, waived_hours = _waivers(market, outcome, supplied, accepted)
    return Result(
        status=status,
        surplus_kurus=to_kurus(outcome.surplus),
        bound_kurus=to_kurus(max(bound, outcome.surplus)),
        prices_kurus={zone: tuple(rounded(market.price_at(t)) for t in levels[z]) for z, zone in enumerate(zones)},
        unconstrained_kurus=tuple(unconstrained),
        accepted=accepted,
        lots=lots,
        flows_lots={(zones[a], zones[b]): tuple(flows[a, b]) for a, b in sorted(flows)},
        curtailed_lots={zone: tuple(cuts[z]) for z, zone in enumerate(zones)},
        waived_hours=waived_hours,
        waived=waived,
        levels={zone: tuple(levels[z]) for z, zone in enumerate(zones)},
    )


def _allot(
    area: Area, curves: Sequence[Curve], limits: Mapping[Line, int], registered: Mapping[str, int], lots: dict[str, int]
) -> dict[Line, int]:
    """Round the area's hourly orders into `lots` by largest remainder, and give the flows inside it.

    An order is passed over only if no line can bring its zone the extra lot.
    """
    spare, remainders = dict(area.supplied), []
    whole_level = math.floor(area.level)
    for z in spare:
        for order in curves[z].orders:
            due = _due(order, area.level, whole_level, curves[z])
            lots[order.name] = whole = math.floor(due)
            spare[z] -= whole
            if due != whole:
                remainders.append((float(whole - due), whole - due, registered[order.name], order.name, z))
    network = Network({z: Fraction(left) for z, left in spare.items()}, limits)
    network.settle()
    for *_, name, z in sorted(remainders):
        network.spare[z] -= 1
        if network.serve(z):
            lots[name] += 1
        else:
            network.spare[z] += 1
    return {line: max(limit - int(network.room[line]), 0) for line, limit in limits.items() if line in network.room}


def _due(order: HourlyOrder, level: Fraction, whole_level: int, curve: Curve) -> Fraction | int:
    prices, lots = order.prices_kurus, order.lots
    if whole_level >= curve.cap and lots[-1] > 0:
        return lots[-1] * (curve.cap + 1 - level)
    if whole_level < curve.floor and lots[0] < 0:
        return lots[0] * (level - curve.floor + 1)
    k = bisect_right(prices, whole_level)
    if k == 0 or k == len(prices) or lots[k - 1] == lots[k]:
        return lots[max(k - 1, 0)]
    return lots[k - 1] + (level - prices[k - 1]) * Fraction(lots[k] - lots[k - 1], prices[k] - prices[k - 1])


def _cut(curve: Curve, level: Fraction, lots: Mapping[str, int]) -> int:
    if curve.floor <= level <= curve.cap:
        return 0
    end = -1 if level > curve.cap else 0
    return sum(order.lots[end] - lots[order.name] for order in curve.orders)


def _waivers(
    market: Market, outcome: Outcome, supplied: Floats, accepted: Mapping[str, int]
) -> tuple[tuple[str, ...], tuple[int, ...]]:
    names, hours = [], set()
    for n in np.unique(market.owner[market.is_place & (outcome.gains >= 0) & ~outcome.choice[market.owner]]):
        order = market.book.indivisible[n]
        if not order.parent or order.parent in accepted:
            names.append(order.name)
            for place in np.flatnonzero(market.is_place & (market.owner == n)).tolist():
                if not market.book.in_turn or outcome.gains[place] >= 0:
                    hours.update(market.unbalanced_hours(supplied, place))
    return tuple(names), tuple(sorted(hours))
