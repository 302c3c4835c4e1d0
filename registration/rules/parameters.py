"""The register's deadlines."""

from datetime import time

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import Message, msg

REVIEW_DAYS = Parameter(
    "registration.application_review_days",
    msg("Period to review an application to join the market"),
    "working days",
    [Since(ALWAYS, 10, "DUY 27(1)")],
    bounds=(1, 60),
)
COMPLETION_DAYS = Parameter(
    "registration.application_completion_days",
    msg("Period to supply what an application lacks"),
    "working days",
    [Since(ALWAYS, 10, "DUY 27(2)")],
    bounds=(1, 60),
)
GROUP_NOTICE_DAYS = Parameter(
    "registration.group_notice_days",
    msg("Notice for leaving a balance responsible group"),
    "working days",
    [Since(ALWAYS, 2, "DUY 34(1)")],
    bounds=(1, 20),
)
BAN_MONTHS = Parameter(
    "registration.ban_months",
    msg("Longest ban from the organised markets"),
    "months",
    [Since(ALWAYS, 3, "DUY 135(2)")],
    bounds=(1, 24),
)
REMEDY_DAYS = Parameter(
    "registration.remedy_days",
    msg("Period to remedy a violation after a written warning"),
    "days",
    [Since(ALWAYS, 15, "DUY 137(1)")],
    bounds=(1, 90),
)


def _switch_day(key: str, title: Message, day: int, source: str, bounds: tuple[int, int]) -> Parameter[int]:
    return Parameter(f"registration.switching_{key}", title, "day of the month", [Since(ALWAYS, day, source)], bounds)


# The bounds keep the steps in their order.
SWITCH_APPLY = _switch_day("apply", msg("Supplier switches are applied for before"), 6, "DUY 30/A(1)(a)", (2, 9))
SWITCH_PROCESS = _switch_day("process", msg("Supplier switches are processed before"), 10, "DUY 30/A(2)(b)", (10, 15))
SWITCH_ANNOUNCE = _switch_day("announce", msg("Supplier switches are announced before"), 20, "DUY 30/A(4)", (16, 21))
SWITCH_ANSWER = _switch_day("answer", msg("Supplier switches are answered before"), 23, "DUY 30/A(2)(c)", (22, 28))
SWITCH_TIME = Parameter(
    "registration.switching_time",
    msg("Supplier switching deadlines fall at"),
    "",
    [Since(ALWAYS, time(17), "DUY 30/A")],
)

BALANCING_REVIEW_DAYS = Parameter(
    "registration.balancing_review_days",
    msg("Period for the system operator's review of a balancing unit"),
    "working days",
    [Since(ALWAYS, 10, "DUY 31(3)")],
    bounds=(1, 60),
)
