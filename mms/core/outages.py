"""Telling a server that is away from a fault of ours, and doing without Redis."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import kombu.exceptions
import redis
from django import db

logger = logging.getLogger(__name__)

# PostgreSQL's codes for a broken connection, a server that is stopping or starting, and too many connections.
_AWAY = ("08", "57P", "53300")
_REDIS_AWAY = (redis.ConnectionError, redis.TimeoutError, kombu.exceptions.OperationalError)


def is_outage(error: BaseException | None) -> bool:
    """Whether PostgreSQL or Redis could not be reached, so that the same request may succeed in a moment."""
    if isinstance(error, db.OperationalError):
        code = getattr(error.__cause__, "sqlstate", None)
        return code is None or code.startswith(_AWAY)
    return isinstance(error, (db.InterfaceError, *_REDIS_AWAY))


@contextmanager
def redis_optional() -> Iterator[None]:
    """Leave the block, and go on, if Redis fails in it. For what is only a convenience, such as a progress bar."""
    try:
        yield
    except (redis.RedisError, kombu.exceptions.OperationalError) as error:
        logger.warning("Going on without Redis: %s", error)
