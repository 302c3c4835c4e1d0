"""Daily advance notices: what they cover, when they are due, and what an invoice deducts (DUY 132, 132/Ç)."""

from collections.abc import Iterable
from datetime import date, datetime
from enum import StrEnum

from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from settlement.billing.rules import parameters
from settlement.billing.rules.invoices import Side


class Market(StrEnum):
    DAY_AHEAD = "day_ahead"
    INTRADAY = "intraday"

    @property
    def label(self) -> Message:
        return msg("Day-ahead") if self is Market.DAY_AHEAD else msg("Intraday")


def notice_time(*, day: date, rules: Rules) -> datetime:
    """DUY 132(1): once the auction for delivery on `day` is final, which is on its eve."""
    return calendar.at(day - calendar.DAY, rules[parameters.ADVANCE_NOTICE_TIME])


def intraday_day(day: date) -> date:
    """The last delivery day that is over when the notice for `day` goes out, so that no trade can be added to it."""
    return day - 2 * calendar.DAY


def number(day: date, participant_id: int) -> str:
    return f"ADV{day:%Y%m%d}{participant_id:06d}"


def due_time(*, notified_on: date, side: Side, rules: Rules) -> datetime:
    """DUY 132/Ç(1)–(6): the next working day, or the second for a notice of a weekend or holiday."""
    days = parameters.ADVANCE_DAYS if calendar.is_working_day(notified_on) else parameters.HOLIDAY_ADVANCE_DAYS
    hour = parameters.ADVANCE_PAYMENT_TIME if side is Side.PAYABLE else parameters.ADVANCE_PAYOUT_TIME
    return calendar.at(calendar.add_working_days(notified_on, rules[days]), rules[hour])


def deductions(advanced_kurus: Iterable[int]) -> tuple[int, int]:
    """From the payable side and the receivable. Each item's sum for the month goes by its sign, as on the invoice."""
    sums = list(advanced_kurus)
    return -sum(kurus for kurus in sums if kurus < 0), sum(kurus for kurus in sums if kurus > 0)
