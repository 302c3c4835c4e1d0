"""Default on the timetable: two reviews on each working day, and the month's interest."""

from datetime import datetime

from mms.core import calendar
from mms.core.actors import TIMETABLE
from mms.core.models import Run
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event, Slot
from settlement.collateral.rules.parameters import IN_FORCE
from settlement.defaults import operations
from settlement.defaults.operations.catching_up import AFTERNOON_EVENT, MORNING_EVENT
from settlement.defaults.rules.parameters import AFTERNOON_REVIEW, MORNING_REVIEW


def _review(run: Run) -> Message:
    if (count := operations.review_if_on_time(actor=TIMETABLE, due_at=run.due_at)) is None:
        return msg("Left to the next review, since the timetable stood still.")
    return msg("Participants in default: {count}.", count=count)


def _invoice(run: Run) -> Message:
    return msg("Invoices issued: {count}.", count=len(operations.invoice_interest(actor=TIMETABLE, month=run.day)))


def _on_working_days(slot: Slot, rules: Rules) -> bool:
    return rules[IN_FORCE] and calendar.is_working_day(slot.day)


def _month_end(slot: Slot, rules: Rules) -> datetime:
    return calendar.day_start(calendar.add_months(slot.day, 1))


EVENTS = [
    Event(
        MORNING_EVENT,
        msg("Defaults are reviewed after collateral is due"),
        Cadence.DAILY,
        lambda slot, rules: calendar.at(slot.day, rules[MORNING_REVIEW]),
        _review,
        article="DUY 132/E",
        applies=_on_working_days,
    ),
    Event(
        AFTERNOON_EVENT,
        msg("Missed payments are taken from collateral"),
        Cadence.DAILY,
        lambda slot, rules: calendar.at(slot.day, rules[AFTERNOON_REVIEW]),
        _review,
        article="DUY 132/D",
        applies=_on_working_days,
    ),
    Event(
        "defaults.interest",
        msg("Default interest is invoiced"),
        Cadence.MONTHLY,
        _month_end,
        _invoice,
        article="DUY 132/D(3)",
        applies=lambda slot, rules: rules.on(calendar.days_of_month(slot.day)[-1])[IN_FORCE],
    ),
]
