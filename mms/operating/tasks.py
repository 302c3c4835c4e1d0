"""Celery, with messages that say when they were sent, and log lines that say which task or step they are about."""

import logging
from typing import TYPE_CHECKING, Any

import celery
from django.db import Error as DatabaseError

from mms.operating import logs, queues

if TYPE_CHECKING:
    from mms.core.models import Run

    _Base = celery.Task[..., Any]
else:
    _Base = celery.Task

logger = logging.getLogger("mms.steps")

_STEP = "mms.execute"


class Task(_Base):
    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        fields: dict[str, object] = {"task": self.name}
        before = _run(args[0]) if self.name == _STEP else None
        if before:
            fields |= {"run": before.pk, "event": before.event, "day": before.day, "hour": before.hour}
        with logs.about(lambda: fields):
            try:
                return super().__call__(*args, **kwargs)
            finally:
                if before:
                    _log_step(before)


class Celery(celery.Celery):
    task_cls = f"{__name__}:Task"

    def send_task(self, *args: Any, **options: Any) -> Any:
        from mms.core import clock

        options["headers"] = {**(options.get("headers") or {}), queues.SENT_AT: clock.real_now().timestamp()}
        return super().send_task(*args, **options)


def _log_step(before: "Run") -> None:
    """A step that was handed out twice, or that still waits for somebody, has nothing new to say."""
    after = _run(before.pk)
    if after and (after.status, after.attempts, after.outcome) != (before.status, before.attempts, before.outcome):
        fields = {"status": after.status, "attempts": after.attempts, "duration_ms": after.duration_ms}
        logger.info("Step", extra={"fields": fields})


def _run(run_id: int) -> "Run | None":
    from mms.core.models import Run

    try:
        return Run.objects.filter(pk=run_id).first()
    except DatabaseError:  # The task will meet the same fault, and report it.
        return None
