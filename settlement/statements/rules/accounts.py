"""What a run's stages write into: each participant's lines, and its terms of the imbalance."""

from dataclasses import dataclass, field, fields
from datetime import date

from mms.core import calendar
from settlement.metering.rules.series import Series, zeros
from settlement.statements.rules.items import Item, Period

Working = dict[str, int | str]

_SAFE = 2**53
"""A month's hours of this size still add up within 64 bits."""


def total(values: Series) -> int:
    """The sum of a month's series, which never overflows."""
    return int(values.sum()) if abs(values).max(initial=0) < _SAFE else sum(values.tolist())


@dataclass
class Entries:
    """One line's series. `workings` has, by index in them, the other numbers that the formula took."""

    amounts_kurus: Series
    volumes_wh: Series
    workings: dict[int, list[Working]] = field(default_factory=dict)

    @property
    def amount_kurus(self) -> int:
        return total(self.amounts_kurus)

    @property
    def volume_wh(self) -> int:
        return total(self.volumes_wh)

    def note(self, index: int, **numbers: int | str) -> None:
        self.workings.setdefault(index, []).append(numbers)


@dataclass
class Terms:
    """The terms of DUY 111 by hour. Energy that the participant gains is positive, so they add up."""

    supply_wh: Series
    withdrawal_wh: Series
    contracts_wh: Series
    day_ahead_wh: Series
    intraday_wh: Series
    regulation_wh: Series
    demand_reserve_wh: Series

    @property
    def imbalance_wh(self) -> Series:
        """EDM, DUY 111."""
        metered = self.supply_wh + self.withdrawal_wh
        traded = self.contracts_wh + self.day_ahead_wh + self.intraday_wh
        return metered + traded + self.regulation_wh + self.demand_reserve_wh


TERMS = tuple(term.name for term in fields(Terms))


class Accounts:
    """`lines` go by participant, item and zone (None for a market-wide item); `terms` by participant and zone."""

    def __init__(self, month: date) -> None:
        self.hours = calendar.hours_in_month(month)
        self._lengths = {Period.HOUR: self.hours, Period.DAY: len(calendar.days_of_month(month)), Period.MONTH: 1}
        self.lines: dict[tuple[int, Item, int | None], Entries] = {}
        self.terms: dict[tuple[int, int], Terms] = {}

    def line(self, participant_id: int, item: Item, zone_id: int | None = None) -> Entries:
        key = (participant_id, item, zone_id)
        if key not in self.lines:
            self.lines[key] = Entries(zeros(self._lengths[item.period]), zeros(self._lengths[item.period]))
        return self.lines[key]

    def terms_of(self, participant_id: int, zone_id: int) -> Terms:
        if (participant_id, zone_id) not in self.terms:
            self.terms[participant_id, zone_id] = Terms(*(zeros(self.hours) for _ in TERMS))
        return self.terms[participant_id, zone_id]

    def total_kurus(self, *items: Item) -> int:
        return sum(entries.amount_kurus for (_, item, _), entries in self.lines.items() if item in items)
