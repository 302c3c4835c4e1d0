"""The unconstrained and constrained schedules, the price and the tags (DUY 44, 47, 94, 96)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from markets.planning.rules._least_cost import Bound, least_cost
from markets.planning.rules.kinds import Offer, OfferKind, Side
from mms.core.quantities import divide


class UnitOffer(NamedTuple):
    unit: str
    offer: Offer


class Limit(NamedTuple):
    """Bounds on the net sales of some units in an hour."""

    hour: int
    units: frozenset[str]
    least_wh: int | None
    most_wh: int | None


class Accepted(NamedTuple):
    unit: str
    offer: Offer
    hour: int
    tag: int
    energy_wh: int
    price_kurus: int


@dataclass(frozen=True)
class Schedule:
    """`unmet_wh` is a shortage or, if negative, a surplus that nobody takes."""

    prices_kurus: list[int]
    unmet_wh: list[int]
    unrelieved_wh: list[int]
    accepted: list[Accepted]


class _Book:
    def __init__(self, entries: Sequence[UnitOffer], hours: int) -> None:
        self.entries, self.offers = entries, [entry.offer for entry in entries]
        self.in_hour = [[i for i, offer in enumerate(self.offers) if hour in offer.span] for hour in range(hours)]
        steps = {
            (unit, offer.side, offer.hour, offer.level): index
            for index, (unit, offer) in enumerate(entries)
            if offer.indivisible and offer.kind is OfferKind.HOURLY
        }
        self.needs = [(i, steps[unit, side, hour, n - 1]) for (unit, side, hour, n), i in steps.items() if n > 1]

    def meet(self, need_wh: Sequence[int], *more: Bound, firm: bool = False) -> list[int]:
        balances = [Bound(members, wh, wh, firm) for members, wh in zip(self.in_hour, need_wh, strict=True)]
        return least_cost(self.offers, [*balances, *more], self.needs)

    def net(self, members: list[int], taken: list[int]) -> int:
        return sum(self.offers[index].side.sign * taken[index] for index in members)

    def price(self, hour: int, need_wh: int, taken: list[int]) -> int:
        """The last offer used in the hour's direction. Blocks count only where nothing else was used (DUY 44(1))."""
        sides = [Side.SALE, Side.PURCHASE][:: 1 if need_wh >= 0 else -1]
        used = [self.offers[index] for index in self.in_hour[hour] if taken[index]]
        setting = [offer for offer in used if offer.kind is not OfferKind.BLOCK] or used
        for offers, pick in ((setting, max), ([self.offers[index] for index in self.in_hour[hour]], min)):
            for side in sides:
                if prices := [offer.price_kurus * side.sign for offer in offers if offer.side is side]:
                    return abs(pick(prices))
        return 0


def _with_flexible_placed(entries: Sequence[UnitOffer], need_wh: Sequence[int]) -> list[UnitOffer]:
    """Flexible offers stand for the dearest hour of the schedule without them, if it reaches their price (DUY 42)."""
    fixed = [entry for entry in entries if entry.offer.kind is not OfferKind.FLEXIBLE]
    if len(fixed) == len(entries):
        return fixed
    book = _Book(fixed, len(need_wh))
    taken = book.meet(need_wh)
    heights = [
        (max(wh - book.net(book.in_hour[hour], taken), 0), book.price(hour, wh, taken))
        for hour, wh in enumerate(need_wh)
    ]
    shortage, price = peak = max(heights)
    return fixed + [
        UnitOffer(unit, replace(offer, hour=heights.index(peak)))
        for unit, offer in entries
        if offer.kind is OfferKind.FLEXIBLE and (shortage or offer.price_kurus <= price)
    ]


def _instructions(entry: UnitOffer, free_wh: int, final_wh: int, prices: list[int]) -> Iterator[Accepted]:
    unit, offer = entry
    mean = divide(sum(prices[hour] for hour in offer.span), offer.hours)
    price = max(mean, offer.price_kurus) if offer.side is Side.SALE else min(mean, offer.price_kurus)
    for tag, wh in enumerate((min(free_wh, final_wh), final_wh - free_wh)):
        if wh > 0:
            yield from (Accepted(unit, offer, hour, tag, wh, price) for hour in offer.span)


def plan(entries: Sequence[UnitOffer], need_wh: Sequence[int], limits: Sequence[Limit] = ()) -> Schedule:
    """Meet each hour's need, which is negative in a surplus, at the least cost. Earlier entries win ties."""
    book = _Book(_with_flexible_placed(entries, need_wh), len(need_wh))
    free = book.meet(need_wh)
    met = [book.net(members, free) for members in book.in_hour]
    prices = [book.price(hour, wh, free) for hour, wh in enumerate(need_wh)]
    bounds = [
        Bound([i for i in book.in_hour[hour] if book.entries[i].unit in units], least, most)
        for hour, units, least, most in limits
    ]
    final = book.meet(met, *bounds, firm=True) if bounds else free
    unrelieved = [0] * len(need_wh)
    for (hour, _, least, most), bound in zip(limits, bounds, strict=True):
        net = book.net(bound.members, final)
        unrelieved[hour] += max(0, 0 if least is None else least - net, 0 if most is None else net - most)
    accepted = [
        each for i, entry in enumerate(book.entries) for each in _instructions(entry, free[i], final[i], prices)
    ]
    return Schedule(prices, [wh - got for wh, got in zip(need_wh, met, strict=True)], unrelieved, accepted)
