"""Default interest (DUY 132/D, 132/E, provisional 18): simple interest by the day, at a thirtieth of a month's rate."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.quantities import lira, number, rounded
from mms.core.text import Message, msg
from settlement.defaults.rules import parameters

DAYS_IN_MONTH = 30
SERIES = "TMR"


class Part(NamedTuple):
    """A part of a debt, and when it was paid. What is still unpaid has the time up to which interest is wanted."""

    amount_kurus: int
    at: datetime


class Term(NamedTuple):
    base_kurus: int
    monthly_percent: Decimal
    days: int

    @property
    def exact_kurus(self) -> Fraction:
        return self.base_kurus * Fraction(self.monthly_percent) / 100 * self.days / DAYS_IN_MONTH

    def __str__(self) -> str:
        percent = msg("{percent}%", percent=number(self.monthly_percent.normalize()))
        return f"{lira(self.base_kurus)} × {percent} × {self.days}/{DAYS_IN_MONTH}"


@dataclass(frozen=True)
class _Sum:
    """Put into figures only when shown, in the reader's notation."""

    terms: tuple[Term, ...]

    def __str__(self) -> str:
        return " + ".join(map(str, self.terms))


@dataclass(frozen=True)
class Interest:
    amount_kurus: int
    formula: Message


def interest(*, parts: Iterable[Part], due_at: datetime, is_advance: bool, by_operator: bool, rules: Rules) -> Interest:
    """All interest on one debt, rounded once. The reduced rate and the minimums are for participants alone."""
    rules = rules.on(calendar.day_of(due_at))
    late = [part for part in parts if part.at > due_at and part.amount_kurus]
    base = sum(part.amount_kurus for part in late)
    if not base:
        return Interest(0, msg("Nothing was paid late."))
    if not by_operator and base < (least := rules[parameters.MINIMUM_BASE]):
        return Interest(0, msg("{base} is below the minimum base of {least}.", base=lira(base), least=lira(least)))
    terms = tuple(term for part in late for term in _terms(part, due_at, is_advance and not by_operator, rules))
    exact = sum((term.exact_kurus for term in terms), Fraction())
    values = {"terms": _Sum(terms), "amount": lira(rounded(exact))}
    if exact and not by_operator and rounded(exact) < (least := rules[parameters.MINIMUM_INTEREST]):
        return Interest(least, msg("{terms} = {amount}, raised to the minimum of {least}", least=lira(least), **values))
    return Interest(rounded(exact), msg("{terms} = {amount}", **values))


def _terms(part: Part, due_at: datetime, may_be_reduced: bool, rules: Rules) -> list[Term]:
    if may_be_reduced and part.at <= due_at + rules[parameters.REDUCED_MINUTES] * calendar.MINUTE:
        return [Term(part.amount_kurus, rules[parameters.MONTHLY_PERCENT] * rules[parameters.REDUCED_PERCENT] / 100, 1)]
    days = calendar.days(rules.day, max(calendar.day_of(part.at), rules.day + calendar.DAY))
    rates = (rules.on(day)[parameters.MONTHLY_PERCENT] for day in days)
    return [Term(part.amount_kurus, rate, len(list(run))) for rate, run in groupby(rates)]
