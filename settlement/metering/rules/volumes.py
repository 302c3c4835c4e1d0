"""From meters' readings to units' settlement volumes and the loss factor (DUY 84–86). All energy is in Wh."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mms.core.quantities import FACTOR_ONE, divide
from settlement.metering.rules.series import MISSING, Mask, Series, missing, scale, zeros


class Placement(NamedTuple):
    """A meter in a configuration during the month's hours [first, end). Without a unit, the transmission one."""

    meter_id: int
    unit_id: int | None
    sign: int
    transformer_loss_e8: int
    line_loss_e8: int
    first: int
    end: int

    @property
    def kept_e8(self) -> int:
        """(1 − TKK) × (1 − HKK), to 8 places like any loss factor."""
        return max(1, divide((FACTOR_ONE - self.transformer_loss_e8) * (FACTOR_ONE - self.line_loss_e8), FACTOR_ONE))


class Share(NamedTuple):
    """A participant's part of an interconnection during the month's hours [first, end)."""

    participant_id: int
    share_e8: int
    first: int
    end: int


@dataclass
class Flows:
    """Supply and withdrawal by hour, and the hours in which a substituted value took part."""

    supply_wh: Series
    withdrawal_wh: Series
    substituted: Mask

    @classmethod
    def none(cls, hours: int) -> "Flows":
        return cls(zeros(hours), zeros(hours), np.zeros(hours, dtype=bool))

    @classmethod
    def unread(cls, hours: int) -> "Flows":
        return cls(missing(hours), missing(hours), np.zeros(hours, dtype=bool))

    @property
    def gaps(self) -> Mask:
        return np.equal(self.supply_wh, MISSING)

    def add(self, other: "Flows") -> None:
        self.supply_wh += other.supply_wh
        self.withdrawal_wh += other.withdrawal_wh
        self.substituted |= other.substituted

    def fill(self, supply_wh: Series, withdrawal_wh: Series, *, substitute: bool) -> None:
        """Take these values for the hours that have none yet."""
        taken = self.gaps & (supply_wh != MISSING)
        self.supply_wh[taken], self.withdrawal_wh[taken] = supply_wh[taken], withdrawal_wh[taken]
        self.substituted[taken] = substitute


@dataclass
class Totals:
    """İSVM and İSÇM of each unit and of the transmission configuration. Meters can be added in any order."""

    hours: int
    units: dict[int, Flows] = field(default_factory=dict)
    shares: dict[int, list[Share]] = field(default_factory=dict)
    grid: Flows = field(init=False)

    def __post_init__(self) -> None:
        self.grid = Flows.none(self.hours)

    def add(self, placements: Sequence[Placement], meters: Mapping[int, Flows]) -> None:
        """DUY 85: losses shrink a meter's supply and swell its withdrawal; each is rounded to the Wh."""
        for placement in placements:
            if placement.unit_id is not None and placement.unit_id not in self.units:
                self.units[placement.unit_id] = Flows.none(self.hours)
            total = self.grid if placement.unit_id is None else self.units[placement.unit_id]
            meter, hours, kept = meters[placement.meter_id], slice(placement.first, placement.end), placement.kept_e8
            supply, withdrawal = meter.supply_wh[hours], meter.withdrawal_wh[hours]
            if kept != FACTOR_ONE:
                supply, withdrawal = scale(supply, kept, FACTOR_ONE), scale(withdrawal, FACTOR_ONE, kept)
            total.supply_wh[hours] += placement.sign * supply
            total.withdrawal_wh[hours] += placement.sign * withdrawal
            total.substituted[hours] |= meter.substituted[hours]

    def merge(self, other: "Totals") -> None:
        self.grid.add(other.grid)
        for unit_id, flows in other.units.items():
            if unit_id in self.units:
                self.units[unit_id].add(flows)
            else:
                self.units[unit_id] = flows

    def parts(self, unit_id: int, holder_id: int) -> dict[int, Flows]:
        """A unit's volumes by participant. DUY 21(4): what is not shared out stays with its holder.

        The running sum of the shares is rounded, so the parts add up to the whole in every hour.
        """
        if (whole := self.units.get(unit_id)) is None:
            return {}
        if not (shares := self.shares.get(unit_id)):
            return {holder_id: whole}
        parts, given_e8 = dict[int, Flows](), zeros(self.hours)
        for share in [*sorted(shares), None]:
            reached_e8 = given_e8.copy() if share else np.full(self.hours, FACTOR_ONE)
            if share:
                reached_e8[share.first : share.end] += share.share_e8
            supply, withdrawal = (
                scale(wh, reached_e8, FACTOR_ONE) - scale(wh, given_e8, FACTOR_ONE)
                for wh in (whole.supply_wh, whole.withdrawal_wh)
            )
            own = parts.setdefault(share.participant_id if share else holder_id, Flows.none(self.hours))
            own.add(Flows(supply, withdrawal, whole.substituted & (reached_e8 != given_e8)))
            given_e8 = reached_e8
        return parts


def needed_hours(placements: Sequence[Placement], hours: int) -> dict[int, Mask]:
    """For each meter, the hours in which it stands in any configuration."""
    needed: dict[int, Mask] = {}
    for placement in placements:
        needed.setdefault(placement.meter_id, np.zeros(hours, dtype=bool))[placement.first : placement.end] = True
    return needed


def loss_factor(grid: Flows) -> Series:
    """İSKK in 10⁻⁸, DUY 86: the share of supply that is not withdrawn; none in an hour without supply."""
    lost = np.where(grid.supply_wh > 0, grid.supply_wh - grid.withdrawal_wh, 0)
    return scale(lost, FACTOR_ONE, np.maximum(grid.supply_wh, 1))


def settlement_supply(supply_wh: Series, loss_factor_e8: Series, *, bears_losses: bool) -> Series:
    """UEVM, DUY 84: İSVM × (1 − İSKK) for generation on the transmission system, otherwise İSVM."""
    return scale(supply_wh, FACTOR_ONE - loss_factor_e8, FACTOR_ONE) if bears_losses else supply_wh
