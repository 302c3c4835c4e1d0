"""The ancillary services in the demo, a module for each subject.

A module's `opening` runs when the demo opens, and its `example` in a day's first shift at or after its `AT`.
"""

from datetime import date

from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import calendar, rulebook
from mms.sandbox.demo.ancillary import demand, frequency, grid, monitoring, notices
from mms.sandbox.demo.turns import Turn

_ON_QUIET_DAYS = ((notices.AT, notices.example),)
_ON_BUSY_DAYS = (
    (demand.AT, demand.example),
    (grid.AT, grid.example),
    (monitoring.AT, monitoring.example),
    *_ON_QUIET_DAYS,
)


def prepare(first_day: date, *, until: date) -> None:
    """Qualify the providers from the first day on which the services are bought, if that comes by `until`."""
    rules = rulebook.on(first_day)
    if since := next((day for day in calendar.days(first_day, until + calendar.DAY) if rules.on(day)[IN_FORCE]), None):
        demand.opening(since)
        frequency.opening(since)
        grid.opening(since)
        grid.agree(Turn(is_busy=False), since)


def play(turn: Turn, day: date, hour: int, *, hours: int) -> None:
    if (day.day, hour) == (1, 0):
        grid.enter_hours(turn)
    now = calendar.hour_start(day, hour)
    for at, example in _ON_BUSY_DAYS if turn.is_busy else _ON_QUIET_DAYS:
        if now - hours * calendar.HOUR < calendar.at(day, at) <= now and rulebook.on(day)[IN_FORCE]:
            with turn.attempt():
                example(turn)
