"""The deadline and limits of contract notification."""

from datetime import date, time

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

_DAY_AHEAD_MARKET = date(2011, 12, 1)
_NEW_TIMETABLE = date(2016, 10, 30)

GATE_TIME = Parameter(
    "bilateral.gate_time",
    msg("Bilateral contracts: gate on the day before delivery"),
    "",
    [
        Since(ALWAYS, time(11, 30), "DUY provisional 5(2)"),
        Since(_DAY_AHEAD_MARKET, time(16), "DUY 88(1)"),
        Since(_NEW_TIMETABLE, time(17), "Market overview 3.4.1"),
    ],
)
SELLER_LEAD = Parameter(
    "bilateral.seller_lead",
    msg("Bilateral contracts: how much earlier the gate closes for the seller"),
    "minutes",
    [Since(ALWAYS, 60, "DUY provisional 5(2)"), Since(_DAY_AHEAD_MARKET, 0, "DUY 88(1)")],
    bounds=(0, 600),
)
MAX_DAYS_AHEAD = Parameter(
    "bilateral.max_days_ahead",
    msg("Bilateral contracts: furthest delivery day (0 for no limit)"),
    "days",
    [Since(ALWAYS, 0, "DUY 88(4)"), Since(_NEW_TIMETABLE, 60, "Market overview 3.4.1")],
    bounds=(0, 366),
)
MAX_LOTS = Parameter(
    "bilateral.max_lots",
    msg("Bilateral contracts: largest volume in an hour"),
    "lots",
    [Since(ALWAYS, 1_000_000, "MMS")],
    bounds=(1, 10_000_000),
)
