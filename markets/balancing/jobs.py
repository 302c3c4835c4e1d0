"""The balancing power market's timed steps."""

from datetime import datetime

from markets.balancing import operations
from markets.balancing.operations.agreement import close_agreement
from markets.balancing.operations.checks import confirm_submissions
from markets.balancing.rules.agreement import closes_at
from markets.balancing.rules.kinds import Step
from markets.balancing.rules.parameters.submissions import GATE_CLOSES, INSTRUCTIONS_FROM, PUBLICATION_DELAY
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


def _confirmation_due(slot: Slot, rules: Rules) -> datetime:
    return calendar.at(slot.day - calendar.DAY, max(rules[GATE_CLOSES], rules[INSTRUCTIONS_FROM]))


def _confirm(run: Run) -> Message:
    done = confirm_submissions(actor=TIMETABLE, day=run.day)
    return msg(
        "Schedules: {schedules}. Offers: {offers}.",
        schedules=len(done.schedule_versions),
        offers=len(done.offer_versions),
    )


def _price_due(slot: Slot, rules: Rules) -> datetime:
    return calendar.hour_start(slot.day, slot.hour + 1) + rules[PUBLICATION_DELAY] * calendar.MINUTE


def _publish_price(run: Run) -> None:
    operations.publish_price(actor=TIMETABLE, day=run.day, hour=run.hour)


def _close_agreement(run: Run) -> Message:
    return msg("Disputes that lapsed: {count}.", count=close_agreement(actor=TIMETABLE, day=run.day))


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
    Event(
        Step.CONFIRM_SUBMISSIONS.value,
        msg("KGÜP and balancing offers are confirmed"),
        Cadence.DAILY,
        _confirmation_due,
        _confirm,
        article="DUY 69(4)",
        needs=(Step.CLOSE_GATE.value,),
        concerns=(Role.SYSTEM_OPERATOR,),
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
    Event(
        Step.CLOSE_AGREEMENT.value,
        msg("Instruction agreement closes"),
        Cadence.DAILY,
        lambda slot, rules: closes_at(slot.day, rules),
        _close_agreement,
        article="DUY 78",
    ),
]
