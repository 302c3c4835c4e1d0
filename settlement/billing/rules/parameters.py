"""The rates and deadlines of invoicing."""

from datetime import date, time
from decimal import Decimal

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

VAT_PERCENT = Parameter(
    "billing.vat_percent",
    msg("Value added tax (KDV)"),
    "%",
    [Since(ALWAYS, Decimal(18), "VAT Law 3065"), Since(date(2023, 7, 10), Decimal(20), "VAT Law 3065")],
    bounds=(Decimal(0), Decimal(100)),
)
INVOICE_DAY = Parameter(
    "billing.invoice_day",
    msg("Invoices, day of the next month"),
    "",
    [Since(ALWAYS, 15, "DUY 132/C(1)")],
    bounds=(1, 28),
)
INVOICE_TIME = Parameter(
    "billing.invoice_time",
    msg("Time of day at which invoices are issued"),
    "",
    [Since(ALWAYS, time(9), "DUY 132/C(1); the hour is ours")],
)
PAYMENT_DAYS = Parameter(
    "billing.payment_days",
    msg("Period in which a participant pays an invoice"),
    "working days",
    [Since(ALWAYS, 6, "DUY 132/Ç(8)")],
    bounds=(1, 60),
)
PAYOUT_DAYS = Parameter(
    "billing.payout_days",
    msg("Period in which the market operator pays a participant"),
    "working days",
    [Since(ALWAYS, 7, "DUY 132/Ç(9)")],
    bounds=(1, 60),
)
OBJECTION_DAYS = Parameter(
    "billing.objection_days",
    msg("Period for objections to an invoice"),
    "days",
    [Since(ALWAYS, 60, "DUY 133(1)")],
    bounds=(1, 730),
)
DECISION_DAYS = Parameter(
    "billing.decision_days",
    msg("Period for deciding an objection to an invoice"),
    "working days",
    [Since(ALWAYS, 20, "DUY 133(4)")],
    bounds=(1, 250),
)
ADVANCE_NOTICE_TIME = Parameter(
    "billing.advance_notice_time",
    msg("Daily advance notices"),
    "",
    [Since(ALWAYS, time(14, 30), "DUY 132(1)")],
)
ADVANCE_PAYMENT_TIME = Parameter(
    "billing.advance_payment_time",
    msg("Time by which a participant pays an advance"),
    "",
    [Since(ALWAYS, time(15), "DUY 132/Ç(1)")],
)
ADVANCE_PAYOUT_TIME = Parameter(
    "billing.advance_payout_time",
    msg("Time by which the market operator pays an advance"),
    "",
    [Since(ALWAYS, time(17), "DUY 132/Ç(2)")],
)
ADVANCE_DAYS = Parameter(
    "billing.advance_days",
    msg("Period for paying an advance notified on a working day"),
    "working days",
    [Since(ALWAYS, 1, "DUY 132/Ç(1)–(4)")],
    bounds=(1, 30),
)
HOLIDAY_ADVANCE_DAYS = Parameter(
    "billing.holiday_advance_days",
    msg("Period for paying an advance notified on a weekend or holiday"),
    "working days",
    [Since(ALWAYS, 2, "DUY 132/Ç(5), (6)")],
    bounds=(1, 30),
)
INVOICE_DUE_TIME = Parameter(
    "billing.invoice_due_time",
    msg("Time by which an invoice is paid on its last day"),
    "",
    [Since(ALWAYS, time(17), "DUY 132/Ç(8), (9); the hour is ours")],
)
