"""A new time frame for a delivery day (DUY 60(4), 65(2))."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from itertools import pairwise

from markets.dayahead.rules.kinds import Deadline
from mms.core.errors import Problem
from mms.core.text import msg

Times = Mapping[Deadline, datetime]


def retimed(current: Times, asked: Times) -> dict[Deadline, datetime]:
    """A deadline that is not asked for keeps its distance from the one before it."""
    times, shift = {}, timedelta()
    for deadline in Deadline:
        if deadline in asked:
            shift = asked[deadline] - current[deadline]
        times[deadline] = current[deadline] + shift
    return times


def problems(times: Times, *, current: Times, usual: Times, now: datetime, delivery: datetime) -> Iterator[Problem]:
    """Deadlines stay in order, never come before their usual time, and end by the time that delivery starts."""
    for deadline, time in times.items():
        if time == current[deadline]:
            continue
        if time <= now:
            yield _about(deadline, msg("{time} has already passed.", time=time))
        elif time < usual[deadline]:
            yield _about(deadline, msg("it cannot come before its usual time, {time}.", time=usual[deadline]))
        elif time > delivery:
            yield _about(deadline, msg("{time} is after delivery starts.", time=time))
    for before, deadline in pairwise(Deadline):
        if times[deadline] <= times[before]:
            yield _about(deadline, msg("it must come after “{other}”, {time}.", other=before.label, time=times[before]))


def _about(deadline: Deadline, cause: object) -> Problem:
    return Problem(
        msg("{deadline}: {cause}", deadline=deadline.label, cause=cause), "DUY 65(2)", {"field": deadline.value}
    )
