"""The day-ahead market's deadlines and its limits on orders."""

from datetime import date, time

from mms.core.parameters import ALWAYS, Parameter, Rules, Since
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM, Mechanism
from mms.core.text import Message, msg

_DAP = date(2016, 6, 1)
_LATER_TIMETABLE = date(2016, 10, 30)
# DUY limits no order's size. This only keeps the auction's arithmetic in range.
_ANY_VOLUME = Since(ALWAYS, 10**6, "DUY 57(4)(b)")


def market_runs(rules: Rules) -> bool:
    """Whether the day belongs to the day-ahead market, and not to day-ahead planning."""
    return rules[DAY_AHEAD_MECHANISM] is Mechanism.MARKET


def _deadline(key: str, title: Message, before: time, article: str, after: time) -> Parameter[time]:
    history = [Since(ALWAYS, before, article), Since(_LATER_TIMETABLE, after, "Market overview 3.4.2.1")]
    return Parameter(f"dayahead.{key}", title, "", history)


def _limit(key: str, title: Message, unit: str, *history: Since[int], least: int = 1, most: int) -> Parameter[int]:
    return Parameter(f"dayahead.{key}", title, unit, history, bounds=(least, most))


TRADE_LIMITS = Parameter(
    "dayahead.trade_limits", msg("Deadline for trade limits between zones"), "", [Since(ALWAYS, time(9, 30), "DUY 52")]
)
GATE = _deadline("gate", msg("Day-ahead gate closure"), time(11, 30), "DUY 50(1)(b)", time(12, 30))
CHECK = _deadline("check", msg("End of the day-ahead order checks"), time(12), "DUY 57(4)", time(13))
RESULTS = _deadline("results", msg("Day-ahead results"), time(13), "DUY 63(2)", time(13, 30))
OBJECTIONS = _deadline("objections", msg("End of day-ahead objections"), time(13, 30), "DUY 63(3)", time(13, 50))
FINAL = _deadline("final", msg("Final day-ahead prices"), time(14), "DUY 50(1)(d)", time(14))

DAYS_AHEAD = _limit(
    "days_ahead", msg("Day-ahead orders are taken from"), "days ahead", Since(ALWAYS, 5, "DUY 57(1)"), most=60
)
LATE_OBJECTION_MINUTES = _limit(
    "late_objection_minutes",
    msg("Time to object to a delayed confirmation, and to decide"),
    "minutes",
    Since(ALWAYS, 30, "DUY 63(3)"),
    most=240,
)
GRACE_MINUTES = _limit(
    "grace_minutes",
    msg("Confirmations count as delayed after"),
    "minutes",
    Since(ALWAYS, 5, "Market operator"),
    most=60,
)
TIME_LIMIT = _limit(
    "time_limit", msg("Time limit of the auction's search"), "seconds", Since(ALWAYS, 300, "Market operator"), most=1500
)

IN_TURN = Parameter(
    "dayahead.in_turn",
    msg("Block and flexible orders are evaluated in turn, and blocks trade at one price"),
    "",
    [Since(ALWAYS, True, "DUY 61, 62, 94, 96"), Since(_DAP, False, "DAP 10–13")],
)

LOT_STEP = _limit(
    "lot_step",
    msg("Volumes of day-ahead orders are multiples of"),
    "lots",
    Since(ALWAYS, 10, "DUY 53(2)"),
    Since(_DAP, 1, "DAP 9(2)"),
    most=100,
)
MAX_POINTS = _limit(
    "max_points",
    msg("Price-volume pairs of an hourly order, in each direction"),
    "pairs",
    Since(ALWAYS, 32, "DUY 54(2)"),
    Since(_DAP, 32, "DAP 5(2)"),
    least=2,
    most=100,
)
MAX_HOURLY_LOTS = _limit(
    "max_hourly_lots",
    msg("Largest volume of an hourly order"),
    "lots",
    Since(ALWAYS, 10**6, "DUY 57(4)(b)"),
    most=10**7,
)

