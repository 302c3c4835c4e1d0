"""The deadline and limits of contract notification."""

from datetime import date, time

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

_NEW_TIMETABLE = date(2016, 10, 30)

GATE_TIME = Parameter(
    "bilateral.gate_time",
    msg("Bilateral contracts: gate on the day before delivery"),
    "",
    [Since(ALWAYS, time(16), "DUY 88(1)"), Since(_NEW_TIMETABLE, time(17), "Overview 3.4.1")],
)
MAX_DAYS_AHEAD = Parameter(
    "bilateral.max_days_ahead",
    msg("Bilateral contracts: furthest delivery day (0 for no limit)"),
    "days",
    [Since(ALWAYS, 0, "DUY 88(4)"), Since(_NEW_TIMETABLE, 60, "Overview 3.4.1")],
    bounds=(0, 366),
)
MAX_LOTS = Parameter(
    "bilateral.max_lots",
    msg("Bilateral contracts: largest volume in an hour"),
    "lots",
    [Since(ALWAYS, 1_000_000, "MMS")],
    bounds=(1, 10_000_000),
)
