"""The timetable. Each app lists its `Event`s as `EVENTS` in its `jobs.py`, and workers run them once, in order."""

from mms.core.timetable.deadlines import (
    Occurrence,
    due_at,
    hold_gate,
    is_done,
    is_past,
    move_deadline,
    next_steps,
    upcoming,
)
from mms.core.timetable.events import Cadence, Event, NotReady, Queue, Slot, all_events, find_event
from mms.core.timetable.playing import Player, play_until, run_due
from mms.core.timetable.runs import execute, progress, ready_runs, report_progress, request, retry
from mms.core.timetable.watching import Health, Pending, QueueHealth, State, health
from mms.core.timetable.workers import restart, run_late

__all__ = [
    "Cadence",
    "Event",
    "Health",
    "NotReady",
    "Occurrence",
    "Pending",
    "Player",
    "Queue",
    "QueueHealth",
    "Slot",
    "State",
    "all_events",
    "due_at",
    "execute",
    "find_event",
    "health",
    "hold_gate",
    "is_done",
    "is_past",
    "move_deadline",
    "next_steps",
    "play_until",
    "progress",
    "ready_runs",
    "report_progress",
    "request",
    "restart",
    "retry",
    "run_due",
    "run_late",
    "upcoming",
]
