"""The ancillary services in the demo, a module for each subject.

A module's `opening` runs when the demo opens. On busy days, its `example` runs in the first shift at or after `AT`.
"""

from datetime import date

from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import calendar, discovery, rulebook
from mms.sandbox.demo.ancillary import grid
from mms.sandbox.demo.turns import Turn

_ROOM = ("demo.ancillary", "mms.sandbox")


def prepare(first_day: date, *, until: date) -> None:
    """Qualify the providers from the first day on which the services are bought, if that comes by `until`."""
    rules = rulebook.on(first_day)
    if since := next((day for day in calendar.days(first_day, until + calendar.DAY) if rules.on(day)[IN_FORCE]), None):
        for module in discovery.rooms(*_ROOM):
            if opening := getattr(module, "opening", None):
                opening(since)


def close_month() -> None:
    """On the first of a month, enter what the last one's payment notices need."""
    grid.enter_hours(Turn(is_busy=False))


def play(turn: Turn, day: date, hour: int, *, hours: int) -> None:
    if not rulebook.on(day)[IN_FORCE]:
        return
    now = calendar.hour_start(day, hour)
    for module in discovery.rooms(*_ROOM):
        if hasattr(module, "example") and now - hours * calendar.HOUR < calendar.at(day, module.AT) <= now:
            with turn.attempt():
                module.example(turn)
