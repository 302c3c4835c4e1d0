"""How much collateral a participant must hold (DUY 127–130)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.quantities import FACTOR_ONE, WH_PER_MWH, divide, rounded
from registration.rules.kinds import Licence
from settlement.collateral.rules import parameters

KW_PER_MW = 1000


@dataclass(frozen=True)
class Minimum:
    """`per_mw_kurus` is set where the amount goes by capacity."""

    amount_kurus: int = 0
    article: str = ""
    capacity_kw: int = 0
    per_mw_kurus: int = 0


@dataclass(frozen=True)
class Purchase:
    """SAT, DUY 128(2): what was bought for one delivery day, in its auction and intraday."""

    day: date
    amount_kurus: int


@dataclass(frozen=True)
class ImbalanceMonth:
    """A group's net deficit, negative for a surplus, and the whole market's SMP weighted by imbalance."""

    month: date
    deficit_wh: int
    smp_kurus: int


@dataclass(frozen=True)
class Requirement:
    """The terms of DUY 130's formula for one participant and day. With none, nothing is required."""

    day: date
    minimum: Minimum = Minimum()
    purchases: tuple[Purchase, ...] = ()
    months: tuple[ImbalanceMonth, ...] = ()
    risk_e8: int = FACTOR_ONE
    increase_e8: int = FACTOR_ONE
    cash_share_e8: int = 0
    letter_share_e8: int = 0

    @cached_property
    def day_ahead_kurus(self) -> int:
        """TT_GÖ, DUY 128(2): the purchases of the risk period."""
        return sum(purchase.amount_kurus for purchase in self.purchases)

    @property
    def deficit_wh(self) -> int:
        """DUY 129(4)–(6): the largest deficit of two consecutive months; a single month counts twice."""
        deficits = [month.deficit_wh for month in self.months]
        return max([0, *(a + b for a, b in pairwise(deficits * 2 if len(deficits) == 1 else deficits))])

    @property
    def smp_kurus(self) -> int:
        """SMF_MAX, DUY 129(2)."""
        return max([0, *(month.smp_kurus for month in self.months)])

    @property
    def imbalance_kurus(self) -> int:
        """TT_DU, DUY 129(2)."""
        return divide(self.deficit_wh * self.smp_kurus * self.risk_e8, WH_PER_MWH * FACTOR_ONE)

    @cached_property
    def total_kurus(self) -> int:
        """TT_TOP, DUY 130(2)."""
        base = max(self.day_ahead_kurus + self.imbalance_kurus, self.minimum.amount_kurus)
        return divide(base * self.increase_e8, FACTOR_ONE)

    @property
    def cash_floor_kurus(self) -> int:
        """DUY provisional 15."""
        return divide(self.day_ahead_kurus * self.cash_share_e8, FACTOR_ONE)

    @property
    def letter_limit_kurus(self) -> int:
        """DUY provisional 16."""
        return divide(self.total_kurus * self.letter_share_e8, FACTOR_ONE)


def minimum(*, licence: Licence, capacity_kw: int, in_day_ahead: bool, is_member: bool, rules: Rules) -> Minimum:
    """MIN_TT, DUY 127. The article names no amount for the transmission company, or for one without a licence."""
    if is_member and not in_day_ahead:
        return Minimum(0, "DUY 127(6)")
    if licence in (Licence.TRANSMISSION, Licence.UNLICENSED):
        return Minimum(0, "DUY 127")
    if licence in (Licence.RETAIL, Licence.WHOLESALE):
        return Minimum(rules[parameters.LARGE_MINIMUM], "DUY 127(1)")
    if capacity_kw > rules[parameters.LARGE_MW] * KW_PER_MW:
        return Minimum(rules[parameters.LARGE_MINIMUM], "DUY 127(2)(a)", capacity_kw)
    if capacity_kw < rules[parameters.SMALL_MW] * KW_PER_MW:
        return Minimum(rules[parameters.SMALL_MINIMUM], "DUY 127(2)(c)", capacity_kw)
    per_mw = rules[parameters.MINIMUM_PER_MW]
    return Minimum(divide(capacity_kw * per_mw, KW_PER_MW), "DUY 127(2)(b)", capacity_kw, per_mw)


def risk_days(day: date, rules: Rules) -> int:
    """k, DUY 128(4). A holiday's length counts the weekend that it adjoins, since no bank pays then either.

    The longer period holds from the last working day before the holiday to the first one after it.
    """
    longest = 0
    for inside in (day - calendar.DAY, day, day + calendar.DAY):
        if not calendar.is_working_day(inside):
            first = calendar.add_working_days(inside, -1) + calendar.DAY
            longest = max(longest, len(calendar.days(first, calendar.add_working_days(inside, 1))))
    if longest <= rules[parameters.LONG_HOLIDAY_DAYS]:
        return rules[parameters.RISK_DAYS]
    return max(rules[parameters.RISK_DAYS], longest + rules[parameters.HOLIDAY_EXTRA_DAYS])


def risk_period(day: date, rules: Rules) -> list[date]:
    """The delivery days of the k auctions before the check on `day`. The last, held on its eve, delivers on `day`."""
    return calendar.days(day - (risk_days(day, rules) - 1) * calendar.DAY, day + calendar.DAY)


def weighted_smp(imbalances_wh: Sequence[int], smp_kurus: Sequence[int]) -> int:
    """SMF_ORT, DUY 129(2): each hour's SMP weighted by the sizes of all parties' imbalances in it."""
    total = sum(imbalances_wh)
    return divide(sum(wh * smp for wh, smp in zip(imbalances_wh, smp_kurus, strict=True)), total) if total else 0


def shares_e8(rules: Rules) -> dict[str, int]:
    """The day's coefficients, as a `Requirement` keeps them."""
    return {
        "risk_e8": rounded(Fraction(rules[parameters.RISK_COEFFICIENT]) * FACTOR_ONE),
        "cash_share_e8": rounded(Fraction(rules[parameters.CASH_PERCENT]) * FACTOR_ONE / 100),
        "letter_share_e8": rounded(Fraction(rules[parameters.LETTER_PERCENT]) * FACTOR_ONE / 100),
    }
