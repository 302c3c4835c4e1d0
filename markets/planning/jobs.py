"""The timetable of a planning day (DUY 36)."""

from collections.abc import Callable
from datetime import time

from markets.planning import operations
from markets.planning.rules import parameters
from markets.planning.rules.kinds import FINALISE, GATE, PLAN
from mms.core import calendar
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from mms.core.parameters import Parameter
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event


def _step(name: str, title: Message, at: Parameter[time], operation: Callable[..., object], *needs: str) -> Event:
    def run(occurrence: Run) -> None:
        operation(actor=TIMETABLE, day=occurrence.day)

    return Event(
        name=name,
        title=title,
        cadence=Cadence.DAILY,
        due=lambda slot, rules: calendar.at(slot.day - calendar.DAY, rules[at]),
        run=run,
        article="DUY 36",
        needs=needs,
        applies=lambda slot, rules: parameters.planning_runs(rules),
        concerns=(Role.PARTICIPANT, Role.MARKET_OPERATOR),
        slow=name == PLAN,
        urgent=name == PLAN,
    )


EVENTS = [
    _step(GATE, msg("Planning gate closes"), parameters.GATE_TIME, operations.close_gate),
    _step(PLAN, msg("Planning instructions are issued"), parameters.PLAN_TIME, operations.make_plan, GATE),
    _step(FINALISE, msg("The day-ahead plan is final"), parameters.FINAL_TIME, operations.finalise, PLAN),
]
