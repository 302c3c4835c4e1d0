"""When notices and invoices come, and how long they can be challenged (ASR 60–63)."""

from datetime import date, datetime

from mms.core import calendar
from mms.core.parameters import Rules
from settlement.services.rules import parameters

PRELIMINARY = "services.preliminary"
DECISIONS = "services.decisions"
FINAL = "services.final"
INVOICES = "services.invoices"
SET_OFF = "services.set_off"

PAYMENT_OBJECTION = "payment_notice"
FEE_OBJECTION = "fee_notice"
INVOICE_OBJECTION = "service_invoice"

_MOMENTS = {
    PRELIMINARY: (parameters.NOTICE_DAY, parameters.DAY_END),
    DECISIONS: (parameters.DECISION_DAY, parameters.DAY_END),
    FINAL: (parameters.FINAL_DAY, parameters.DAY_END),
    INVOICES: (parameters.INVOICE_DAY, parameters.MORNING),
}


def due(event: str, month: date, rules: Rules) -> datetime:
    """Each step falls on a day of the next month, whether or not that is a working day."""
    day, wall_time = _MOMENTS[event]
    return calendar.at(calendar.add_months(month, 1).replace(day=rules[day]), rules[wall_time])


def last_objection_day(published_on: date, rules: Rules) -> date:
    """ASR 60(8): two days after the preliminary notice."""
    return published_on + rules[parameters.OBJECTION_DAYS] * calendar.DAY


def last_correction_day(month: date, rules: Rules) -> date:
    """ASR 63: the end of the sixth month after the invoice period."""
    return calendar.add_months(month, 1 + rules[parameters.CORRECTION_MONTHS]) - calendar.DAY


def invoicing_days(month: date, rules: Rules) -> tuple[date, date]:
    """ASR 61: the first and last of the seven days that start on the 15th."""
    first = calendar.day_of(due(INVOICES, month, rules))
    return first, first + (rules[parameters.INVOICE_DAYS] - 1) * calendar.DAY


def payment_due(notified_on: date, rules: Rules) -> datetime:
    """ASR 62(1)–(3): the fifteenth working day, whoever pays."""
    return calendar.at(
        calendar.add_working_days(notified_on, rules[parameters.PAYMENT_DAYS]), rules[parameters.DAY_END]
    )


def last_challenge_day(notified_on: date, rules: Rules) -> date:
    """ASR 62(3), (4): the seventh working day."""
    return calendar.add_working_days(notified_on, rules[parameters.CHALLENGE_DAYS])


def decision_due(filed_on: date, rules: Rules) -> datetime:
    """ASR 62(4): the twentieth working day."""
    return calendar.at(calendar.add_working_days(filed_on, rules[parameters.DECISION_DAYS]), rules[parameters.DAY_END])
