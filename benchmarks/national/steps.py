"""The timetable, for a market of which only one day is played."""

from datetime import date, datetime

from django.db.models import F

from mms.core import calendar, clock, rulebook, timetable
from mms.core.models import Run
from mms.core.timetable import Cadence, Occurrence, Slot
from mms.core.timetable.runs import Agenda, unfinished

_PLAYED = ("dayahead.", "bilateral.", "intraday.", "balancing.", "ancillary.", "collateral.", "billing.")


def skip_to(instant: datetime) -> None:
    """Move the clock, and log every step up to then as done without running it."""
    clock.move_to(instant)
    Agenda(instant).enter_due(instant)
    unfinished().update(status=Run.Status.DONE, attempts=1, finished_at=F("due_at"), duration_ms=0)


class Steps:
    """The markets' and the daily money's steps about one delivery day."""

    def __init__(self, day: date) -> None:
        rules, hours = rulebook.on(day), {Cadence.MONTHLY: 0, Cadence.DAILY: 1}
        found = [
            Occurrence(event, Slot(day, hour), event.due(Slot(day, hour), rules))
            for event in timetable.all_events().values()
            for hour in range(hours.get(event.cadence, calendar.hours_in_day(day)))
            if event.name.startswith(_PLAYED) and event.due and event.applies_to(Slot(day, hour), rules)
        ]
        self._waiting = sorted(found, key=lambda occurrence: occurrence.due_at)

    def play_until(self, instant: datetime) -> None:
        while self._waiting and self._waiting[0].due_at <= instant:
            step = self._waiting.pop(0)
            clock.move_to(max(step.due_at, clock.now()))
            run = Run.objects.create(event=step.event.name, day=step.slot.day, hour=step.slot.hour, due_at=step.due_at)
            if not timetable.execute(run.pk, strict=True):
                raise RuntimeError(f"{run.event} is waiting: {Run.objects.get(pk=run.pk).outcome}")
        clock.move_to(instant)
