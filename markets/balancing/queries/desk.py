"""What the system operator sees of one zone and hour: the merit order, and the price as it runs."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import accumulate, count, repeat
from typing import NamedTuple, overload

from markets.balancing.queries import availability
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.instructions import Calls, hour_calls, hour_result
from markets.balancing.queries.submissions import HourOffer, hour_offers
from markets.balancing.rules import dispatch
from markets.balancing.rules.changes import first_mw
from markets.balancing.rules.dispatch import MINUTES_PER_HOUR
from markets.balancing.rules.kinds import Direction, PriceRule
from markets.balancing.rules.parameters.pricing import PRICE_RULE
from markets.balancing.rules.pricing import Outcome
from mms.core import calendar, clock, rulebook
from mms.core.actors import OPERATORS, Actor
from mms.core.errors import not_found, refusal
from mms.core.text import msg
from registration.queries import register
from registration.rules.kinds import DEFAULT_ZONE


class MeritEntry(NamedTuple):
    """One offer level in its place.

    `taken_mw` is the most of it that is instructed in what remains of the hour, or at any time in an hour that has
    passed. `unit_taken_mw` is the same over all the unit's levels, and `reach_mw` is what a new instruction must ask
    for to use this level up.
    """

    unit: str
    level: int
    price_kurus: int
    mw: int
    taken_mw: int
    cumulative_mw: int
    unit_taken_mw: int
    reach_mw: int

    @property
    def free_mw(self) -> int:
        return self.mw - self.taken_mw


class MeritOrder(Sequence[MeritEntry]):
    """One direction's levels in their order. A zone has thousands, so an entry is made only when it is read."""

    def __init__(self, direction: Direction, offers: list[HourOffer], calls: Calls, span: tuple[int, int]) -> None:
        self._sign = sign = direction.sign
        self._ranked: list[tuple[int, str, int, int, int]] = []
        self._taken: dict[str, int] = {}
        for offer in offers:
            if not (levels := offer.levels[direction]):
                continue
            mws, signed_kurus = [mw for mw, _ in levels], [sign * kurus for _, kurus in levels]
            self._ranked += zip(signed_kurus, repeat(offer.unit), count(1), mws, accumulate(mws), strict=False)
            if own := calls.get((offer.unit_id, direction)):
                self._taken[offer.unit] = dispatch.peak_mw(own, *span)
        self._ranked.sort()
        self._cumulative = list(accumulate(row[3] for row in self._ranked))

    def __len__(self) -> int:
        return len(self._ranked)

    @overload
    def __getitem__(self, index: int) -> MeritEntry: ...

    @overload
    def __getitem__(self, index: slice) -> list[MeritEntry]: ...

    def __getitem__(self, index: int | slice) -> MeritEntry | list[MeritEntry]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        signed_kurus, unit, level, mw, reached = self._ranked[index]
        unit_taken = self._taken.get(unit, 0)
        reach = max(0, reached - unit_taken)
        kurus, taken = self._sign * signed_kurus, max(0, mw - reach)
        return MeritEntry(unit, level, kurus, mw, taken, self._cumulative[index], unit_taken, reach)

    @property
    def is_instructed(self) -> bool:
        return any(self._taken.values())

    def of_units(self, units: Collection[str]) -> list[MeritEntry]:
        return [self[index] for index, row in enumerate(self._ranked) if row[1] in units]


@dataclass(frozen=True)
class Desk:
    """`outcome` is indicative: it holds if every instruction runs to its present end."""

    zone: str
    day: date
    hour: int
    mcp_kurus: int
    outcome: Outcome
    up: MeritOrder
    down: MeritOrder
    price_rule: PriceRule

    def merit_order(self, direction: Direction) -> MeritOrder:
        return self.up if direction is Direction.UP else self.down


def desk(*, actor: Actor, day: date, hour: int, zone: str = DEFAULT_ZONE, span: tuple[int, int] | None = None) -> Desk:
    """The merit order of DUY 72(1): up from the lowest price, down from the highest, and ties by unit code.

    `span` gives the minutes of the hour in which to count what is taken; by default, those that remain.
    """
    actor.require(*OPERATORS)
    last = calendar.hours_in_day(day) - 1
    if not 0 <= hour <= last:
        raise refusal(
            msg("There is no hour {hour}: the day's hours are 0 to {last}.", hour=hour, last=last), field="hour"
        )
    zone_id = register.zone(zone).pk
    prices = reference_prices(day).get((zone_id, day))
    if prices is None:
        raise not_found(msg("The day-ahead prices for {day} are not final yet.", day=day))
    offers, calls = hour_offers(day, hour, unit__zone_id=zone_id), hour_calls(day, hour).get(zone_id, {})
    minute = (clock.now() - calendar.hour_start(day, hour)) // calendar.MINUTE
    is_running = 0 <= minute < MINUTES_PER_HOUR
    span = span or (minute if is_running else 0, MINUTES_PER_HOUR)
    rooms = availability.rooms(day) if is_running else {}
    usable = [_within(offer, rooms.get((offer.unit_id, hour))) for offer in offers]
    up, down = (MeritOrder(direction, usable, calls, span) for direction in Direction)
    rules = rulebook.on(day)
    outcome = hour_result(calls, offers, mcp_kurus=prices[hour], rules=rules).outcome
    return Desk(zone, day, hour, prices[hour], outcome, up, down, rules[PRICE_RULE])


def _within(offer: HourOffer, rooms: list[availability.Room] | None) -> HourOffer:
    if not rooms:
        return offer
    return offer._replace(levels={way: first_mw(steps, rooms[-1].mw[way]) for way, steps in offer.levels.items()})
