"""The balancing power market's timed steps."""

from datetime import datetime

from markets.balancing import operations
from markets.balancing.rules.kinds import Step
from markets.balancing.rules.parameters.submissions import GATE_CLOSES, PUBLICATION_DELAY
from mms.core import calendar
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event, Slot


def _gate_due(slot: Slot, rules: Rules) -> datetime:
    return calendar.at(slot.day - calendar.DAY, rules[GATE_CLOSES])


def _close_gate(run: Run) -> Message:
    missing = operations.close_gate(actor=TIMETABLE, day=run.day)
    return msg("Units without a schedule or offers: {count}.", count=len(missing))


def _price_due(slot: Slot, rules: Rules) -> datetime:
    return calendar.hour_start(slot.day, slot.hour + 1) + rules[PUBLICATION_DELAY] * calendar.MINUTE


def _publish_price(run: Run) -> None:
    operations.publish_price(actor=TIMETABLE, day=run.day, hour=run.hour)


EVENTS = [
    Event(
        Step.CLOSE_GATE.value,
        msg("KGÜP and balancing gate closes"),
        Cadence.DAILY,
        _gate_due,
        _close_gate,
        article="DUY 68(1)(a)",
        concerns=(Role.PARTICIPANT, Role.SYSTEM_OPERATOR),
    ),
    # This waits for its own day's prices only. To need the day-ahead steps would hold it up behind tomorrow's auction.
    Event(
        Step.PUBLISH_PRICE.value,
        msg("System direction and SMP (SMF) are published"),
        Cadence.HOURLY,
        _price_due,
        _publish_price,
        article="DUY 68(1)(e)",
    ),
]
