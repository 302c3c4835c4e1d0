"""What is accepted as collateral (DUY 126(1))."""

from enum import StrEnum

from mms.core.quantities import Figure, to_decimal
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

    def figure(self, cents: int) -> Figure:
        """An amount in hundredths of this asset's own currency, as people read it."""
        return Figure(to_decimal(cents, 2), "TL" if self.currency == "TRY" else self.currency)


_LABELS = {
    Asset.CASH_TRY: msg("Cash in Turkish lira"),
    Asset.CASH_USD: msg("Cash in US dollars"),
    Asset.CASH_EUR: msg("Cash in euros"),
    Asset.LETTER_TRY: msg("Letter of guarantee in Turkish lira"),
    Asset.LETTER_USD: msg("Letter of guarantee in US dollars"),
    Asset.LETTER_EUR: msg("Letter of guarantee in euros"),
    Asset.BOND_TRY: msg("Government bonds (DİBS), face value"),
}
