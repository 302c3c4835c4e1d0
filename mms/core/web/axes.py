"""A chart's axes: round tick values, and where a value lies between them."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from mms.core import quantities

_STEPS_WANTED = 5


@dataclass(frozen=True)
class Axis:
    low: Decimal
    high: Decimal
    step: Decimal

    @classmethod
    def over(cls, values: Iterable[Decimal], *, from_zero: bool = False) -> "Axis":
        """The shortest axis in steps of 1, 2 or 5 times a power of ten that holds all the values."""
        known = [*values, *([Decimal(0)] if from_zero else [])] or [Decimal(0)]
        low, high = min(known), max(known)
        if low == high:
            low, high = (min(low, Decimal(0)), max(high, Decimal(0))) if low else (low, Decimal(1))
        rough = (high - low) / _STEPS_WANTED
        power = Decimal(1).scaleb(rough.adjusted())
        step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough).normalize()
        first, last = (low / step).to_integral_value("ROUND_FLOOR"), (high / step).to_integral_value("ROUND_CEILING")
        return cls(first * step, last * step, step)

    def percent(self, value: Decimal) -> float:
        """How far along the axis a value lies."""
        return float((value - self.low) / (self.high - self.low)) * 100

    def ticks(self) -> list[tuple[float, str]]:
        values = (self.low + n * self.step for n in range(int((self.high - self.low) / self.step) + 1))
        return [(self.percent(value), quantities.number(value or 0)) for value in values]
