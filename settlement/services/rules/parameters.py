"""The calendar of ancillary service notices, invoices and payments."""

from datetime import time

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

NOTICE_DAY = Parameter(
    "services.notice_day",
    msg("Ancillary payment notices, day of the next month"),
    "",
    [Since(ALWAYS, 7, "ASR 60(1), (7)")],
    bounds=(1, 28),
)
OBJECTION_DAYS = Parameter(
    "services.objection_days",
    msg("Period for objections to a preliminary payment notice"),
    "days",
    [Since(ALWAYS, 2, "ASR 60(8)")],
    bounds=(1, 28),
)
DECISION_DAY = Parameter(
    "services.decision_day",
    msg("Decisions on objections to payment notices, day of the next month"),
    "",
    [Since(ALWAYS, 12, "ASR 60(8)")],
    bounds=(1, 28),
)
FINAL_DAY = Parameter(
    "services.final_day",
    msg("Final ancillary payment notices, day of the next month"),
    "",
    [Since(ALWAYS, 14, "ASR 60(8)")],
    bounds=(1, 28),
)
INVOICE_DAY = Parameter(
    "services.invoice_day",
    msg("Ancillary service invoices, first day in the next month"),
    "",
    [Since(ALWAYS, 15, "ASR 61")],
    bounds=(1, 28),
)
INVOICE_DAYS = Parameter(
    "services.invoice_days",
    msg("Period for sending an ancillary service invoice"),
    "days",
    [Since(ALWAYS, 7, "ASR 61")],
    bounds=(1, 60),
)
PAYMENT_DAYS = Parameter(
    "services.payment_days",
    msg("Period for paying an ancillary service invoice"),
    "working days",
    [Since(ALWAYS, 15, "ASR 62(1), (2)")],
    bounds=(1, 60),
)
CHALLENGE_DAYS = Parameter(
    "services.challenge_days",
    msg("Period for returning or objecting to an ancillary service invoice"),
    "working days",
    [Since(ALWAYS, 7, "ASR 62(3), (4)")],
    bounds=(1, 60),
)
DECISION_DAYS = Parameter(
    "services.decision_days",
    msg("Period for deciding a later objection about ancillary services"),
    "working days",
    [Since(ALWAYS, 20, "ASR 62(4)")],
    bounds=(1, 250),
)
CORRECTION_MONTHS = Parameter(
    "services.correction_months",
    msg("Period for asking to correct a payment notice"),
    "months",
    [Since(ALWAYS, 6, "ASR 63")],
    bounds=(1, 60),
)
DAY_END = Parameter(
    "services.day_end",
    msg("End of the working day for ancillary notices and payments"),
    "",
    [Since(ALWAYS, time(17), "ASR 60; the hour is ours")],
)
MORNING = Parameter(
    "services.morning",
    msg("Time of day for non-fulfilment invoices and set-offs"),
    "",
    [Since(ALWAYS, time(9), "ASR 61(2), 62(6); the hour is ours")],
)
