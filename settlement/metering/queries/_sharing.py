"""Sharing a list of jobs with whichever workers are free. The caller works too, so it never depends on one.

Claims and results pass through Redis. A job must only read what is committed, and give the same result anywhere.
"""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar
from uuid import uuid4

from django.core.cache import cache
from kombu.exceptions import OperationalError

from mms.celery import app
from mms.core import outages
from mms.core.timetable import Queue

logger = logging.getLogger(__name__)

Job = TypeVar("Job")
Result = TypeVar("Result")

MAX_HELPERS = 8
LEAST_PATIENCE_SECONDS = 2.0
_KEPT_SECONDS = 900
_POLL_SECONDS = 0.05


def results(jobs: Sequence[Job], work: Callable[[Job], Result], *, task: str) -> Iterator[Result]:
    """Each job's result once, in any order. `task` names the Celery task that calls `assist` with the same `work`.

    A claimed job that is not back in twice the time of the caller's longest is taken as lost, and done again here.
    So is all that is left when Redis fails.
    """
    left = dict(enumerate(jobs))
    if len(jobs) > 1:
        with outages.redis_optional():
            for index, result in _shared(jobs, work, task):
                del left[index]
                yield result
    yield from map(work, left.values())


def _shared(jobs: Sequence[Job], work: Callable[[Job], Result], task: str) -> Iterator[tuple[int, Result]]:
    token, patience = f"shared:{uuid4().hex}", LEAST_PATIENCE_SECONDS
    cache.set(token, list(jobs), _KEPT_SECONDS)
    try:
        invite(task, token, min(len(jobs) - 1, MAX_HELPERS))
        elsewhere = []
        for index, job in enumerate(jobs):
            if _claim(token, index):
                began = time.monotonic()
                yield index, work(job)
                patience = max(patience, 2 * (time.monotonic() - began))
            else:
                elsewhere.append(index)
        deadline = time.monotonic() + patience
        for index in elsewhere:
            while (result := cache.get(f"{token}:{index}")) is None and time.monotonic() < deadline:
                time.sleep(_POLL_SECONDS)
            yield index, work(jobs[index]) if result is None else result
    finally:
        cache.delete_many([token, *(f"{token}:{index}" for index in range(len(jobs)))])


def invite(task: str, token: str, count: int) -> None:
    try:
        for _ in range(count):
            app.send_task(task, (token,), queue=Queue.SLOW.value, expires=_KEPT_SECONDS, retry=False)
    except OperationalError:
        logger.warning("No worker could be asked to help with %s", task)


def assist(token: str, work: Callable[[Job], object]) -> int:
    """Do the jobs that nobody has claimed, and say how many. Once the caller has finished there are none."""
    done = 0
    for index, job in enumerate(cache.get(token, ())):
        if cache.has_key(token) and _claim(token, index):
            cache.set(f"{token}:{index}", work(job), _KEPT_SECONDS)
            done += 1
    return done


def _claim(token: str, index: int) -> bool:
    return cache.add(f"{token}:{index}:claimed", True, _KEPT_SECONDS)
