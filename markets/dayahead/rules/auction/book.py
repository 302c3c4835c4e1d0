"""What the auction is given, and what it gives back. Positive lots buy, negative lots sell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction

DEFAULT_ZONE = "TR1"


@dataclass(frozen=True, slots=True)
class HourlyOrder:
    """DAP 5: a line through (price, lots) points for one hour. Prices rise strictly; lots never rise.

    Beyond its first and last point the line is flat.
    """

    name: str
    hour: int
    prices_kurus: tuple[int, ...]
    lots: tuple[int, ...]
    zone: str = DEFAULT_ZONE


def curve_through(points: Sequence[Sequence[int]], *, hour: int, zone: str, name: str = "") -> HourlyOrder:
    """Each point is a price in kuruş and its lots. Without a name, the order is named after its hour."""
    prices_kurus, lots = tuple(kurus for kurus, _ in points), tuple(lots for _, lots in points)
    return HourlyOrder(name or str(hour), hour, prices_kurus, lots, zone)


@dataclass(frozen=True, slots=True)
class IndivisibleOrder:
    """A block order (DAP 6) or, with `window_end`, a flexible order (DAP 7): accepted whole or not at all.

    `lots` is its profile from `first_hour`, all of one sign. `window_end` is the window's last hour.
    """

    name: str
    first_hour: int
    price_kurus: int
    lots: tuple[int, ...]
    parent: str | None = None
    window_end: int | None = None
    zone: str = DEFAULT_ZONE

    @property
    def is_flexible(self) -> bool:
        return self.window_end is not None

    @property
    def buys(self) -> bool:
        return sum(self.lots) > 0

    @property
    def starts(self) -> range:
        """The hours at which it may begin."""
        last = self.first_hour if self.window_end is None else self.window_end - len(self.lots) + 1
        return range(self.first_hour, last + 1)


@dataclass(frozen=True, slots=True)
class TradeLimit:
    """At most this many lots may flow in this direction and hour. Without a limit, none may."""

    from_zone: str
    to_zone: str
    hour: int
    lots: int


@dataclass(frozen=True)
class Book:
    """One day's orders, each kind in registration order. Names are unique in the book.

    With `in_turn`, block and flexible orders are evaluated by DUY 61 and 62 and priced by DUY 94 and 96, not by DAP.
    """

    hours: int
    floor_kurus: int
    cap_kurus: int
    hourly: tuple[HourlyOrder, ...] = ()
    indivisible: tuple[IndivisibleOrder, ...] = ()
    limits: tuple[TradeLimit, ...] = ()
    in_turn: bool = False

    @property
    def zones(self) -> tuple[str, ...]:
        """Every zone that an order or a limit names, sorted."""
        named = {order.zone for order in self.hourly} | {order.zone for order in self.indivisible}
        named.update(zone for limit in self.limits for zone in (limit.from_zone, limit.to_zone))
        return tuple(sorted(named)) or (DEFAULT_ZONE,)


class Status(StrEnum):
    OPTIMAL = "optimal"
    TIME_LIMIT = "time_limit"


@dataclass(frozen=True)
class Progress:
    """Where the search stands. `surplus_kurus` is that of the best legal result so far."""

    surplus_kurus: int
    bound_kurus: int
    seconds: float
    nodes: int


@dataclass(frozen=True)
class Result:
    """A cleared day. Each series has one value per hour.

    `prices_kurus` are the final prices (FMCP) by zone; `unconstrained_kurus` those of the same accepted orders with
    no trade limits (UMCP). `accepted` gives each accepted block or flexible order's first hour, and `lots` every
    hourly order's signed volume. `flows_lots` has a series per (from, to) pair that has a limit. `curtailed_lots` is,
    by zone, what was cut from purchases at the cap (positive) or sales at the floor (negative). In `waived_hours`
    cuts could not balance the hour, so the orders in `waived` were rejected though in the money (DAP 10(3), 11(4)).

    `levels` are the prices before rounding. One above the cap, or below the floor, is so by the share that was cut.
    """

    status: Status
    surplus_kurus: int
    bound_kurus: int
    prices_kurus: Mapping[str, tuple[int, ...]]
    unconstrained_kurus: tuple[int, ...]
    accepted: Mapping[str, int]
    lots: Mapping[str, int]
    flows_lots: Mapping[tuple[str, str], tuple[int, ...]] = field(default_factory=dict)
    curtailed_lots: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    waived_hours: tuple[int, ...] = ()
    waived: tuple[str, ...] = ()
    levels: Mapping[str, tuple[Fraction, ...]] = field(default_factory=dict, repr=False)
    nodes: int = 0
    seconds: float = field(default=0.0, compare=False)
