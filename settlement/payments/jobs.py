"""Payments on the timetable."""

from mms.core import calendar
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event
from settlement.payments.operations import payouts, receipts
from settlement.payments.rules.parameters import LIST_TIME


def _open_the_day(run: Run) -> Message:
    receipts.use_overpayments(actor=TIMETABLE)
    return msg("Payouts listed: {count}.", count=len(payouts.list_payouts(actor=TIMETABLE)))


EVENTS = [
    Event(
        payouts.LIST_EVENT,
        msg("The bank gets the day's payouts"),
        Cadence.DAILY,
        lambda slot, rules: calendar.at(slot.day, rules[LIST_TIME]),
        _open_the_day,
        article="DUY 132/Ç",
        applies=lambda slot, rules: calendar.is_working_day(slot.day),
        concerns=(Role.BANK,),
    )
]
