"""The rates, minimums and periods of default."""

from datetime import time
from decimal import Decimal

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

MONTHLY_PERCENT = Parameter(
    "defaults.monthly_percent",
    msg("Default interest a month"),
    "%",
    [Since(ALWAYS, Decimal(0), "Law 6183, article 51; the market operator enters it")],
    bounds=(Decimal(0), Decimal(100)),
)
REDUCED_PERCENT = Parameter(
    "defaults.reduced_percent",
    msg("Part of the interest rate for an advance paid late on its due day"),
    "%",
    [Since(ALWAYS, Decimal(50), "DUY 132/D(3)")],
    bounds=(Decimal(0), Decimal(100)),
)
REDUCED_MINUTES = Parameter(
    "defaults.reduced_minutes",
    msg("Time after an advance's deadline in which the reduced rate holds"),
    "minutes",
    [Since(ALWAYS, 120, "DUY 132/D(3): 15:00–17:00")],
    bounds=(0, 540),
)
MINIMUM_BASE = Parameter(
    "defaults.minimum_base",
    msg("Smallest overdue amount that bears interest"),
    "kuruş",
    [Since(ALWAYS, 5_000, "DUY provisional 18")],
    bounds=(0, 100_000_000),
)
MINIMUM_INTEREST = Parameter(
    "defaults.minimum_interest",
    msg("Smallest default interest"),
    "kuruş",
    [Since(ALWAYS, 500, "DUY provisional 18")],
    bounds=(0, 100_000_000),
)
REMEDY_DAYS = Parameter(
    "defaults.remedy_days",
    msg("Period in which a default must be remedied"),
    "working days",
    [Since(ALWAYS, 5, "DUY 132/E(4)")],
    bounds=(1, 60),
)
CATCH_UP_MINUTES = Parameter(
    "defaults.catch_up_minutes",
    msg("Time in which the bank reports its receipts after the timetable has stood still"),
    "minutes",
    [Since(ALWAYS, 60, "Our ruling, after DUY 132/D(9)")],
    bounds=(5, 240),
)
MORNING_REVIEW = Parameter(
    "defaults.morning_review",
    msg("Review of defaults, after collateral is due"),
    "",
    [Since(ALWAYS, time(11, 5), "DUY 132/E(3); the minute is ours")],
)
AFTERNOON_REVIEW = Parameter(
    "defaults.afternoon_review",
    msg("Review of defaults, after advances are due"),
    "",
    [Since(ALWAYS, time(15, 5), "DUY 132/D(1); the minute is ours")],
)
