"""The daily gate of contract notification, and the locks that writers take."""

from collections.abc import Collection, Iterable
from datetime import date, datetime
from typing import NamedTuple

from mms.core import clock, locks
from mms.core.parameters import Rules
from mms.core.timetable import Slot, find_event
from mms.core.timetable.deadlines import Schedule, gate_lock

GATE = "bilateral.gate"


class Pair(NamedTuple):
    """Who delivers to whom, and where. A pair has at most one contract a day."""

    seller_id: int
    buyer_id: int
    zone_id: int


def closing_times(days: Collection[date], rules: Rules) -> dict[date, datetime]:
    schedule, event = Schedule(rules, event=GATE, day__in=days), find_event(GATE)
    return {day: schedule.occurrence(event, Slot(day)).due_at for day in days}


def hold(days: Iterable[date], pairs: Iterable[Pair]) -> datetime:
    """Keep these days' gates from closing and others from writing these contracts; return the time of the write."""
    locks.hold(*(gate_lock(GATE, day, 0) for day in days), shared=True)
    locks.hold(*(f"bilateral:{seller}:{buyer}:{zone}" for seller, buyer, zone in pairs))
    return clock.now()
