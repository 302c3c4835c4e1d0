"""The run log: entering due steps, running each once, and catching up in order."""

import json
import logging
import time
from collections.abc import Collection, Iterator, Mapping
from datetime import date, datetime, timedelta

from django.core.cache import cache
from django.db import connection, transaction
from django.db.models import Max, QuerySet

from mms.core import audit, calendar, clock, locks, notices, outages, rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import Refusal, refusal
from mms.core.models import Run
from mms.core.text import Message, in_all_languages, msg
from mms.core.timetable.deadlines import Schedule, gate_lock, moved_to, next_occurrences, request_lock
from mms.core.timetable.events import NotReady, all_events, find_event, prerequisites

logger = logging.getLogger(__name__)

WAITING_RETRY = timedelta(seconds=5)
FIRST_FAILURE_RETRY = timedelta(seconds=15)
LONGEST_FAILURE_RETRY = timedelta(minutes=30)
PROGRESS_SECONDS = 900
RUN_LOG_PAGE = "/timetable/runs/"

_OF_AN_ATTEMPT = ("due_at", "status", "attempts", "started_at", "finished_at", "retry_at", "duration_ms")


def unfinished() -> QuerySet[Run]:
    return Run.objects.filter(status__in=[Run.Status.DUE, Run.Status.FAILED], event__in=all_events())


class Agenda:
    """Each event's next occurrence, read once and then followed in memory. None is about a day after `last_day`."""

    def __init__(self, now: datetime, last_day: date = date.max, without: Collection[str] = ()) -> None:
        self.day, self.last_day = calendar.day_of(now), last_day
        self._schedule = Schedule(rulebook.on(self.day))
        self.next = [each for each in next_occurrences(self._schedule) if each.event.name not in without]

    def enter_due(self, now: datetime) -> None:
        """Give everything that is due by now its row."""
        Run.objects.bulk_create(self.take_due(now), ignore_conflicts=True)

    def take_due(self, now: datetime) -> list[Run]:
        """Move on past everything that is due by now, and return its rows, not yet saved."""
        rows = []
        for index, occurrence in enumerate(self.next):
            event = occurrence.event
            while occurrence.due_at <= now and occurrence.slot.day <= self.last_day:
                slot, due_at = occurrence.slot, occurrence.due_at
                status = Run.Status.DUE if event.applies_to(slot, self._schedule.rules) else Run.Status.SKIPPED
                rows.append(Run(event=event.name, day=slot.day, hour=slot.hour, due_at=due_at, status=status))
                self.next[index] = occurrence = self._schedule.occurrence(event, event.cadence.after(slot))
        return rows


def unfinished_in_order() -> list[Run]:
    """As `unfinished`, in plain SQL: this is asked at every tick and after every step."""
    query = "SELECT * FROM core_run WHERE status IN ('due', 'failed') ORDER BY due_at, day, hour, sequence"
    return [run for run in Run.objects.raw(query) if run.event in all_events()]


def in_turn(runs: list[Run]) -> Iterator[tuple[Run, Run | None]]:
    """Each run with one that it must follow, if any. A requested run keeps no other day of its event waiting."""
    oldest = {run.event: run for run in reversed(runs)}
    scheduled, slots = dict[str, Run](), dict[tuple[str, date, int], Run]()
    for run in runs:
        slot = (run.event, run.day, run.hour)
        ahead = slots.get(slot) or scheduled.get(run.event)
        if ahead is None:
            needed = (oldest[name] for name in sorted(prerequisites(find_event(run.event)) & oldest.keys()))
            ahead = next((other for other in needed if other.due_at <= run.due_at), None)
        yield run, ahead
        slots.setdefault(slot, run)
        if run.sequence == 0:
            scheduled.setdefault(run.event, run)


def next_try(run: Run) -> datetime:
    return max(run.due_at, run.retry_at or run.due_at)


def ready_among(runs: list[Run], now: datetime) -> list[Run]:
    """Those that are due and wait for nothing."""
    return [run for run, ahead in in_turn(runs) if ahead is None and next_try(run) <= now]


def ready_runs() -> list[Run]:
    """The runs that are due and wait for nothing, oldest first."""
    now = clock.now()
    Agenda(now).enter_due(now)
    return ready_among(unfinished_in_order(), now)


