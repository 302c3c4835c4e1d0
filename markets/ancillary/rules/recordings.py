"""A unit's day of measurements: one row for each channel and one column for each second."""

import zlib
from collections.abc import Mapping, Sequence
from enum import IntEnum, StrEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mms.core.errors import refusal
from mms.core.text import Message, msg

SECONDS_PER_HOUR = 3600
MISSING = -(2**31)
LONGEST_INTERVAL_SECONDS = 4
LOWEST_HZ, HIGHEST_HZ = 40, 60
MOST_MW = 100_000

Samples: TypeAlias = NDArray[np.int32]


class Channel(IntEnum):
    """Frequency is in mHz, the others in kW. Under secondary control the set point is the AGC signal."""

    FREQUENCY = 0
    SET_POINT = 1
    OUTPUT = 2
    MAXC = 3
    MINC = 4


class Source(StrEnum):
    """Who measured, in the order in which they are believed (ASR 29(1))."""

    SYSTEM_OPERATOR = "system_operator"
    UNIT = "unit"

    @property
    def label(self) -> Message:
        return msg("The unit's recorder") if self is Source.UNIT else msg("The system operator's SCADA")


def blank(*, hours: int) -> Samples:
    return np.full((len(Channel), hours * SECONDS_PER_HOUR), MISSING, np.int32)


def lay_out(
    seconds: Sequence[int], values: Mapping[Channel, Sequence[int | None]], *, hours: int, interval_seconds: int
) -> Samples:
    """Put samples at their seconds of the day. Each holds for its interval, or until the next sample or hour."""
    if not 1 <= interval_seconds <= LONGEST_INTERVAL_SECONDS:
        message = msg("Samples must be 1 to {most} seconds apart.", most=LONGEST_INTERVAL_SECONDS)
        raise refusal(message, field="interval_seconds")
    if not seconds:
        raise refusal(msg("There are no samples."))
    at = np.array(seconds)
    if at.min() < 0 or at.max() >= hours * SECONDS_PER_HOUR:
        raise refusal(msg("The samples run past the day's {hours} hours.", hours=hours), second=int(at.max()))
    samples = blank(hours=hours)
    held = [at % SECONDS_PER_HOUR + offset < SECONDS_PER_HOUR for offset in range(interval_seconds)]
    for channel, given in values.items():
        name = channel.name.lower()
        if len(given) != len(at):
            message = msg("This has {count} values for {wanted} samples.", count=len(given), wanted=len(at))
            raise refusal(message, field=name)
        try:
            row = np.fromiter(given, np.int32, len(given))
        except TypeError:  # Only a series with gaps pays for the slow way.
            row = np.array([MISSING if value is None else value for value in given], np.int32)
        for offset in reversed(range(interval_seconds)):
            samples[channel][at[held[offset]] + offset] = row[held[offset]]
    return samples


def hours_given(samples: Samples) -> list[int]:
    by_hour = samples.reshape(len(Channel), -1, SECONDS_PER_HOUR)
    return [int(hour) for hour in np.flatnonzero((by_hour != MISSING).any(axis=(0, 2)))]


def of_hour(samples: Samples, hour: int) -> Samples:
    return samples[:, hour * SECONDS_PER_HOUR : (hour + 1) * SECONDS_PER_HOUR]


def overlaid(earlier: Samples, later: Samples) -> Samples:
    """Each hour that the later samples touch replaces that hour of the earlier ones, whole."""
    merged = earlier.copy()
    for hour in hours_given(later):
        of_hour(merged, hour)[:] = of_hour(later, hour)
    return merged


def pack(samples: Samples) -> bytes:
    """Little-endian 32-bit integers, with all first bytes together, then all second bytes, and so on; deflated."""
    return zlib.compress(samples.astype("<i4").reshape(-1, 1).view(np.uint8).T.tobytes(), 1)


def unpack(packed: bytes | memoryview) -> Samples:
    planes = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(4, -1)
    return planes.T.copy().view("<i4").reshape(len(Channel), -1)
