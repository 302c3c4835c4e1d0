"""Looks at Redis from outside Celery, and gives up quickly."""

import json
from contextlib import suppress
from typing import NamedTuple

from django.conf import settings
from redis import Redis
from redis.backoff import NoBackoff
from redis.retry import Retry

SENT_AT = "sent_at"
"""The header in which a message carries its real time of sending, in seconds since 1970."""

_PATIENCE_SECONDS = 2


class Backlog(NamedTuple):
    messages: int
    oldest_sent_at: float | None


def _redis() -> Redis:
    return Redis.from_url(
        settings.REDIS_URL,
        socket_timeout=_PATIENCE_SECONDS,
        socket_connect_timeout=_PATIENCE_SECONDS,
        retry=Retry(NoBackoff(), 0),
    )


def ping() -> None:
    with _redis() as redis:
        redis.ping()


def backlog(queue: str) -> Backlog:
    """Celery keeps a queue as a list, with the oldest message last."""
    with _redis() as redis:
        count, oldest = redis.pipeline().llen(queue).lindex(queue, -1).execute()
    with suppress(TypeError, ValueError, KeyError):
        return Backlog(count, float(json.loads(oldest)["headers"][SENT_AT]))
    return Backlog(count, None)
