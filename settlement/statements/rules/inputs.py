"""What a settlement run reads. Participants, zones and units are ids; an `hour` counts the month's hours from 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from markets.balancing.rules.kinds import Direction, SystemDirection
from mms.core import calendar
from mms.core.parameters import Rules
from settlement.metering.rules.series import Series
from settlement.metering.rules.volumes import Totals
from settlement.statements.rules.items import Item

SIGN_OF_SYSTEM = {SystemDirection.DEFICIT: 1, SystemDirection.SURPLUS: -1, SystemDirection.BALANCED: 0}
SYSTEM_OF_SIGN = {sign: direction for direction, sign in SIGN_OF_SYSTEM.items()}


@dataclass(frozen=True)
class Day:
    """A settled day and who was registered for what. `leaders` has every participant's balance responsible party."""

    day: date
    leaders: Mapping[int, int]
    day_ahead: frozenset[int]
    balancing: frozenset[int]

    @property
    def index(self) -> int:
        return self.day.day - 1

    @property
    def hours(self) -> slice:
        return day_hours(self.day)

    def leader(self, participant_id: int) -> int:
        return self.leaders.get(participant_id, participant_id)


def day_hours(day: date) -> slice:
    """A day's place in its month's series."""
    first = calendar.month_hour(day)
    return slice(first, first + calendar.hours_in_day(day))


class Holding(NamedTuple):
    """A unit in a participant's account during the hours [first, end)."""

    unit_id: int
    participant_id: int
    zone_id: int
    first: int
    end: int


@dataclass(frozen=True)
class MarketPrices:
    """One zone's series. A price that was not published is `MISSING`; the direction is by `SIGN_OF_SYSTEM`."""

    mcp_kurus: Series
    smp_kurus: Series
    direction: Series


class DayAheadDay(NamedTuple):
    """A participant's confirmation for a zone and day, by the day's hours. Amounts include the shortfall payments."""

    confirmation_id: int
    participant_id: int
    zone_id: int
    day: date
    bought_lots: Sequence[int]
    sold_lots: Sequence[int]
    sales_kurus: Sequence[int]
    purchases_kurus: Sequence[int]
    sales_shortfall_kurus: Sequence[int]
    purchases_shortfall_kurus: Sequence[int]
    sales_funding_kurus: int
    purchases_funding_kurus: int
    rounding_kurus: int


class Planned(NamedTuple):
    """An hour of a planning instruction or, without a unit, of a foreseen imbalance. A sale's energy is positive."""

    participant_id: int
    zone_id: int
    hour: int
    energy_wh: int
    price_kurus: int
    unit_id: int | None = None
    tag: int = 0


class Contract(NamedTuple):
    seller_id: int
    buyer_id: int
    zone_id: int
    day: date
    volumes_lots: Sequence[int]


class IntradayTrade(NamedTuple):
    buyer_id: int
    seller_id: int
    buyer_zone_id: int
    seller_zone_id: int
    hour: int
    volume_lots: int
    amount_kurus: int


class Acceptance(NamedTuple):
    """The part of an instruction that one offer level filled in one hour."""

    instruction_id: int
    unit_id: int
    participant_id: int
    zone_id: int
    hour: int
    direction: Direction
    tag: int
    offer_kurus: int
    mw: int
    minutes: int


class Reduction(NamedTuple):
    """What a unit did not withdraw in one hour, on an instruction to use its demand-side reserve."""

    unit_id: int
    hour: int
    energy_wh: int


class Pot(NamedTuple):
    """An amount to pass through. It goes by the month's residual factors, unless it brings `weights` by participant."""

    pass_through_id: int
    item: Item
    reference: str
    amount_kurus: int
    debtor_id: int
    weights: Mapping[int, int] | None = None


@dataclass(frozen=True)
class MonthInputs:
    """`loss_bearing` are the units with g = 1. `carried_kurus` is DUY 134's, by participant and correcting run.

    `intraday` may be a matrix, with a row for each trade and the columns of `IntradayTrade`.
    """

    month: date
    rules: Rules
    days: Sequence[Day]
    fee_kurus: int
    prices: Mapping[int, MarketPrices]
    metered: Totals
    holdings: Sequence[Holding] = ()
    loss_bearing: frozenset[int] = frozenset()
    day_ahead: Sequence[DayAheadDay] = ()
    congestion_kurus: int = 0
    contracts: Sequence[Contract] = ()
    intraday: Sequence[IntradayTrade] | Series = ()
    acceptances: Sequence[Acceptance] = ()
    carried_kurus: Mapping[int, Mapping[int, int]] = field(default_factory=dict)
    pots: Sequence[Pot] = ()
    reductions: Sequence[Reduction] = ()
    planned: Sequence[Planned] = ()
