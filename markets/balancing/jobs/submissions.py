"""The confirmation of schedules and offers."""

from datetime import datetime

from markets.balancing.operations.checks import confirm_submissions
from markets.balancing.queries.gate import CONFIRM
from markets.balancing.rules.kinds import Step
from markets.balancing.rules.parameters.submissions import GATE_CLOSES, INSTRUCTIONS_FROM
from mms.core import calendar
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event, Slot


def _due(slot: Slot, rules: Rules) -> datetime:
    return calendar.at(slot.day - calendar.DAY, max(rules[GATE_CLOSES], rules[INSTRUCTIONS_FROM]))


def _confirm(run: Run) -> Message:
    done = confirm_submissions(actor=TIMETABLE, day=run.day)
    return msg(
        "Schedules: {schedules}. Offers: {offers}.",
        schedules=len(done.schedule_versions),
        offers=len(done.offer_versions),
    )


EVENTS = [
    Event(
        CONFIRM,
        msg("KGÜP and balancing offers are confirmed"),
        Cadence.DAILY,
        _due,
        _confirm,
        article="DUY 69(4)",
        needs=(Step.CLOSE_GATE.value,),
        concerns=(Role.SYSTEM_OPERATOR,),
    )
]
