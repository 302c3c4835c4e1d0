"""Reactive power control and synchronous compensation (ASR 39-46)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from markets.ancillary.rules.parameters import grid as parameters
from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_MWH
from mms.core.text import Message, msg

MINUTES_PER_HOUR = 60


class Mode(StrEnum):
    """How a unit is told to work (ASR 42(1))."""

    GENERATOR = "generator"
    REGULATOR = "regulator"
    COMPENSATOR = "compensator"

    @property
    def label(self) -> Message:
        return {
            Mode.GENERATOR: msg("Generator"),
            Mode.REGULATOR: msg("Automatic voltage regulator"),
            Mode.COMPENSATOR: msg("Synchronous compensator"),
        }[self]

    @property
    def unit(self) -> str:
        """A regulator holds a voltage; the others hold a reactive power, positive when over-excited."""
        return "kV" if self is Mode.REGULATOR else "MVAr"


class Breach(StrEnum):
    """What a month's monitoring may warn of."""

    CONTROL = "control"
    COMPENSATION = "compensation"
    RECORDS = "records"

    @property
    def label(self) -> Message:
        return {
            Breach.CONTROL: msg("Hours of reactive power control not provided"),
            Breach.COMPENSATION: msg("Hours of synchronous compensation not provided"),
            Breach.RECORDS: msg("Days without a record"),
        }[self]

    @property
    def rule(self) -> str:
        return {Breach.CONTROL: "ASR 46(4)", Breach.COMPENSATION: "ASR 46(5)", Breach.RECORDS: "ASR 46(6)"}[self]

    def threshold(self, rules: Rules) -> int:
        """The least count that is a breach: 72 hours or more, 10 hours or more, more than 3 days."""
        return {
            Breach.CONTROL: rules[parameters.REACTIVE_WARNING_HOURS],
            Breach.COMPENSATION: rules[parameters.COMPENSATOR_WARNING_HOURS],
            Breach.RECORDS: rules[parameters.TOLERATED_DAYS_WITHOUT_RECORD] + 1,
        }[self]


def is_repetition(*, warned_on: date, month: date, rules: Rules) -> bool:
    """ASR 46(4)-(6): the month begins after the warning, and within a year of it."""
    return warned_on < month <= calendar.add_months(warned_on, rules[parameters.REPETITION_MONTHS])


def is_within_owed_range(*, reactive_kvar: int, capacity_kw: int, rules: Rules) -> bool:
    """ASR 42(2): |Q| ≤ P × tan φ at nominal power. Squared, so that no root is rounded."""
    owed = parameters.OVER_EXCITED_FACTOR if reactive_kvar > 0 else parameters.UNDER_EXCITED_FACTOR
    cosine = Fraction(rules[owed])
    return (reactive_kvar * cosine) ** 2 <= capacity_kw**2 * (1 - cosine**2)


class Band(NamedTuple):
    """What an instruction asks from one minute of a day up to another, in thousandths of its mode's unit."""

    mode: Mode
    first_minute: int
    end_minute: int
    target_e3: int
    tolerance_e3: int


@dataclass
class Tally:
    """The instructed minutes of one hour, as a compensator or otherwise."""

    hour: int
    is_compensation: bool
    instructed: int = 0
    outside: int = 0
    missing: int = 0

    def is_provided(self, rules: Rules) -> bool:
        """ASR 46(2), (3): there are data, and at most 20% of the hour is outside the band or unrecorded."""
        allowed = rules[parameters.REACTIVE_OUTSIDE_SHARE] * MINUTES_PER_HOUR
        return self.missing < self.instructed and self.outside + self.missing <= allowed


def tallies(bands: Iterable[Band], *, volts: Sequence[int | None], kvars: Sequence[int | None]) -> list[Tally]:
    """Hold a day's record, one value a minute, against its instructions. A record may be short or empty."""
    found: dict[tuple[int, bool], Tally] = {}
    for band in bands:
        series = volts if band.mode is Mode.REGULATOR else kvars
        for minute in range(band.first_minute, band.end_minute):
            key = (minute // MINUTES_PER_HOUR, band.mode is Mode.COMPENSATOR)
            tally = found.setdefault(key, Tally(*key))
            tally.instructed += 1
            if (value := series[minute] if minute < len(series) else None) is None:
                tally.missing += 1
            elif abs(value - band.target_e3) > band.tolerance_e3:
                tally.outside += 1
    return [found[key] for key in sorted(found)]


def energy_cost(*, mcp_kurus: int, smp_kurus: int, k: Decimal, withdrawn_wh: int) -> Fraction:
    """One hour of ASR 45(1): max(NPTF, SMF) × (1 + k) × AEEÇM, in exact kuruş."""
    return max(mcp_kurus, smp_kurus) * (1 + Fraction(k)) * Fraction(withdrawn_wh, WH_PER_MWH)


def service_fee(*, cost_kurus: Fraction, usage_fee_kurus: int, rules: Rules) -> Fraction:
    """SKHB, ASR 45(3): the month's energy cost × h + TSKB."""
    return cost_kurus * Fraction(rules[parameters.COMPENSATION_COEFFICIENT]) + usage_fee_kurus
