"""Celery's door to the timetable and the outbox: beat ticks, and workers run what is due.

A message only wakes a worker, which acknowledges it on receipt. What is owed is in PostgreSQL, so a lost message
is sent again by a later tick.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from celery import shared_task

from mms.core import mail, outages
from mms.core.api import idempotency
from mms.core.timetable import workers

logger = logging.getLogger(__name__)


@contextmanager
def _until_next_time() -> Iterator[None]:
    """While a server is away, a line in the log says so, in place of a traceback every two seconds."""
    try:
        yield
    except Exception as error:
        if not outages.is_outage(error):
            raise
        logger.warning("PostgreSQL or Redis is away: %s", error)


@shared_task(name="mms.tick")
def tick() -> None:
    with _until_next_time():
        workers.tick()


@shared_task(name="mms.execute")
def execute(run_id: int) -> None:
    with _until_next_time():
        if workers.attempt(run_id):
            workers.hand_out()


@shared_task(name="mms.send_mail")
def send_mail() -> None:
    with _until_next_time():
        mail.write_for_notices()
        mail.send_due()


@shared_task(name="mms.forget_answers")
def forget_answers() -> None:
    with _until_next_time():
        idempotency.forget_expired()
