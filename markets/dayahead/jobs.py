"""The day-ahead market's steps, all on the day before delivery (DUY 50)."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import datetime, time

from markets.dayahead import operations
from markets.dayahead.rules import parameters
from markets.dayahead.rules.kinds import Step
from mms.core import calendar, timetable
from mms.core.actors import OPERATORS, TIMETABLE, Role
from mms.core.models import Run
from mms.core.parameters import Parameter, Rules
from mms.core.quantities import lira
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event, Slot

_TRADERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


def _on_the_eve(deadline: Parameter[time]) -> Callable[[Slot, Rules], datetime]:
    return lambda slot, rules: calendar.at(slot.day - calendar.DAY, rules[deadline])


def _under_the_market(slot: Slot, rules: Rules) -> bool:
    return parameters.market_runs(rules)


def _close_gate(run: Run) -> Message:
    return msg("Orders in: {count}.", count=operations.close_gate(actor=TIMETABLE, day=run.day))


def _check(run: Run) -> Message:
    return msg("Orders left out: {count}.", count=len(operations.check_orders(actor=TIMETABLE, day=run.day)))


def _clear(run: Run) -> Message:
    auction = operations.clear_auction(
        actor=TIMETABLE, day=run.day, on_progress=lambda search: timetable.report_progress(run, **asdict(search))
    )
    return msg("Run {number}: surplus {surplus}.", number=auction.number, surplus=lira(int(auction.surplus_kurus)))


def _publish(run: Run) -> Message:
    return msg("Run {number} is published.", number=operations.publish(actor=TIMETABLE, day=run.day).auction.number)


def _close_objections(run: Run) -> Message:
    return msg("Objections to decide: {count}.", count=operations.close_objections(actor=TIMETABLE, day=run.day))


def _finalise(run: Run) -> Message:
    return msg("Run {number} is final.", number=operations.finalise(actor=TIMETABLE, day=run.day).auction.number)


EVENTS = [
    Event(
        Step.CLOSE_GATE.value,
        msg("Day-ahead gate closes"),
        Cadence.DAILY,
        _on_the_eve(parameters.GATE),
        _close_gate,
        "DUY 57(1)",
        applies=_under_the_market,
        concerns=_TRADERS,
    ),
    Event(
        Step.CHECK.value,
        msg("Day-ahead orders are checked"),
        Cadence.DAILY,
        _on_the_eve(parameters.CHECK),
        _check,
        "DUY 57(4)",
        applies=_under_the_market,
        needs=(Step.CLOSE_GATE,),
    ),
    Event(
        Step.CLEAR.value,
        msg("Day-ahead auction"),
        Cadence.DAILY,
        _on_the_eve(parameters.CHECK),
        _clear,
        "DUY 58",
        applies=_under_the_market,
        needs=(Step.CHECK,),
        concerns=(Role.MARKET_OPERATOR,),
        slow=True,
        urgent=True,
    ),
    Event(
        Step.PUBLISH.value,
        msg("Day-ahead confirmations and interim prices"),
        Cadence.DAILY,
        _on_the_eve(parameters.RESULTS),
        _publish,
        "DUY 63(2)",
        applies=_under_the_market,
        needs=(Step.CLEAR,),
        concerns=_TRADERS,
    ),
    Event(
        Step.CLOSE_OBJECTIONS.value,
        msg("Day-ahead objections close"),
        Cadence.DAILY,
        _on_the_eve(parameters.OBJECTIONS),
        _close_objections,
        "DUY 63(3)",
        applies=_under_the_market,
        needs=(Step.PUBLISH,),
        concerns=_TRADERS,
    ),
    Event(
        Step.FINALISE.value,
        msg("Day-ahead prices become final"),
        Cadence.DAILY,
        _on_the_eve(parameters.FINAL),
        _finalise,
        "DUY 63(4)",
        applies=_under_the_market,
        needs=(Step.CLOSE_OBJECTIONS,),
        concerns=OPERATORS,
    ),
]
