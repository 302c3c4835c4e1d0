"""The timetable's door to the intraday market."""

from markets.intraday import operations
from markets.intraday.gate import GATE, OPENING
from markets.intraday.rules import contracts
from markets.intraday.rules.parameters import ARTICLE, IN_OPERATION
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event


def _close_gate(run: Run) -> Message | None:
    count = operations.expire(actor=TIMETABLE, contract=contracts.Contract(run.day, run.hour))
    return msg("Orders that expired: {count}.", count=count) if count else None


EVENTS = [
    # Each write compares its own time with the opening, so trading starts on time even if no worker runs.
    Event(
        name=OPENING,
        title=msg("Intraday trading opens"),
        cadence=Cadence.DAILY,
        due=lambda slot, rules: contracts.opens_at(slot.day, rules),
        run=lambda run: None,
        article=ARTICLE,
        applies=lambda slot, rules: rules[IN_OPERATION],
        concerns=(Role.PARTICIPANT, Role.MARKET_OPERATOR),
    ),
    Event(
        name=GATE,
        title=msg("Intraday contract closes"),
        cadence=Cadence.HOURLY,
        due=lambda slot, rules: contracts.closes_at(contracts.Contract(*slot), rules),
        run=_close_gate,
        article=ARTICLE,
        applies=lambda slot, rules: rules[IN_OPERATION],
    ),
]
