"""Celery's door to the timetable and the outbox: beat ticks, and workers run what is due."""

from celery import shared_task
from django.core.cache import cache

from mms.core import mail, timetable
from mms.core.api import idempotency

FAST_QUEUE = "gates"
SLOW_QUEUE = "slow"

# A run that a dead worker took is handed out again after this long. Handing one out twice does no harm.
REDELIVERY_SECONDS = 20


@shared_task(name="mms.tick")
def tick() -> None:
    for run in timetable.ready_runs():
        if cache.add(f"dispatched:{run.pk}", True, REDELIVERY_SECONDS):
            queue = SLOW_QUEUE if timetable.find_event(run.event).slow else FAST_QUEUE
            execute.apply_async((run.pk,), queue=queue)


@shared_task(name="mms.execute")
def execute(run_id: int) -> None:
    done = timetable.execute(run_id)
    cache.delete(f"dispatched:{run_id}")
    if done:
        tick()


@shared_task(name="mms.send_mail")
def send_mail() -> None:
    mail.write_for_notices()
    mail.send_due()


@shared_task(name="mms.forget_answers")
def forget_answers() -> None:
    idempotency.forget_expired()
