from collections.abc import Callable
from functools import partial
from random import Random

from celery import shared_task
from django.db import connection

from markets.intraday import watching
from mms.sandbox import operations, queries
from mms.sandbox.demo import live_book
from mms.sandbox.demo.turns import Turn

_CLOCK_LOCK = 1


@shared_task(name="mms.sandbox.follow_target")
def follow_target() -> None:
    """Beat sends this every second."""
    if queries.clock_target() is not None:
        _with_the_clock(operations.follow_target)


@shared_task(name="mms.sandbox.move_book")
def move_book() -> None:
    """Beat sends this every few seconds. While nobody watches a trading screen, it costs no query."""
    contract = watching.watched()
    if contract and (simulation := queries.simulation()) and simulation.clock_target is None:
        _with_the_clock(partial(live_book.move, Turn(is_busy=True), contract, Random()))


def _with_the_clock(work: Callable[[], None]) -> None:
    """Do nothing if another worker has the clock. The lock outlasts the work's transactions."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [_CLOCK_LOCK])
        if cursor.fetchone()[0]:
            try:
                work()
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_CLOCK_LOCK])
