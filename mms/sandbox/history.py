"""Which days a sandbox can open on, and how far back its history reaches."""

from datetime import date

from mms.core import calendar
from mms.core.errors import refusal
from mms.core.parameters import Rules
from mms.core.rules.parameters import DAY_AHEAD_MECHANISM, Mechanism
from mms.core.text import msg

FIRST_DAY = date(2009, 12, 1)
"""Hourly settlement under DUY began on this day."""
USUAL_DAYS = 30
FEWEST_INVOICED_DAYS = 5


def check_opening(day: date, *, with_book: bool) -> None:
    if day < FIRST_DAY:
        message = msg(
            "The sandbox cannot start on {day}: the rules that it knows begin on {first}.", day=day, first=FIRST_DAY
        )
        raise refusal(message)
    if with_book and Rules(day)[DAY_AHEAD_MECHANISM] is Mechanism.PLANNING:
        raise refusal(msg("{day} was under day-ahead planning, which has no order book. Leave out --book.", day=day))


def first_day(opening_day: date, history_days: int | None = None) -> date:
    """Without `history_days`, as many as a quick first start allows, and always some of last month to invoice."""
    if history_days is None:
        history_days = max(USUAL_DAYS, opening_day.day - 1 + FEWEST_INVOICED_DAYS)
    return max(FIRST_DAY, opening_day - history_days * calendar.DAY)
