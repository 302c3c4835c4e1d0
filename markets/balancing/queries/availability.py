"""Capacity that changed while its hour was running. That hour's offers stay as they were, so they overstate it."""

from datetime import date
from typing import NamedTuple

from markets.balancing.models.changes import Change
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import consumes, standing
from markets.balancing.rules.changes import ChangeKind, ChangeState
from markets.balancing.rules.dispatch import MINUTES_PER_HOUR
from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import room_mw
from mms.core import calendar


class Room(NamedTuple):
    """How far a unit can move from `first_minute` of an hour up to `end_minute` (DUY 71/A(3))."""

    first_minute: int
    end_minute: int
    mw: dict[Direction, int]


def rooms(day: date, **only: object) -> dict[tuple[int, int], list[Room]]:
    """By unit id and hour, in the order of time."""
    changes = Change.objects.filter(day=day, kind=ChangeKind.AVAILABILITY, status=ChangeState.APPROVED, **only)
    rows = changes.filter(decided_at__gt=calendar.day_start(day)).prefetch_related("unit").order_by("decided_at", "id")
    found: dict[tuple[int, int], list[Room]] = {}
    if not rows:
        return found
    schedules = standing(Schedule, [day], unit_id__in={row.unit_id for row in rows})
    fdgs_wh = dict(schedules.values_list("unit_id", "fdgs_wh"))
    for row in rows:
        if row.decided_at is None or row.available_kw is None:
            continue
        hour, minute = divmod((row.decided_at - calendar.day_start(day)) // calendar.MINUTE, MINUTES_PER_HOUR)
        if hour in row.hours:
            planned_wh = fdgs_wh[row.unit_id][hour]
            mw = {
                way: room_mw(direction=way, fdgs_wh=planned_wh, limit_kw=row.available_kw, consumes=consumes(row.unit))
                for way in Direction
            }
            spans = found.setdefault((row.unit_id, hour), [])
            if spans:
                spans[-1] = spans[-1]._replace(end_minute=minute)
            spans.append(Room(minute, MINUTES_PER_HOUR, mw))
    return found
