"""How far a default has gone, and when it goes further (DUY 132/E(3), (4))."""

from datetime import date, datetime
from enum import StrEnum

from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from settlement.billing.rules import invoices
from settlement.defaults.rules import parameters


class Stage(StrEnum):
    CALLED = "called"
    SUSPENDED = "suspended"
    ENFORCED = "enforced"
    ENDED = "ended"

    @property
    def label(self) -> Message:
        return {
            "called": msg("In default"),
            "suspended": msg("Suspended"),
            "enforced": msg("Enforced"),
            "ended": msg("Ended"),
        }[self]


def suspension_time(*, found_on: date, rules: Rules) -> datetime:
    """DUY 132/E(3)(c): once the next working day's deadline for collateral has passed."""
    return calendar.at(calendar.add_working_days(found_on, 1), rules[parameters.MORNING_REVIEW])


def remedy_deadline(*, due_on: date, rules: Rules) -> datetime:
    """DUY 132/E(4): the last minute of the fifth working day after the missed payment."""
    last_day = calendar.add_working_days(due_on, rules[parameters.REMEDY_DAYS])
    return calendar.day_start(last_day + calendar.DAY) - calendar.MINUTE


def return_day(*, enforced_on: date, rules: Rules) -> date:
    """DUY 132/E(4)(d): the due date of the invoice for the month in which the default was enforced."""
    issued_at = invoices.issue_time(month=calendar.month_of(enforced_on), rules=rules)
    return invoices.payment_day(issued_on=calendar.day_of(issued_at), rules=rules)
