"""The limits and deadlines of day-ahead planning."""

from datetime import time

from mms.core.parameters import ALWAYS, Parameter, Rules, Since
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM, Mechanism
from mms.core.text import Message, msg


def planning_runs(rules: Rules) -> bool:
    return rules[DAY_AHEAD_MECHANISM] is Mechanism.PLANNING


def _deadline(key: str, title: Message, value: time, article: str) -> Parameter[time]:
    return Parameter(f"planning.{key}", title, "", [Since(ALWAYS, value, article)])


def _limit(key: str, title: Message, unit: str, value: int, article: str, most: int) -> Parameter[int]:
    return Parameter(f"planning.{key}", title, unit, [Since(ALWAYS, value, article)], (1, most))


GATE_TIME = _deadline("gate", msg("Planning gate"), time(11, 30), "DUY 36(1)")
PLAN_TIME = _deadline("instructions", msg("Planning instructions are issued"), time(13), "DUY 45(3)")
OBJECTIONS_TIME = _deadline("objections", msg("Planning objections close"), time(13, 30), "DUY 46(1)")
FINAL_TIME = _deadline("final", msg("The day-ahead plan is final"), time(14), "DUY 46(2)")
GRACE_MINUTES = _limit("grace_minutes", msg("Planning instructions count as delayed after"), "minutes", 5, "MMS", 60)
MAX_LEVELS = _limit("max_levels", msg("Levels of an hourly planning offer"), "levels", 15, "DUY 40(4)", 50)
MAX_BLOCKS = _limit("max_blocks", msg("Planning blocks a unit and day"), "orders", 5, "DUY 41(4)", 25)
MIN_BLOCK_HOURS = _limit("min_block_hours", msg("Shortest planning block"), "hours", 4, "DUY 41(4)", 23)
MAX_FLEXIBLE = _limit("max_flexible", msg("Flexible planning offers a unit and day"), "orders", 10, "MMS", 25)
PRICE_STEP_PERCENT = _limit(
    "price_step", msg("Change of a planning price from one working day to the next"), "%", 10, "DUY 40(5)", 100
)
TAKES_CONGESTIONS = Parameter(
    "planning.takes_congestions", msg("Planning takes congestions"), "", [Since(ALWAYS, False, "DUY provisional 20")]
)
