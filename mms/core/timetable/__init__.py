"""The timetable. Each app lists its `Event`s as `EVENTS` in its `jobs.py`, and workers run them once, in order."""

from mms.core.timetable.deadlines import Occurrence, due_at, hold_gate, is_done, is_past, move_deadline, upcoming
from mms.core.timetable.events import Cadence, Event, NotReady, Slot, all_events, find_event
from mms.core.timetable.playing import Player, play_until, run_due
from mms.core.timetable.runs import execute, progress, ready_runs, report_progress, request, retry

__all__ = [
    "Cadence",
    "Event",
    "NotReady",
    "Occurrence",
    "Player",
    "Slot",
    "all_events",
    "due_at",
    "execute",
    "find_event",
    "hold_gate",
    "is_done",
    "is_past",
    "move_deadline",
    "play_until",
    "progress",
    "ready_runs",
    "report_progress",
    "request",
    "retry",
    "run_due",
    "upcoming",
]