MAX_BLOCKS = _limit(
    "max_blocks",
    msg("Block orders a day"),
    "orders",
    Since(ALWAYS, 50, "DUY 55(4)"),
    Since(_DAP, 50, "DAP 6(4)"),
    most=500,
)
MIN_BLOCK_HOURS = _limit(
    "min_block_hours",
    msg("Shortest block order"),
    "hours",
    Since(ALWAYS, 4, "DUY 55(4)"),
    Since(_DAP, 3, "DAP 6(9)"),
    most=23,
)
MAX_BLOCK_LOTS = _limit(
    "max_block_lots",
    msg("Largest hourly volume of a block order"),
    "lots",
    _ANY_VOLUME,
    Since(_DAP, 6000, "DAP 6(9)"),
    most=10**6,
)
MAX_BLOCK_RATIO = _limit(
    "max_block_ratio",
    msg("Largest change in a block order from one hour to the next"),
    "times",
    Since(ALWAYS, 1, "DUY 55(2)"),
    Since(_DAP, 3, "DAP 6(9)"),
    most=100,
)
MAX_FAMILY_SIZE = _limit(
    "max_family_size",
    msg("Block orders in a linked family"),
    "orders",
    Since(ALWAYS, 3, "DUY 55(6)"),
    Since(_DAP, 6, "DAP 6(6)"),
    most=50,
)
MAX_FAMILY_LEVELS = _limit(
    "max_family_levels",
    msg("Levels of a linked family"),
    "levels",
    Since(ALWAYS, 3, "DUY 55(6)"),
    Since(_DAP, 3, "DAP 6(6)"),
    most=10,
)
MAX_LEVEL_SIZE = _limit(
    "max_level_size",
    msg("Block orders on one level of a linked family"),
    "orders",
    Since(ALWAYS, 1, "DUY 55(6)"),
    Since(_DAP, 3, "DAP 6(6)"),
    most=50,
)

MAX_FLEXIBLE = _limit(
    "max_flexible",
    msg("Flexible orders a day"),
    "orders",
    Since(ALWAYS, 1000, "Market operator"),
    Since(_DAP, 6, "DAP 7(4)"),
    most=1000,
)
FLEXIBLE_PURCHASES = Parameter(
    "dayahead.flexible_purchases",
    msg("Flexible orders may buy"),
    "",
    [Since(ALWAYS, False, "DUY 56"), Since(_DAP, True, "DAP 7(2)")],
)
MAX_FLEXIBLE_LOTS = _limit(
    "max_flexible_lots",
    msg("Largest hourly volume of a flexible order"),
    "lots",
    _ANY_VOLUME,
    Since(_DAP, 1000, "DAP 7(4)"),
    most=10**6,
)
MAX_FLEXIBLE_HOURS = _limit(
    "max_flexible_hours",
    msg("Longest flexible order"),
    "hours",
    Since(ALWAYS, 1, "DUY 56"),
    Since(_DAP, 4, "DAP 7(4)"),
    most=23,
)
FLEXIBLE_WINDOWS = Parameter(
    "dayahead.flexible_windows",
    msg("A flexible order chooses its window"),
    "",
    [Since(ALWAYS, False, "DUY 56"), Since(_DAP, True, "DAP 7(4)")],
)
MIN_WINDOW_HOURS = _limit(
    "min_window_hours",
    msg("Shortest window of a flexible order"),
    "hours",
    Since(ALWAYS, 23, "DUY 56"),
    Since(_DAP, 8, "DAP 7(4)"),
    most=23,
)
MAX_WINDOW_HOURS = _limit(
    "max_window_hours",
    msg("Longest window of a flexible order"),
    "hours",
    Since(ALWAYS, 25, "DUY 56"),
    Since(_DAP, 24, "DAP 7(4)"),
    most=25,
)
