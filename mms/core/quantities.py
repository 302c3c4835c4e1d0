"""Exact quantities: money and prices in kuruş, traded volume in lots, energy in Wh, factors in 10⁻⁸."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from mms.core import text

KURUS_PER_LIRA = 100
LOTS_PER_MWH = 10
WH_PER_KWH = 1_000
WH_PER_MWH = 1_000_000
WH_PER_LOT = WH_PER_MWH // LOTS_PER_MWH
FACTOR_PLACES = 8
FACTOR_ONE = 100_000_000

_TURKISH_MARKS = str.maketrans(",.", ".,")


def divide(numerator: int, denominator: int) -> int:
    """The quotient, rounded half away from zero: the one rounding of this market."""
    size = (2 * abs(numerator) + abs(denominator)) // (2 * abs(denominator))
    return size if (numerator < 0) == (denominator < 0) else -size


def rounded(value: Fraction | Decimal | int) -> int:
    """The nearest whole number, half away from zero."""
    return divide(*value.as_integer_ratio())


def share(pot: int, weights: Sequence[int] | Sequence[Fraction]) -> list[int]:
    """Share a pot by largest remainder, so that the shares add up to it exactly. Ties go to the earlier one."""
    if pot == 0:
        return [0] * len(weights)
    total = sum(weights)
    if total <= 0:
        raise ValueError("A pot cannot be shared by weights that add up to nothing.")
    parts = [divmod(abs(pot) * weight, total) for weight in weights]
    shares = [int(whole) for whole, _ in parts]
    for index in sorted(range(len(parts)), key=lambda i: -parts[i][1])[: abs(pot) - sum(shares)]:
        shares[index] += 1
    return shares if pot > 0 else [-size for size in shares]


def to_decimal(units: int, places: int) -> Decimal:
    """`to_decimal(12345, 2)` is 123.45."""
    return Decimal(f"{int(units)}E-{places}")


def to_units(value: Decimal, places: int) -> int:
    """`to_units(Decimal("123.45"), 2)` is 12345. A finer value is an error, never rounded silently."""
    units = Fraction(value) * 10**places
    if units.denominator != 1:
        raise ValueError(f"{value} has more than {places} decimal places.")
    return int(units)


def number(value: Decimal | int) -> str:
    """A number as the reader writes it: 1,234.50 in English and 1.234,50 in Turkish."""
    english = f"{Decimal(value):,f}"
    return english.translate(_TURKISH_MARKS) if text.language() == "tr" else english


@dataclass(frozen=True)
class Figure:
    """A number with its unit, for a message or a page."""

    value: Decimal
    unit: str = ""

    def __str__(self) -> str:
        return f"{number(self.value)} {self.unit}".rstrip()


def lira(kurus: int) -> Figure:
    return Figure(to_decimal(kurus, 2), "TL")


def price(kurus: int) -> Figure:
    return Figure(to_decimal(kurus, 2), "TL/MWh")


def energy(wh: int) -> Figure:
    """In MWh: to the kWh, or to the Wh where that would hide something."""
    return Figure(to_decimal(wh // WH_PER_KWH, 3) if wh % WH_PER_KWH == 0 else to_decimal(wh, 6), "MWh")


def volume(lots: int) -> Figure:
    return Figure(to_decimal(lots, 1), "MWh")


def factor(units: int) -> Figure:
    return Figure(to_decimal(units, FACTOR_PLACES))
