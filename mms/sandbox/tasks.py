from celery import shared_task
from django.db import connection

from mms.sandbox import operations, queries

_CLOCK_LOCK = 1


@shared_task(name="mms.sandbox.follow_target")
def follow_target() -> None:
    """Beat sends this every second. The lock outlasts the steps' transactions, so that one worker moves the clock."""
    if queries.clock_target() is None:
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [_CLOCK_LOCK])
        if cursor.fetchone()[0]:
            try:
                operations.follow_target()
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [_CLOCK_LOCK])