@transaction.atomic
def execute(run_id: int, *, strict: bool = False) -> bool:
    """Run one step, unless it is finished or another worker has it, and say whether it was done now.

    A step that fails is undone, logged and tried again later; with `strict`, its error is raised instead.
    """
    run = claim(run_id)
    if run is None:
        return False
    locks.hold(gate_lock(run.event, run.day, run.hour))
    if run.sequence == 0 and (moved := moved_to(run.event, run.day, run.hour)) and moved != run.due_at:
        # The tick that entered this row had read the timetable before the move was stored.
        run.due_at = moved
    run.started_at = None
    if run.due_at > clock.now():
        run.save(update_fields=["due_at", "started_at"])
        return False
    event, started = find_event(run.event), time.perf_counter()
    try:
        with transaction.atomic():
            outcome = event.run(run)
    except NotReady as waiting:
        run.status, run.retry_at = Run.Status.DUE, clock.now() + WAITING_RETRY
        run.outcome = in_all_languages(waiting.reason)
    except Exception as error:
        if strict or not connection.is_usable():
            raise
        fail_by(run, error)
    else:
        run.status, run.finished_at, run.retry_at = Run.Status.DONE, clock.now(), None
        run.outcome, run.attempts = in_all_languages(outcome) if outcome else {}, run.attempts + 1
    run.duration_ms = round((time.perf_counter() - started) * 1000)
    _save_attempt(run)
    return run.status == Run.Status.DONE


def _save_attempt(run: Run) -> None:
    """In plain SQL: most steps have nothing to do, and the model's `save` would take longer than they."""
    columns = ", ".join(f"{name} = %s" for name in _OF_AN_ATTEMPT)
    values = [*(getattr(run, name) for name in _OF_AN_ATTEMPT), json.dumps(run.outcome), run.pk]
    with connection.cursor() as cursor:
        cursor.execute(f"UPDATE core_run SET {columns}, outcome = %s WHERE id = %s", values)


def claim(run_id: int) -> Run | None:
    """Lock an unfinished run's row, unless somebody else has it."""
    query = "SELECT * FROM core_run WHERE id = %s AND status IN ('due', 'failed') FOR UPDATE SKIP LOCKED"
    return next((run for run in Run.objects.raw(query, [run_id]) if run.event in all_events()), None)


def fail_by(run: Run, error: Exception) -> None:
    logger.error("%s for %s failed", run.event, run.day, exc_info=error)
    unexpected = msg("Unexpected error: {error}", error=f"{type(error).__name__}: {error}".replace("\0", ""))
    fail(run, error if isinstance(error, Refusal) else unexpected)


def fail(run: Run, cause: Refusal | Message) -> None:
    """Tell the market operator, once, and set the time of the next try. The caller saves the run."""
    if run.status != Run.Status.FAILED:
        subject = msg("A timed step failed: {title}, {day}", title=find_event(run.event).title, day=run.day)
        notices.to_role(Role.MARKET_OPERATOR, subject, body=msg("Cause: {cause}", cause=cause), link=RUN_LOG_PAGE)
    run.retry_at = clock.now() + min(FIRST_FAILURE_RETRY * 2 ** min(run.attempts, 10), LONGEST_FAILURE_RETRY)
    run.status, run.outcome, run.attempts = Run.Status.FAILED, in_all_languages(cause), run.attempts + 1


def request(event: str, day: date, hour: int = 0) -> Run:
    """Have a worker run an event now, once more or outside its schedule, when this transaction has committed."""
    find_event(event)
    locks.hold(request_lock(event, day, hour))
    last = Run.objects.filter(event=event, day=day, hour=hour).aggregate(last=Max("sequence"))["last"]
    return Run.objects.create(event=event, day=day, hour=hour, sequence=(last or 0) + 1, due_at=clock.now())


@transaction.atomic
def retry(*, actor: Actor, run_id: int) -> None:
    """Try a failed or waiting step at the next tick. It is safe, because what did not finish left nothing behind."""
    actor.require(Role.MARKET_OPERATOR)
    run = claim(run_id)
    if run is None:
        raise refusal(msg("Run {number} is finished, or is running now.", number=run_id))
    run.retry_at = None
    run.save()
    audit.record(actor, "timetable.retry", run.event, day=run.day, hour=run.hour)


def report_progress(run: Run, **figures: object) -> None:
    """Show how far a long step is. This goes to Redis, since the step's own transaction is not yet visible."""
    with outages.redis_optional():
        cache.set(f"progress:{run.pk}", figures, PROGRESS_SECONDS)


def progress(run: Run) -> Mapping[str, object]:
    with outages.redis_optional():
        figures: Mapping[str, object] = cache.get(f"progress:{run.pk}", {})
        return figures
    return {}
