"""Whether a unit gave the frequency control that it owed (ASR 29), and what excuses it (ASR 30, 31)."""

from collections.abc import Mapping
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from markets.ancillary.rules.parameters.monitoring import FAULT_ALLOWANCE, FULL_RESPONSE, TIME_OUTSIDE, TOLERANCE
from markets.ancillary.rules.recordings import MISSING, SECONDS_PER_HOUR, Channel, Samples, Source
from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_KWH, divide
from mms.core.text import Message, msg

NOMINAL_MILLIHERTZ = 50_000
AGC_SECONDS = 4


class Outcome(StrEnum):
    PROVIDED = "provided"
    OUTSIDE_BAND = "outside_band"
    NO_DATA = "no_data"
    NO_UNIT = "no_unit"
    OFFERED = "offered_in_balancing"
    FAULT = "notified_fault"
    EMERGENCY = "emergency_instruction"

    @property
    def label(self) -> Message:
        return _OUTCOME_LABELS[self]

    @property
    def is_breach(self) -> bool:
        """Not provided, and not excused."""
        return self not in (Outcome.PROVIDED, Outcome.FAULT, Outcome.EMERGENCY)


_OUTCOME_LABELS = {
    Outcome.PROVIDED: msg("Provided"),
    Outcome.OUTSIDE_BAND: msg("Outside the band"),
    Outcome.NO_DATA: msg("No data"),
    Outcome.NO_UNIT: msg("No unit stood ready"),
    Outcome.OFFERED: msg("Also offered for balancing"),
    Outcome.FAULT: msg("Notified fault"),
    Outcome.EMERGENCY: msg("Emergency instruction"),
}


class Reserves(NamedTuple):
    """What one unit holds in one hour."""

    primary_kw: int = 0
    secondary_kw: int = 0

    @property
    def banded_kw(self) -> int:
        """The reserve that sets the tolerance: the secondary one, where there is one (ASR 29(3)–(5))."""
        return self.secondary_kw or self.primary_kw


class Reading(NamedTuple):
    """What one hour's samples show. Seconds without data are among those outside the band."""

    missing_seconds: int
    outside_seconds: int
    response_wh: int


class Trace(NamedTuple):
    """An hour by the second. Powers are in kW times `scale`, which keeps them whole."""

    expected: NDArray[np.int64]
    tolerance: int
    scale: int
    known: NDArray[np.bool_]
    inside: NDArray[np.bool_]


def trace(hour: Samples, reserves: Reserves, rules: Rules) -> Trace:
    """The set point less the primary reserve × the deviation / 200 mHz, up to that reserve; ±10% of the reserve."""
    frequency, set_point, output = hour[: Channel.MAXC].astype(np.int64)
    known = (set_point != MISSING) & (output != MISSING) & ((frequency != MISSING) | (reserves.primary_kw == 0))
    full = rules[FULL_RESPONSE]
    deviation = np.clip(frequency - NOMINAL_MILLIHERTZ, -full, full)
    expected = 100 * (set_point * full - reserves.primary_kw * deviation)
    tolerance, scale = reserves.banded_kw * rules[TOLERANCE] * full, 100 * full
    return Trace(expected, tolerance, scale, known, known & (np.abs(output * scale - expected) <= tolerance))


def read(hour: Samples, reserves: Reserves, rules: Rules) -> Reading:
    traced = trace(hour, reserves, rules)
    response_wh = _response_wh(hour, traced.inside) if reserves.secondary_kw else 0
    return Reading(int((~traced.known).sum()), int((~traced.inside).sum()), response_wh)


def _response_wh(hour: Samples, inside: NDArray[np.bool_]) -> int:
    """ASR 28(5): over the 4-second signals, the sum of (Pgen − the middle of MAXC and MINC) × Ksfk / 900."""
    output, maxc, minc = hour[Channel.OUTPUT :, ::AGC_SECONDS].astype(np.int64)
    counted = inside[::AGC_SECONDS] & (maxc != MISSING) & (minc != MISSING)
    doubled_kw = int((2 * output - maxc - minc)[counted].sum())
    return divide(doubled_kw * WH_PER_KWH, 2 * SECONDS_PER_HOUR // AGC_SECONDS)


def allowed_seconds(rules: Rules) -> int:
    return SECONDS_PER_HOUR * rules[TIME_OUTSIDE] // 100


def believed(readings: Mapping[Source, Reading], rules: Rules) -> Source | None:
    """ASR 29(1): the system operator's data, unless its gaps alone would fail the hour; then the fuller one."""
    present = [s for s in Source if s in readings and readings[s].missing_seconds < SECONDS_PER_HOUR]
    return min(present, key=lambda s: max(readings[s].missing_seconds, allowed_seconds(rules)), default=None)


def outcome(
    reading: Reading | None, rules: Rules, *, has_unit: bool, offered: bool, in_fault: bool, in_emergency: bool
) -> Outcome:
    """KS is 1 only for `PROVIDED`. `in_emergency` is for primary control alone (ASR 30(1))."""
    if not has_unit:
        return Outcome.NO_UNIT
    if offered:
        return Outcome.OFFERED
    if in_fault:
        return Outcome.FAULT
    if reading is not None and reading.outside_seconds <= allowed_seconds(rules):
        return Outcome.PROVIDED
    if in_emergency:
        return Outcome.EMERGENCY
    return Outcome.NO_DATA if reading is None else Outcome.OUTSIDE_BAND


def allowance_end(occurred_at: datetime, rules: Rules) -> datetime:
    """ASR 30(2), 31(2): the hour of the fault and the next four."""
    return calendar.hour_start(*calendar.hour_of(occurred_at)) + (1 + rules[FAULT_ALLOWANCE]) * calendar.HOUR


def hours_touched(start: datetime, end: datetime) -> list[datetime]:
    """The starts of the hours in which a period has any part."""
    first = calendar.hour_start(*calendar.hour_of(start))
    return [first + n * calendar.HOUR for n in range(-((first - end) // calendar.HOUR))] if start < end else []
