"""The timetable's door to bilateral contracts."""

from markets.bilateral import operations
from markets.bilateral.gate import GATE
from markets.bilateral.rules import notifications
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event


def _close_gate(run: Run) -> Message | None:
    count = operations.lapse(actor=TIMETABLE, day=run.day)
    return msg("Unconfirmed contracts that lapsed: {count}.", count=count) if count else None


EVENTS = [
    Event(
        name=GATE,
        title=msg("Bilateral contract gate closes"),
        cadence=Cadence.DAILY,
        due=lambda slot, rules: notifications.gate_closes_at(slot.day, rules),
        run=_close_gate,
        article="DUY 88",
        concerns=(Role.PARTICIPANT, Role.MARKET_OPERATOR),
    )
]
