"""When calls are due, and when collateral may be withdrawn (DUY 125, 129(7), 131)."""

from datetime import date, datetime

from mms.core import calendar
from mms.core.parameters import Rules
from settlement.billing.rules.parameters import INVOICE_DAY
from settlement.collateral.rules import parameters
from settlement.collateral.rules.assets import Asset

CALCULATE = "collateral.calculate"
CHECK = "collateral.check"


def call_due(made_on: date, rules: Rules) -> tuple[datetime, datetime]:
    """DUY 125(6), (9): for letters and for the other assets, on the next working day."""
    day = calendar.add_working_days(made_on, 1)
    return calendar.at(day, rules[parameters.LETTERS_DUE]), calendar.at(day, rules[parameters.OTHERS_DUE])


def withdrawal_window(asset: Asset, rules: Rules) -> tuple[datetime, datetime]:
    """DUY 131(2), on the day of the `rules`."""
    closes = parameters.CASH_WITHDRAWALS_CLOSE if asset.is_cash else parameters.OTHER_WITHDRAWALS_CLOSE
    return calendar.at(rules.day, rules[parameters.WITHDRAWALS_OPEN]), calendar.at(rules.day, rules[closes])


def invoiced_on(month: date, rules: Rules) -> date:
    return calendar.add_months(month, 1).replace(day=rules.on(month)[INVOICE_DAY])


def counts_from(month: date, rules: Rules) -> date:
    """DUY 127(5), 129(7): a month counts once six working days from its invoices are over."""
    return calendar.add_working_days(invoiced_on(month, rules), rules[parameters.INCREASE_DAYS]) + calendar.DAY


def risk_months(day: date, rules: Rules) -> list[date]:
    """The last six months that count on this day, oldest first."""
    last = calendar.add_months(day, -1)
    while counts_from(last, rules) > day:
        last = calendar.add_months(last, -1)
    return [calendar.add_months(last, -back) for back in reversed(range(rules[parameters.RISK_MONTHS]))]
