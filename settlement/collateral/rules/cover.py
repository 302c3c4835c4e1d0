"""Whether what a participant holds meets what is required of it, and what may leave (DUY 128(1), 131, 132/D)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import ceil, floor

from mms.core.quantities import lira, rounded
from mms.core.text import Message, msg
from settlement.collateral.rules.assets import Asset, Rate, unit_price, unit_value
from settlement.collateral.rules.requirements import Requirement

TAKING_ORDER = (
    *(Asset.CASH_TRY, Asset.CASH_USD, Asset.CASH_EUR, Asset.BOND_TRY),
    *(Asset.LETTER_TRY, Asset.LETTER_USD, Asset.LETTER_EUR),
)


@dataclass(frozen=True)
class Cover:
    """`holdings` are in hundredths of each asset's own currency."""

    requirement: Requirement
    holdings: Mapping[Asset, int]
    rates_e8: Mapping[Rate, int]

    def value_of(self, asset: Asset) -> int:
        return rounded(self.holdings.get(asset, 0) * unit_value(asset, self.rates_e8))

    @property
    def required_kurus(self) -> int:
        return self.requirement.total_kurus

    @property
    def cash_floor_kurus(self) -> int:
        return self.requirement.cash_floor_kurus

    @property
    def cash_kurus(self) -> int:
        return self.holdings.get(Asset.CASH_TRY, 0)

    @cached_property
    def value_kurus(self) -> int:
        return sum(map(self.value_of, self.holdings))

    @property
    def uncounted_letters_kurus(self) -> int:
        letters = sum(self.value_of(asset) for asset in self.holdings if asset.is_letter)
        return max(0, letters - self.requirement.letter_limit_kurus)

    @cached_property
    def counted_kurus(self) -> int:
        return self.value_kurus - self.uncounted_letters_kurus

    @property
    def cash_shortfall_kurus(self) -> int:
        return max(0, self.cash_floor_kurus - self.cash_kurus)

    @cached_property
    def shortfall_kurus(self) -> int:
        """The least lira cash that would meet both the total and the cash floor."""
        return max(self.required_kurus - self.counted_kurus, self.cash_shortfall_kurus)

    @property
    def is_short(self) -> bool:
        return self.shortfall_kurus > 0

    @property
    def excess_cash_kurus(self) -> int:
        return self.free_cents(Asset.CASH_TRY)

    def free_cents(self, asset: Asset) -> int:
        """How much of one asset could leave without making the participant short. Nothing, while it is short."""
        if self.is_short:
            return 0
        held, room = self.holdings.get(asset, 0), self.counted_kurus - self.required_kurus
        if asset is Asset.CASH_TRY:
            return min(room, held - self.cash_floor_kurus)
        must_stay = self.value_of(asset) - room - (self.uncounted_letters_kurus if asset.is_letter else 0)
        return held if must_stay <= 0 else max(0, held - ceil(must_stay / unit_value(asset, self.rates_e8)))

    def taking(self, debt_kurus: int) -> tuple[dict[Asset, int], int]:
        """What to take for a debt, the most liquid first, and the kuruş that it pays.

        The last cent of a currency is taken whole, so that no debt stays open for want of a fraction of it.
        """
        taken, left = {}, debt_kurus
        for asset in TAKING_ORDER:
            price, held = unit_price(asset, self.rates_e8), self.holdings.get(asset, 0)
            if left > 0 and floor(held * price):
                taken[asset] = min(held, ceil(left / price))
                left -= min(left, floor(taken[asset] * price))
        return taken, debt_kurus - left

    def why_short(self) -> Message:
        figures = {
            "shortfall": lira(self.shortfall_kurus),
            "required": lira(self.required_kurus),
            "counted": lira(self.counted_kurus),
        }
        if not self.cash_shortfall_kurus:
            return msg("Collateral is short by {shortfall}: {required} is required, and {counted} counts.", **figures)
        return msg(
            "Collateral is short by {shortfall}: {required} is required, and {counted} counts. "
            "At least {floor} must be lira cash, of which {cash} is missing.",
            floor=lira(self.cash_floor_kurus),
            cash=lira(self.cash_shortfall_kurus),
            **figures,
        )
