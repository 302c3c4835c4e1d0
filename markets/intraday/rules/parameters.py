"""The hours and limits of the intraday market."""

from datetime import date, time
from decimal import Decimal

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

ARTICLE = "Market overview 3.4.3"

IN_OPERATION = Parameter(
    "intraday.in_operation",
    msg("Intraday market: in operation"),
    "",
    [Since(ALWAYS, False, ARTICLE), Since(date(2015, 7, 1), True, ARTICLE)],
)
OPENING_TIME = Parameter(
    "intraday.opening_time",
    msg("Intraday market: opening on the day before delivery"),
    "",
    [Since(ALWAYS, time(18), ARTICLE)],
    bounds=(time(0), time(19)),
)
GATE_MINUTES = Parameter(
    "intraday.gate_minutes",
    msg("Intraday market: gate before delivery"),
    "minutes",
    [Since(ALWAYS, 90, ARTICLE)],
    bounds=(0, 240),
)
CAP_FACTOR = Parameter(
    "intraday.cap_factor",
    msg("Intraday market: highest price as a multiple of the maximum price limit"),
    "",
    [Since(ALWAYS, Decimal("1.03"), "MMS")],
    bounds=(Decimal(1), Decimal(10)),
)
MAX_LOTS = Parameter(
    "intraday.max_lots",
    msg("Intraday market: largest order"),
    "lots",
    [Since(ALWAYS, 1_000_000, "MMS")],
    bounds=(1, 10_000_000),
)
MAX_BLOCK_HOURS = Parameter(
    "intraday.max_block_hours",
    msg("Intraday market: longest block"),
    "hours",
    [Since(ALWAYS, 24, "Market overview 3.4.3.1")],
    bounds=(1, 25),
)
MAX_SLICES = Parameter(
    "intraday.max_slices",
    msg("Intraday market: most slices of an iceberg order"),
    "",
    [Since(ALWAYS, 100, "MMS")],
    bounds=(1, 1000),
)
OBJECTION_MINUTES = Parameter(
    "intraday.objection_minutes",
    msg("Intraday market: time to object to a trade"),
    "minutes",
    [Since(ALWAYS, 30, "MMS")],
    bounds=(1, 1440),
)
DECISION_MINUTES = Parameter(
    "intraday.decision_minutes",
    msg("Intraday market: time to decide an objection"),
    "minutes",
    [Since(ALWAYS, 30, "MMS")],
    bounds=(1, 1440),
)
