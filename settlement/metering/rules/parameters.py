"""The limits and deadlines of metering."""

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

READING_DAYS = Parameter(
    "metering.reading_days",
    msg("Period for readings after the month"),
    "days",
    [Since(ALWAYS, 4, "DUY 81(5)")],
    bounds=(1, 27),
)
CORRECTION_DAYS = Parameter(
    "metering.correction_days",
    msg("Period for corrected readings after the month"),
    "days",
    [Since(ALWAYS, 10, "DUY 82(4)")],
    bounds=(1, 27),
)
SUBSTITUTION_MONTHS = Parameter(
    "metering.substitution_months",
    msg("How far back a missing reading is looked for"),
    "months",
    [Since(ALWAYS, 12, "DUY 81(5); the limit is ours")],
    bounds=(1, 36),
)
MAX_READING_KWH = Parameter(
    "metering.max_reading_kwh",
    msg("Largest reading of a meter in an hour"),
    "kWh",
    [Since(ALWAYS, 20_000_000, "DUY 81(2); the limit is ours")],
    bounds=(1, 100_000_000),
)
