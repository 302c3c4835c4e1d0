"""The end of a day's instruction agreement."""

from markets.balancing.operations.agreement import close_agreement
from markets.balancing.rules.agreement import closes_at
from markets.balancing.rules.kinds import Step
from mms.core.actors import TIMETABLE
from mms.core.models import Run
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event


def _close(run: Run) -> Message:
    return msg("Disputes that lapsed: {count}.", count=close_agreement(actor=TIMETABLE, day=run.day))


EVENTS = [
    Event(
        Step.CLOSE_AGREEMENT.value,
        msg("Instruction agreement closes"),
        Cadence.DAILY,
        lambda slot, rules: closes_at(slot.day, rules),
        _close,
        article="DUY 78",
    )
]
