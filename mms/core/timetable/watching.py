"""How the timetable is doing: what is due and not done, and why. It only reads, and needs neither beat nor Redis."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from mms.core import clock
from mms.core.models import Run
from mms.core.text import Message, in_my_language, msg
from mms.core.timetable import runs, workers
from mms.core.timetable.events import Event, Queue, find_event

LATE_AFTER = timedelta(minutes=1)
SILENT_AFTER = timedelta(seconds=30)


class State(StrEnum):
    WAITING = "waiting"
    RUNNING = "running"
    LATE = "late"
    FAILED = "failed"

    @property
    def label(self) -> Message:
        return {"waiting": msg("Waiting"), "running": msg("Running"), "late": msg("Late"), "failed": msg("Failed")}[
            self
        ]


@dataclass(frozen=True)
class Pending:
    """A step that is not finished. Its `run` has no id if no tick has entered it in the run log yet."""

    run: Run
    state: State
    reason: Message | str

    @property
    def event(self) -> Event:
        return find_event(self.run.event)


@dataclass(frozen=True)
class QueueHealth:
    """How many steps are in each state. `lateness` is how long ago the oldest late or failed one was due."""

    waiting: int
    running: int
    late: int
    failed: int
    lateness: timedelta


@dataclass(frozen=True)
class Health:
    """`last_tick` is in real time. Ticks need beat, Redis and a worker of the `gates` queue."""

    last_tick: datetime | None
    is_ticking: bool
    queues: Mapping[Queue, QueueHealth]
    steps: list[Pending]

    def count(self, state: State) -> int:
        return sum(step.state is state for step in self.steps)


def health() -> Health:
    """The last tick, every unfinished step, oldest first, and each queue's figures."""
    now, last_tick = clock.now(), workers.last_tick()
    steps = _pending(now)
    return Health(
        last_tick=last_tick,
        is_ticking=last_tick is not None and clock.real_now() - last_tick <= SILENT_AFTER,
        queues={queue: _figures([step for step in steps if step.event.queue is queue], now) for queue in Queue},
        steps=steps,
    )


def _pending(now: datetime) -> list[Pending]:
    logged = runs.unfinished_in_order()
    unlogged = [run for run in runs.Agenda(now).take_due(now) if run.status == Run.Status.DUE]
    ordered = sorted([*logged, *unlogged], key=lambda run: (run.due_at, run.day, run.hour, run.sequence))
    running = workers.sessions() if logged else {}
    return [
        Pending(run, *_state(run, ahead, now, is_running=run.pk in running)) for run, ahead in runs.in_turn(ordered)
    ]


def _state(run: Run, ahead: Run | None, now: datetime, *, is_running: bool) -> tuple[State, Message | str]:
    if is_running:
        return State.RUNNING, msg("A worker has had it since {time}.", time=run.started_at or now)
    if run.status == Run.Status.FAILED:
        return State.FAILED, in_my_language(run.outcome)
    if run.due_at > now:
        return State.WAITING, msg("It was moved to {time}.", time=run.due_at)
    if ahead:
        return State.WAITING, msg("It follows: {step}, {day}.", step=find_event(ahead.event).title, day=ahead.day)
    is_late = now - runs.next_try(run) > LATE_AFTER
    state = State.LATE if is_late else State.WAITING
    if run.started_at:
        return state, msg("It was cut off, and waits for a worker.")
    if run.outcome and not is_late:
        return state, in_my_language(run.outcome)
    return state, msg("No worker of the queue “{queue}” has taken it yet.", queue=find_event(run.event).queue.value)


def _figures(steps: list[Pending], now: datetime) -> QueueHealth:
    counts = Counter(step.state for step in steps)
    overdue = (now - step.run.due_at for step in steps if step.state in (State.LATE, State.FAILED))
    return QueueHealth(**{state.value: counts[state] for state in State}, lateness=max(overdue, default=timedelta()))
