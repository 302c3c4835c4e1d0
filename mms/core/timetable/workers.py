"""Handing steps to the workers, and knowing which of them a worker has.

A worker holds an advisory lock of its database session for as long as it has a step. PostgreSQL lets it go when
the worker dies, so the lock says what is running, and a start without the lock says what was cut off.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime

from django import db
from django.core.cache import cache
from django.db import connection, transaction

from mms.celery import app
from mms.core import audit, clock, outages
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.models import Run
from mms.core.text import msg
from mms.core.timetable import runs
from mms.core.timetable.events import find_event

logger = logging.getLogger(__name__)

# A step whose message no worker has taken up is sent again after this long. A second message does no harm.
RESEND_SECONDS = 20

_LOCK_CLASS = 1
_LAST_TICK = "timetable:last-tick"
_HOLDERS = """
    SELECT objid::bigint, pid FROM pg_locks
    WHERE locktype = 'advisory' AND objsubid = 2 AND classid = %s AND granted
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"""


def tick() -> None:
    """What beat asks for every two seconds."""
    hand_out()
    cache.set(_LAST_TICK, clock.real_now(), None)


def last_tick() -> datetime | None:
    """In real time. None if Redis knows of none, or does not answer."""
    with outages.redis_optional():
        at: datetime | None = cache.get(_LAST_TICK)
        return at
    return None


def hand_out(*, again: bool = False) -> None:
    """Send each ready step to its queue, unless it is running or, without `again`, has just been sent."""
    ready = runs.ready_runs()
    running = sessions() if ready else {}
    for run in ready:
        if run.pk not in running and (cache.add(_sent(run.pk), True, RESEND_SECONDS) or again):
            app.send_task("mms.execute", (run.pk,), queue=find_event(run.event).queue.value)


def sessions() -> dict[int, int]:
    """The running steps' ids, each with the process number of its database session."""
    with connection.cursor() as cursor:
        cursor.execute(_HOLDERS, [_LOCK_CLASS])
        return dict(cursor.fetchall())


def attempt(run_id: int) -> bool:
    """Run a step as a worker, and say whether it was done now. Its start is committed first, to outlast a crash."""
    with outages.redis_optional():
        cache.delete(_sent(run_id))
    with _having(run_id) as is_mine:
        return is_mine and _start(run_id) and _execute(run_id)


def _execute(run_id: int) -> bool:
    try:
        return runs.execute(run_id)
    except db.IntegrityError as error:  # A deferred check, such as the ledger's balance, speaks only at the commit.
        with transaction.atomic():
            if run := runs.claim(run_id):
                run.started_at = None
                runs.fail_by(run, error)
                run.save()
        return False


@transaction.atomic
def _start(run_id: int) -> bool:
    # A message may be old, or a second copy. Only the run log says whether the step's turn has come.
    is_ready = any(run.pk == run_id for run in runs.ready_among(runs.unfinished_in_order(), clock.now()))
    if not is_ready or (run := runs.claim(run_id)) is None:
        return False
    if run.started_at is not None:
        logger.warning("%s for %s was cut off", run.event, run.day)
        run.started_at, run.interruptions = None, run.interruptions + 1
        if run.interruptions > 1:  # It may be the step itself that kills its worker.
            cause = msg("Cut off {count} times: its worker or the database stopped.", count=run.interruptions)
            runs.fail(run, cause)
            run.save()
            return False
        run.attempts += 1
    run.started_at = clock.now()
    run.save()
    return True


@contextmanager
def _having(run_id: int) -> Iterator[bool]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [_LOCK_CLASS, run_id])
        (is_mine,) = cursor.fetchone()
    try:
        yield is_mine
    finally:
        if is_mine:
            with suppress(db.Error), connection.cursor() as cursor:  # A broken session has lost its lock already.
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [_LOCK_CLASS, run_id])


def _sent(run_id: int) -> str:
    return f"timetable:sent:{run_id}"


@transaction.atomic
def run_late(*, actor: Actor) -> None:
    """Hand out all that is ready, without waiting for beat. It is safe, because no step takes effect twice."""
    actor.require(Role.MARKET_OPERATOR)
    audit.record(actor, "timetable.run_late", clock.today())
    transaction.on_commit(lambda: hand_out(again=True))


@transaction.atomic
def restart(*, actor: Actor, run_id: int) -> None:
    """Take a step from a worker that hangs. Its session is ended, which undoes its work, and it is handed out anew."""
    actor.require(Role.MARKET_OPERATOR)
    with connection.cursor() as cursor:
        ending = f"SELECT pg_terminate_backend(pid) FROM ({_HOLDERS}) AS holders WHERE objid = %s"
        cursor.execute(ending, [_LOCK_CLASS, run_id])
        if cursor.fetchone() is None:
            raise refusal(msg("Run {number} is not running.", number=run_id))
    run = Run.objects.get(pk=run_id)
    audit.record(actor, "timetable.restart", run.event, day=run.day, hour=run.hour)
