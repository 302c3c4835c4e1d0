"""Advances, invoicing and the ledger on the timetable."""

from datetime import time

from markets.dayahead.rules.parameters import market_runs
from mms.core import calendar
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event
from settlement.billing import operations
from settlement.billing.operations.advances import ADVANCE_EVENT
from settlement.billing.operations.invoices import ISSUE_EVENT
from settlement.billing.rules import advances, invoices

_CARRIED_AT = time(3)  # No rule sets it: it is when little is posted.


def _issue(run: Run) -> Message:
    return msg("Invoices issued: {count}.", count=len(operations.issue_month(actor=TIMETABLE, month=run.day)))


def _notify(run: Run) -> Message:
    return msg("Advance notices: {count}.", count=len(operations.notify_advances(actor=TIMETABLE, day=run.day)))


EVENTS = [
    Event(
        ADVANCE_EVENT,
        msg("Advance notices"),
        Cadence.DAILY,
        lambda slot, rules: advances.notice_time(day=slot.day, rules=rules),
        _notify,
        article="DUY 132",
        needs=("dayahead.finalise",),
        applies=lambda slot, rules: market_runs(rules),  # DUY provisional 4(1)
        concerns=(Role.BANK,),
    ),
    Event(
        ISSUE_EVENT,
        msg("Invoices are issued"),
        Cadence.MONTHLY,
        lambda slot, rules: invoices.issue_time(month=slot.day, rules=rules),
        _issue,
        article="DUY 132/C",
        needs=("statements.final", "statements.correction", "statements.decisions", ADVANCE_EVENT),
        concerns=(Role.MARKET_OPERATOR, Role.PARTICIPANT),
        slow=True,
    ),
    Event(
        "billing.carry_forward",
        msg("The ledger's balances are carried forward"),
        Cadence.MONTHLY,
        lambda slot, rules: calendar.at(calendar.add_months(slot.day, 1), _CARRIED_AT),
        lambda run: operations.carry_forward(actor=TIMETABLE),
        slow=True,
    ),
]
