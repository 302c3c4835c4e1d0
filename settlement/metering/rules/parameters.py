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
DEVIATION_PERCENT = Parameter(
    "metering.deviation_percent",
    msg("Tolerated deviation from schedule and instructions, as a share of the expected energy"),
    "%",
    [Since(ALWAYS, 10, "DUY 69(5); the tolerance is ours")],
    bounds=(0, 100),
)
DEVIATION_KWH = Parameter(
    "metering.deviation_kwh",
    msg("Deviation from schedule and instructions that is always tolerated in an hour"),
    "kWh",
    [Since(ALWAYS, 1000, "DUY 69(5); the tolerance is ours")],
    bounds=(0, 1_000_000),
)
MAX_TOTAL_KWH = Parameter(
    "metering.max_total_kwh",
    msg("Largest total of a profiled meter in a month"),
    "kWh",
    [Since(ALWAYS, 10_000_000, "DUY 83; the limit is ours")],
    bounds=(1, 100_000_000),
)
