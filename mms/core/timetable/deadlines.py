"""When each step is due, and the gates that writers check."""

from dataclasses import dataclass
from datetime import date, datetime

from django.db import connection, transaction

from mms.core import audit, clock, locks, rulebook
from mms.core.actors import OPERATORS, Actor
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
    now = clock.now()
    schedule, found = Schedule(rulebook.on(clock.today())), []
    for occurrence in next_occurrences(schedule):
        event = occurrence.event
        while occurrence.due_at <= until:
            if occurrence.due_at > now and event.applies_to(occurrence.slot, schedule.rules):
                found.append(occurrence)
            occurrence = schedule.occurrence(event, event.cadence.after(occurrence.slot))
    events = all_events()
    moved = Run.objects.filter(status__in=_UNFINISHED, event__in=events, due_at__gt=now, due_at__lte=until)
    found += [Occurrence(events[run.event], Slot(run.day, run.hour), run.due_at) for run in moved]
    return sorted(found, key=lambda occurrence: occurrence.due_at)


def due_at(event: str, day: date, hour: int = 0, *, rules: Rules | None = None) -> datetime:
    """When this occurrence is due. Passing `rules` that are at hand, of any day, saves a query."""
    schedule = Schedule(rules or rulebook.on(day), event=event, day=day, hour=hour)
    return schedule.occurrence(find_event(event), Slot(day, hour)).due_at


def is_past(event: str, day: date, hour: int = 0) -> bool:
    return clock.now() >= due_at(event, day, hour)


def is_done(event: str, day: date, hour: int = 0) -> bool:
    return Run.objects.filter(event=event, sequence=0, day=day, hour=hour, status=Run.Status.DONE).exists()


def gate_lock(event: str, day: date, hour: int) -> str:
    return f"gate:{event}:{day}:{hour}"


def request_lock(event: str, day: date, hour: int) -> str:
    return f"request:{event}:{day}:{hour}"


def moved_to(run: Run) -> datetime | None:
    query = "SELECT * FROM core_moveddeadline WHERE (event, day, hour) = (%s, %s, %s) ORDER BY id DESC LIMIT 1"
    return next((move.due_at for move in MovedDeadline.objects.raw(query, [run.event, run.day, run.hour])), None)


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
