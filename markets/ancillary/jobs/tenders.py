"""The award of each day's frequency control tenders."""

from markets.ancillary.operations.awarding import award_day
from markets.ancillary.rules.parameters.frequency import AWARD_TIME
from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import calendar
from mms.core.actors import TIMETABLE
from mms.core.text import msg
from mms.core.timetable import Cadence, Event

EVENTS = [
    Event(
        "ancillary.award",
        msg("Frequency control tenders are awarded"),
        Cadence.DAILY,
        lambda slot, rules: calendar.at(slot.day - calendar.DAY, rules[AWARD_TIME]),
        lambda run: msg("Tenders: {count}.", count=award_day(actor=TIMETABLE, day=run.day)),
        article="ASR 13(1)(ç), 21(1)(ç)",
        applies=lambda slot, rules: rules[IN_FORCE],
    )
]
