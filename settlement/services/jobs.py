"""Ancillary service notices and invoices on the timetable."""

from collections.abc import Callable
from datetime import date, datetime

from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import calendar, timetable
from mms.core.actors import TIMETABLE
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from settlement.services.operations import invoices, payments, runs
from settlement.services.rules import deadlines, parameters
from settlement.statements.rules.items import RunKind


def _publish(month: date, kind: RunKind) -> Message:
    if run := runs.publish(actor=TIMETABLE, month=month, kind=kind):
        return msg("Run {number} was published. Notices: {count}.", number=run.number, count=run.notices.count())
    return msg("No ancillary service was charged in this month.")


def _invoice(month: date) -> Message:
    return msg("Invoices issued: {count}.", count=len(invoices.issue_fees(actor=TIMETABLE, month=month)))


def _monthly(
    name: str, title: Message, step: Callable[[date], Message | None], article: str, *needs: str
) -> timetable.Event:
    def due(slot: timetable.Slot, rules: Rules) -> datetime:
        return deadlines.due(name, slot.day, rules)

    return timetable.Event(
        name,
        title,
        timetable.Cadence.MONTHLY,
        due=due,
        run=lambda run: step(run.day),
        article=article,
        needs=needs,
        applies=lambda slot, rules: rules[IN_FORCE],
        slow=True,
    )


EVENTS = [
    _monthly(
        deadlines.PRELIMINARY,
        msg("Preliminary ancillary payment notices"),
        lambda month: _publish(month, RunKind.PRELIMINARY),
        "ASR 60(1), (7)",
    ),
    _monthly(
        deadlines.DECISIONS,
        msg("Decisions on objections to payment notices are due"),
        lambda month: runs.close_decisions(actor=TIMETABLE, month=month),
        "ASR 60(8)",
    ),
    _monthly(
        deadlines.FINAL,
        msg("Final ancillary payment notices"),
        lambda month: _publish(month, RunKind.FINAL),
        "ASR 60(8)",
        deadlines.PRELIMINARY,
    ),
    _monthly(deadlines.INVOICES, msg("Invoices for non-fulfilment fees"), _invoice, "ASR 61(2)", deadlines.FINAL),
    timetable.Event(
        deadlines.SET_OFF,
        msg("Set-off of overdue non-fulfilment fees"),
        timetable.Cadence.DAILY,
        due=lambda slot, rules: calendar.at(slot.day, rules[parameters.MORNING]),
        run=lambda run: payments.set_off(actor=TIMETABLE),
        article="ASR 62(6)",
        applies=lambda slot, rules: rules[IN_FORCE] and calendar.is_working_day(slot.day),
    ),
]
