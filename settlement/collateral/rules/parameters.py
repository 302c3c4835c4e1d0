"""The amounts, rates and deadlines of collateral."""

from datetime import date, time
from decimal import Decimal

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.quantities import KURUS_PER_LIRA
from mms.core.text import Message, msg

_PERCENT = (Decimal(0), Decimal(100))


def _money(key: str, title: Message, lira: int, source: str, unit: str = "kuruş") -> Parameter[int]:
    return Parameter(f"collateral.{key}", title, unit, [Since(ALWAYS, lira * KURUS_PER_LIRA, source)], (0, 10**12))


def _count(key: str, title: Message, unit: str, value: int, source: str, bounds: tuple[int, int]) -> Parameter[int]:
    return Parameter(f"collateral.{key}", title, unit, [Since(ALWAYS, value, source)], bounds)


def _time(key: str, title: Message, value: time, source: str) -> Parameter[time]:
    return Parameter(f"collateral.{key}", title, "", [Since(ALWAYS, value, source)])


IN_FORCE = Parameter(
    "collateral.in_force",
    msg("Collateral is required"),
    "",
    [Since(ALWAYS, False, "DUY provisional 4"), Since(date(2011, 12, 1), True, "DUY provisional 4")],
)

LARGE_MINIMUM = _money(
    "large_minimum", msg("Minimum collateral of suppliers and large generators"), 200_000, "DUY provisional 17(1)"
)
SMALL_MINIMUM = _money("small_minimum", msg("Minimum collateral of small generators"), 10_000, "DUY provisional 17(2)")
MINIMUM_PER_MW = _money(
    "minimum_per_mw", msg("Minimum collateral of other generators, per MW"), 200, "DUY provisional 17(3)"
)
LARGE_MW = _count("large_mw", msg("A large generator has more than"), "MW", 1000, "DUY 127(2)(a)", (1, 100_000))
SMALL_MW = _count("small_mw", msg("A small generator has less than"), "MW", 50, "DUY 127(2)(c)", (0, 100_000))

RISK_DAYS = _count("risk_days", msg("Day-ahead risk period"), "days", 4, "DUY 128(4)", (1, 30))
LONG_HOLIDAY_DAYS = _count(
    "long_holiday_days", msg("A holiday lengthens the risk period if longer than"), "days", 2, "DUY 128(4)", (1, 30)
)
HOLIDAY_EXTRA_DAYS = _count(
    "holiday_extra_days", msg("Risk period beyond a long holiday's own days"), "days", 2, "DUY 128(4)", (0, 30)
)
RISK_MONTHS = _count("risk_months", msg("Imbalance risk period"), "months", 6, "DUY 129(5)", (2, 24))
RISK_COEFFICIENT = Parameter(
    "collateral.risk_coefficient",
    msg("Risk coefficient of imbalance collateral"),
    "",
    [Since(ALWAYS, Decimal("1.5"), "DUY provisional 14")],
    bounds=(Decimal(0), Decimal(10)),
)
INCREASE_DAYS = _count(
    "increase_days", msg("Period for raising collateral"), "working days", 6, "DUY 127(5), 129(7)", (0, 15)
)
CASH_PERCENT = Parameter(
    "collateral.cash_percent",
    msg("Least share of day-ahead collateral in lira cash"),
    "%",
    [Since(ALWAYS, Decimal(50), "DUY provisional 15")],
    bounds=_PERCENT,
)
LETTER_PERCENT = Parameter(
    "collateral.letter_percent",
    msg("Greatest share of required collateral in letters of guarantee"),
    "%",
    [Since(ALWAYS, Decimal(25), "DUY provisional 16")],
    bounds=_PERCENT,
)

CALCULATION = _time("calculation", msg("Collateral is calculated and called"), time(14, 30), "DUY 125(3)")
LETTERS_DUE = _time("letters_due", msg("Called letters of guarantee are due"), time(10, 30), "DUY 125(5)")
OTHERS_DUE = _time("others_due", msg("Other called collateral is due"), time(11), "DUY 125(5)")
WITHDRAWALS_OPEN = _time("withdrawals_open", msg("Collateral withdrawals open"), time(14, 30), "DUY 131(2)")
CASH_WITHDRAWALS_CLOSE = _time("cash_withdrawals_close", msg("Cash withdrawals close"), time(15, 40), "DUY 131(2)")
OTHER_WITHDRAWALS_CLOSE = _time("other_withdrawals_close", msg("Other withdrawals close"), time(17), "DUY 131(2)")
