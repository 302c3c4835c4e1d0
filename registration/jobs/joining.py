"""The timetable's door to applications."""

from mms.core import calendar
from mms.core.actors import TIMETABLE
from mms.core.models import Run
from mms.core.text import Message, msg
from mms.core.timetable import Cadence, Event
from registration.operations import reviewing


def _lapse(run: Run) -> Message | None:
    count = reviewing.lapse(actor=TIMETABLE)
    return msg("Applications that lapsed: {count}.", count=count) if count else None


EVENTS = [
    Event(
        name="registration.applications_lapse",
        title=msg("Incomplete applications lapse"),
        cadence=Cadence.DAILY,
        due=lambda slot, rules: calendar.day_start(slot.day),
        run=_lapse,
        article="DUY 27(4)",
    )
]
