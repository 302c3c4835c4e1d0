"""Settlement's steps on the timetable."""

from collections.abc import Callable
from datetime import datetime

from markets.prices import FINAL_STEPS
from mms.core import timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from settlement.metering.rules.readings import CORRECTIONS_DUE, READINGS_DUE
from settlement.statements import operations
from settlement.statements.models import SettlementRun
from settlement.statements.rules import deadlines
from settlement.statements.rules.items import RunKind

_MARKETS = (*FINAL_STEPS, "bilateral.gate", "intraday.gate", "balancing.publish_price")
_CONCERNED = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


def _due(event: str) -> Callable[[timetable.Slot, Rules], datetime]:
    return lambda slot, rules: deadlines.due(event, slot.day, rules)


def _outcome(run: SettlementRun | None) -> Message:
    if run is None:
        return msg("Nobody was registered in this month.")
    return msg("Run {number} was published. Statements: {count}.", number=run.number, count=run.statements.count())


EVENTS = [
    timetable.Event(
        deadlines.PRELIMINARY,
        msg("Preliminary statements"),
        timetable.Cadence.MONTHLY,
        due=_due(deadlines.PRELIMINARY),
        run=lambda run: _outcome(operations.settle(actor=TIMETABLE, month=run.day, kind=RunKind.PRELIMINARY)),
        article="DUY 132/A",
        needs=(*_MARKETS, READINGS_DUE),
        concerns=_CONCERNED,
        slow=True,
    ),
    timetable.Event(
        deadlines.FINAL,
        msg("Final statements"),
        timetable.Cadence.MONTHLY,
        due=_due(deadlines.FINAL),
        run=lambda run: _outcome(operations.settle(actor=TIMETABLE, month=run.day, kind=RunKind.FINAL)),
        article="DUY 132/A",
        needs=(*_MARKETS, CORRECTIONS_DUE, deadlines.PRELIMINARY, deadlines.CORRECTION),
        concerns=_CONCERNED,
        slow=True,
    ),
    timetable.Event(
        deadlines.OBJECTIONS,
        msg("Objections to statements close for the invoice"),
        timetable.Cadence.MONTHLY,
        due=_due(deadlines.OBJECTIONS),
        run=lambda run: operations.close_objections(actor=TIMETABLE, month=run.day),
        article="DUY 132/B",
        concerns=_CONCERNED,
    ),
    timetable.Event(
        deadlines.DECISIONS,
        msg("Decisions on objections to statements are due"),
        timetable.Cadence.MONTHLY,
        due=_due(deadlines.DECISIONS),
        run=lambda run: operations.close_decisions(actor=TIMETABLE, month=run.day),
        article="DUY 132/B",
        needs=(deadlines.FINAL, deadlines.OBJECTIONS, deadlines.CORRECTION),
        concerns=(Role.MARKET_OPERATOR,),
    ),
    timetable.Event(
        deadlines.CORRECTION,
        msg("Settling a month again"),
        timetable.Cadence.MONTHLY,
        due=None,
        run=lambda run: _outcome(operations.rerun(actor=TIMETABLE, month=run.day, asked_at=run.due_at)),
        article="DUY 134",
        needs=_MARKETS,
        slow=True,
    ),
]
