"""What an invoice says: its two sides, their VAT, its number and its dates."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.quantities import rounded
from mms.core.text import Message, msg
from settlement.billing.rules import parameters
from settlement.statements.rules import parameters as statement_parameters
from settlement.statements.rules.items import Item, Period

SERIES = "MMS"


class DocumentKind(StrEnum):
    INVOICE = "invoice"
    CANCELLATION = "cancellation"

    @property
    def label(self) -> Message:
        return msg("Invoice") if self is DocumentKind.INVOICE else msg("Cancellation")


class Side(StrEnum):
    """As the participant sees it."""

    PAYABLE = "payable"
    RECEIVABLE = "receivable"

    @property
    def label(self) -> Message:
        return msg("Payable") if self is Side.PAYABLE else msg("Receivable")

    @property
    def opposite(self) -> "Side":
        return Side.RECEIVABLE if self is Side.PAYABLE else Side.PAYABLE


@dataclass(frozen=True)
class Line:
    """An item before tax. Its amount is positive on either side, and negative only in a cancellation."""

    item: Item
    side: Side
    amount_kurus: int
    volume_wh: int | None = None


@dataclass(frozen=True)
class Totals:
    """One side of an invoice."""

    before_tax_kurus: int
    vat_kurus: int
    advances_kurus: int = 0

    @property
    def total_kurus(self) -> int:
        return self.before_tax_kurus + self.vat_kurus

    @property
    def remaining_kurus(self) -> int:
        """DUY 132/Ç(8), (9): the total less the advances."""
        return self.total_kurus - self.advances_kurus


@dataclass(frozen=True)
class Amounts:
    lines: tuple[Line, ...]
    vat_percent: Decimal
    payable: Totals
    receivable: Totals

    @property
    def net_kurus(self) -> int:
        """With VAT; positive when owed to the participant."""
        return self.receivable.total_kurus - self.payable.total_kurus

    @property
    def due_kurus(self) -> dict[Side, int]:
        """What an invoice leaves to pay each way. Advances beyond a side's total are owed back."""
        payable, receivable = self.payable.remaining_kurus, self.receivable.remaining_kurus
        return {
            Side.PAYABLE: max(payable, 0) + max(-receivable, 0),
            Side.RECEIVABLE: max(receivable, 0) + max(-payable, 0),
        }

    @property
    def net_due_kurus(self) -> int:
        """After the advances; positive when owed to the participant."""
        return self.receivable.remaining_kurus - self.payable.remaining_kurus

    def of(self, side: Side) -> Totals:
        return self.payable if side is Side.PAYABLE else self.receivable

    def reversed(self) -> "Amounts":
        lines = (
            replace(line, amount_kurus=-line.amount_kurus, volume_wh=line.volume_wh and -line.volume_wh)
            for line in self.lines
        )
        sides = (
            Totals(-side.before_tax_kurus, -side.vat_kurus, -side.advances_kurus)
            for side in (self.payable, self.receivable)
        )
        return Amounts(tuple(lines), self.vat_percent, *sides)


def rules_day(month: date) -> date:
    """A month's supply is complete on its last day, so that day's rules hold for its invoice."""
    return calendar.add_months(month, 1) - calendar.DAY


def amounts(
    *,
    items_kurus: Mapping[Item, int],
    volumes_wh: Mapping[Item, int],
    rules: Rules,
    advances_kurus: tuple[int, int] = (0, 0),
) -> Amounts:
    """DUY 132/C(2): one invoice for all activities. VAT is charged on each side, never on their net."""
    lines = tuple(
        Line(
            item,
            Side.RECEIVABLE if amount > 0 else Side.PAYABLE,
            abs(amount),
            abs(volumes_wh[item]) if item.period is Period.HOUR and item in volumes_wh else None,
        )
        for item, amount in items_kurus.items()
        if amount
    )
    percent = rules[parameters.VAT_PERCENT]

    def totals(side: Side, advanced_kurus: int) -> Totals:
        before_tax = sum(line.amount_kurus for line in lines if line.side is side)
        return Totals(before_tax, vat_kurus(before_tax, percent), advanced_kurus)

    return Amounts(lines, percent, totals(Side.PAYABLE, advances_kurus[0]), totals(Side.RECEIVABLE, advances_kurus[1]))


def vat_kurus(before_tax_kurus: int, percent: Decimal) -> int:
    return rounded(before_tax_kurus * Fraction(percent) / 100)


def number(year: int, sequence: int, series: str = SERIES) -> str:
    """In the form of Turkish invoice numbers: a series of three letters, the year, and nine digits."""
    return f"{series}{year}{sequence:09d}"


def reference(document: str, side: Side) -> str:
    """A participant's payment quotes the document's number, and a payment to it adds an R."""
    return document if side is Side.PAYABLE else f"{document}R"


def issue_time(*, month: date, rules: Rules) -> datetime:
    """DUY 132/C(1): on the 15th of the next month, and never before objections are decided (DUY 132/B)."""
    following = calendar.add_months(month, 1)
    decisions_day = following.replace(day=rules[statement_parameters.DECISION_DAY])
    return max(
        calendar.at(following.replace(day=rules[parameters.INVOICE_DAY]), rules[parameters.INVOICE_TIME]),
        calendar.at(decisions_day, rules[statement_parameters.OBJECTION_TIME]),
    )


def payment_day(*, issued_on: date, rules: Rules) -> date:
    """DUY 132/Ç(8): the participant pays by the sixth working day after the invoice is notified."""
    return calendar.add_working_days(issued_on, rules[parameters.PAYMENT_DAYS])


def payout_day(*, issued_on: date, rules: Rules) -> date:
    """DUY 132/Ç(9): the market operator pays by the seventh."""
    return calendar.add_working_days(issued_on, rules[parameters.PAYOUT_DAYS])


def due_time(*, notified_on: date, side: Side, rules: Rules) -> datetime:
    last_day = payment_day if side is Side.PAYABLE else payout_day
    return calendar.at(last_day(issued_on=notified_on, rules=rules), rules[parameters.INVOICE_DUE_TIME])


def last_objection_day(*, issued_on: date, rules: Rules) -> date:
    """DUY 133(1): within 60 days of the notification."""
    return issued_on + rules[parameters.OBJECTION_DAYS] * calendar.DAY


def decision_deadline(*, filed_on: date, rules: Rules) -> datetime:
    """DUY 133(4): the last minute of the twentieth working day."""
    last_day = calendar.add_working_days(filed_on, rules[parameters.DECISION_DAYS])
    return calendar.day_start(last_day + calendar.DAY) - calendar.MINUTE
