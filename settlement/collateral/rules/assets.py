"""What is accepted as collateral, and what it is worth in lira (DUY 126)."""

from collections.abc import Mapping
from enum import StrEnum
from fractions import Fraction

from mms.core.quantities import FACTOR_ONE, Figure, to_decimal
from mms.core.text import Message, msg


class Asset(StrEnum):
    """A letter is a bank's letter of guarantee without a time limit, on its own or a foreign bank's credit."""

    CASH_TRY = "cash_try"
    CASH_USD = "cash_usd"
    CASH_EUR = "cash_eur"
    LETTER_TRY = "letter_try"
    LETTER_USD = "letter_usd"
    LETTER_EUR = "letter_eur"
    BOND_TRY = "bond_try"

    @property
    def label(self) -> Message:
        return _LABELS[self]

    @property
    def currency(self) -> str:
        return self.value[-3:].upper()

    @property
    def is_cash(self) -> bool:
        return self.value.startswith("cash")

    @property
    def is_letter(self) -> bool:
        return self.value.startswith("letter")

    def figure(self, cents: int) -> Figure:
        """An amount in hundredths of this asset's own currency, as people read it."""
        return Figure(to_decimal(cents, 2), "TL" if self.currency == "TRY" else self.currency)


class Rate(StrEnum):
    """What the market operator enters to value the assets: prices (DUY 126(2)) and coefficients (126(5))."""

    USD = "usd"
    EUR = "eur"
    BOND = "bond"
    CASH_USD_COEFFICIENT = "cash_usd_coefficient"
    CASH_EUR_COEFFICIENT = "cash_eur_coefficient"
    LETTER_USD_COEFFICIENT = "letter_usd_coefficient"
    LETTER_EUR_COEFFICIENT = "letter_eur_coefficient"
    BOND_COEFFICIENT = "bond_coefficient"

    @property
    def label(self) -> Message:
        return _LABELS[self]

    @property
    def limit(self) -> int:
        return 1 if self.value.endswith("coefficient") else 10_000


class Movement(StrEnum):
    LODGED = "lodged"
    REVERSED = "reversed"
    WITHDRAWN = "withdrawn"
    TAKEN = "taken"

    @property
    def label(self) -> Message:
        return _LABELS[self]


VALUED_BY: dict[Asset, tuple[Rate, ...]] = {
    Asset.CASH_TRY: (),
    Asset.CASH_USD: (Rate.USD, Rate.CASH_USD_COEFFICIENT),
    Asset.CASH_EUR: (Rate.EUR, Rate.CASH_EUR_COEFFICIENT),
    Asset.LETTER_TRY: (),
    Asset.LETTER_USD: (Rate.USD, Rate.LETTER_USD_COEFFICIENT),
    Asset.LETTER_EUR: (Rate.EUR, Rate.LETTER_EUR_COEFFICIENT),
    Asset.BOND_TRY: (Rate.BOND, Rate.BOND_COEFFICIENT),
}


def unit_value(asset: Asset, rates_e8: Mapping[Rate, int]) -> Fraction:
    """What one unit counts for in lira: price × coefficient, and nothing while either is not entered."""
    value = Fraction(1)
    for rate in VALUED_BY[asset]:
        value *= Fraction(rates_e8.get(rate, 0), FACTOR_ONE)
    return value


def unit_price(asset: Asset, rates_e8: Mapping[Rate, int]) -> Fraction:
    """What one unit fetches in lira when it is taken for a debt: its price, without the coefficient."""
    return Fraction(rates_e8.get(VALUED_BY[asset][0], 0), FACTOR_ONE) if VALUED_BY[asset] else Fraction(1)


_LABELS: dict[str, Message] = {
    Rate.USD: msg("US dollar, the central bank's buying rate in TL"),
    Rate.EUR: msg("Euro, the central bank's buying rate in TL"),
    Rate.BOND: msg("Government bonds, indicator price per lira of face value"),
    Rate.CASH_USD_COEFFICIENT: msg("Valuation coefficient of cash in US dollars"),
    Rate.CASH_EUR_COEFFICIENT: msg("Valuation coefficient of cash in euros"),
    Rate.LETTER_USD_COEFFICIENT: msg("Valuation coefficient of letters in US dollars"),
    Rate.LETTER_EUR_COEFFICIENT: msg("Valuation coefficient of letters in euros"),
    Rate.BOND_COEFFICIENT: msg("Valuation coefficient of government bonds"),
    Movement.LODGED: msg("Lodged"),
    Movement.REVERSED: msg("Reversed"),
    Movement.WITHDRAWN: msg("Returned"),
    Movement.TAKEN: msg("Taken for a debt"),
    Asset.CASH_TRY: msg("Cash in Turkish lira"),
    Asset.CASH_USD: msg("Cash in US dollars"),
    Asset.CASH_EUR: msg("Cash in euros"),
    Asset.LETTER_TRY: msg("Letter of guarantee in Turkish lira"),
    Asset.LETTER_USD: msg("Letter of guarantee in US dollars"),
    Asset.LETTER_EUR: msg("Letter of guarantee in euros"),
    Asset.BOND_TRY: msg("Government bonds (DİBS), face value"),
}
