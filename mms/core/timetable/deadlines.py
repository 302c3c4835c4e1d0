"""When each step is due, and the gates that writers check."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from itertools import islice

from django.db import connection, transaction

from mms.core import audit, calendar, clock, locks, reading, rulebook
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import refusal
from mms.core.models import Market, MovedDeadline, Run
from mms.core.parameters import Rules
from mms.core.text import msg
from mms.core.timetable.events import Event, Slot, all_events, find_event

_UNFINISHED = (Run.Status.DUE, Run.Status.FAILED)


@dataclass(frozen=True)
class Occurrence:
    event: Event
    slot: Slot
    due_at: datetime


class Schedule:
    """Due times under the rulebook and the operators' changes, read once for many questions."""

    def __init__(self, rules: Rules, **only: object) -> None:
        self.rules = rules
        moves = MovedDeadline.objects.filter(**only).order_by("id")
        self._moved = {(move.event, Slot(move.day, move.hour)): move.due_at for move in moves}

    def occurrence(self, event: Event, slot: Slot) -> Occurrence:
        assert event.due is not None, f"{event.name} runs only on request."
        return Occurrence(event, slot, self._moved.get((event.name, slot)) or event.due(slot, self.rules.on(slot.day)))


def next_occurrences(schedule: Schedule) -> list[Occurrence]:
    """For each scheduled event, its first occurrence that is not yet in the run log."""
    market = Market.objects.first()
    if market is None:
        return []
    events = [event for event in all_events().values() if event.due]
    with connection.cursor() as cursor:
        cursor.execute(
            """SELECT name, day, hour FROM unnest(%s::text[]) AS name, LATERAL (
                   SELECT day, hour FROM core_run WHERE event = name AND sequence = 0
                   ORDER BY day DESC, hour DESC LIMIT 1) AS latest""",
            [[event.name for event in events]],
        )
        logged = {name: Slot(day, hour) for name, day, hour in cursor.fetchall()}
    return [
        schedule.occurrence(
            event,
            event.cadence.after(logged[event.name])
            if event.name in logged
            else event.cadence.slot_of(market.first_day),
        )
        for event in events
    ]


def upcoming(*, until: datetime) -> list[Occurrence]:
    """What falls due from now until then, soonest first."""
    now, (schedule, firsts, moved) = clock.now(), _outlook()
    found = [occurrence for first in firsts for occurrence in _from(first, schedule, now, until)]
    found += [occurrence for occurrence in moved if now < occurrence.due_at <= until]
    return sorted(found, key=lambda occurrence: occurrence.due_at)


def next_steps(role: Role, *, until: datetime) -> list[Occurrence]:
    """The next occurrence of each event that concerns a role, soonest first."""
    now, (schedule, firsts, moved) = clock.now(), _outlook()
    own = (first for first in firsts if role in first.event.concerns)
    found = [occurrence for first in own for occurrence in islice(_from(first, schedule, now, until), 1)]
    found += [step for step in moved if role in step.event.concerns and now < step.due_at <= until]
    soonest: dict[str, Occurrence] = {}
    for occurrence in sorted(found, key=lambda occurrence: occurrence.due_at):
        soonest.setdefault(occurrence.event.name, occurrence)
    return list(soonest.values())


@reading.once
def _outlook() -> tuple[Schedule, list[Occurrence], list[Occurrence]]:
    """The schedule, each event's first occurrence beyond the run log, and those in the log that were moved on."""
    now, events = clock.now(), all_events()
    schedule = Schedule(rulebook.on(calendar.day_of(now)))
    runs = Run.objects.filter(status__in=_UNFINISHED, due_at__gt=now).values_list("event", "day", "hour", "due_at")
    moved = [Occurrence(events[name], Slot(day, hour), due) for name, day, hour, due in runs if name in events]
    return schedule, next_occurrences(schedule), moved


def _from(occurrence: Occurrence, schedule: Schedule, now: datetime, until: datetime) -> Iterator[Occurrence]:
    event = occurrence.event
    while occurrence.due_at <= until:
        if occurrence.due_at > now and event.applies_to(occurrence.slot, schedule.rules):
            yield occurrence
        occurrence = schedule.occurrence(event, event.cadence.after(occurrence.slot))


def due_at(event: str, day: date, hour: int = 0, *, rules: Rules | None = None) -> datetime:
    """When this occurrence is due. Passing `rules` that are at hand, of any day, saves a query."""
    due = find_event(event).due
    assert due is not None, f"{event} runs only on request."
    return moved_to(event, day, hour) or due(Slot(day, hour), (rules or rulebook.on(day)).on(day))


def is_past(event: str, day: date, hour: int = 0) -> bool:
    return clock.now() >= due_at(event, day, hour)


def is_done(event: str, day: date, hour: int = 0) -> bool:
    return Run.objects.filter(event=event, sequence=0, day=day, hour=hour, status=Run.Status.DONE).exists()


def gate_lock(event: str, day: date, hour: int) -> str:
    return f"gate:{event}:{day}:{hour}"


def request_lock(event: str, day: date, hour: int) -> str:
    return f"request:{event}:{day}:{hour}"


def moved_to(event: str, day: date, hour: int) -> datetime | None:
    """In plain SQL, since every step and every write at a gate asks."""
    query = "SELECT due_at FROM core_moveddeadline WHERE (event, day, hour) = (%s, %s, %s) ORDER BY id DESC LIMIT 1"
    with connection.cursor() as cursor:
        cursor.execute(query, [event, day, hour])
        return next((moved for (moved,) in cursor.fetchall()), None)


def hold_gate(event: str, day: date, hour: int = 0) -> datetime:
    """Keep this occurrence from running until the transaction ends, and return the time of the write.

    Compare that time with `due_at`: a write that is earlier is certain to be seen by the step that closes the gate.
    """
    locks.hold(gate_lock(event, day, hour), shared=True)
    return clock.now()


@transaction.atomic
def move_deadline(*, actor: Actor, event: str, day: date, hour: int = 0, to: datetime) -> None:
    """Give one occurrence a new time (DUY 65, 76). The calling operation keeps the steps in order and announces it.

    An occurrence that has already run is run again at the new time.
    """
    actor.require(*OPERATORS)
    if find_event(event).due is None:
        raise refusal(msg("The event {name} runs only on request, and has no time to move.", name=event))
    runs = Run.objects.filter(event=event, day=day, hour=hour)
    held = [run.pk for run in runs.select_for_update()]  # The rows before the gate, as a worker takes them.
    locks.hold(gate_lock(event, day, hour))
    locks.hold(request_lock(event, day, hour))
    if to <= clock.now():
        raise refusal(msg("The new time {time} has already passed.", time=to), field="to")
    MovedDeadline.objects.create(event=event, day=day, hour=hour, due_at=to)
    # A row entered since may be in a worker's hands. `execute` gives that one its new time.
    statuses = dict(runs.values_list("sequence", "status"))
    if statuses.get(0) not in (None, Run.Status.SKIPPED):
        waiting = runs.filter(pk__in=held, status__in=_UNFINISHED).update(due_at=to, retry_at=None)
        if statuses[0] == Run.Status.DONE and not waiting:
            Run.objects.create(event=event, day=day, hour=hour, sequence=max(statuses) + 1, due_at=to)
    audit.record(actor, "timetable.move_deadline", event, day=day, hour=hour, to=to)
