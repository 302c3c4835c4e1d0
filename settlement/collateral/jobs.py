"""Collateral's two daily steps. The 14:30 one also makes the calls, which DUY 125(9) wants by 16:00."""

from markets.dayahead.rules.kinds import Step
from markets.dayahead.rules.parameters import CHECK
from mms.core import calendar
from mms.core.actors import TIMETABLE
from mms.core.text import msg
from mms.core.timetable import Cadence, Event
from settlement.collateral import operations
from settlement.collateral.rules import deadlines
from settlement.collateral.rules.parameters import CALCULATION, IN_FORCE

EVENTS = [
    Event(
        deadlines.CALCULATE,
        msg("Collateral is calculated and called"),
        Cadence.DAILY,
        lambda slot, rules: calendar.at(slot.day - calendar.DAY, rules[CALCULATION]),
        lambda run: msg("Open calls: {count}.", count=operations.calculate_day(actor=TIMETABLE, day=run.day)),
        "DUY 125(3)",
        needs=(Step.FINALISE,),
        applies=lambda slot, rules: rules[IN_FORCE],
    ),
    Event(
        deadlines.CHECK,
        msg("Collateral is checked"),
        Cadence.DAILY,
        lambda slot, rules: calendar.at(slot.day - calendar.DAY, rules[CHECK]),
        lambda run: msg("Participants short: {count}.", count=operations.check_cover(actor=TIMETABLE)),
        "DUY 128(1)",
        precedes=(Step.CHECK,),
        # Once more on the first day without collateral, to lift what is still barred.
        applies=lambda slot, rules: rules[IN_FORCE] or rules.on(slot.day - calendar.DAY)[IN_FORCE],
    ),
]
