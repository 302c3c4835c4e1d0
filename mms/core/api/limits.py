"""Rate limits, counted in Redis. Without Redis nobody is limited: trading must not stop for want of a counter."""

import logging
import time
from functools import cache

from django.conf import settings
from django.core.cache import cache as shared_cache
from django.http import HttpRequest
from knox.models import AuthToken
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry
from rest_framework.exceptions import Throttled
from rest_framework.request import Request

from mms.core import visitors
from mms.core.text import msg

WINDOW_SECONDS = 60
_PATIENCE_SECONDS = 0.25
_REST_SECONDS = 10  # After a failure, so that not every request waits for a dead server.

_log = logging.getLogger(__name__)


class _Counters:
    def __init__(self, url: str) -> None:
        self._redis = Redis.from_url(
            url, socket_timeout=_PATIENCE_SECONDS, socket_connect_timeout=_PATIENCE_SECONDS, retry=Retry(NoBackoff(), 0)
        )
        self._resting_until = 0.0

    def add(self, key: str) -> tuple[int, int]:
        """The requests in this window, which began with the first of them, and the milliseconds left of it."""
        if time.monotonic() >= self._resting_until:
            try:
                steps = self._redis.pipeline()
                steps.set(key, 0, ex=WINDOW_SECONDS, nx=True)
                steps.incr(key)
                steps.pttl(key)
                _, used, left = steps.execute()
                return used, left
            except RedisError as error:
                self._resting_until = time.monotonic() + _REST_SECONDS
                _log.warning("Rate limits are off for %s seconds: %s", _REST_SECONDS, error)
        return 0, 0


_counters = cache(_Counters)


def count(request: Request) -> None:
    """Count an authenticated request against its token, or else its user, or else its address."""
    if isinstance(request.auth, AuthToken):
        _count(f"token:{request.auth.token_key}", settings.API_RATE_LIMIT)
    elif request.user.is_authenticated:
        _count(f"user:{request.user.pk}", settings.API_RATE_LIMIT)
    else:
        count_visitor(request)


def count_visitor(request: HttpRequest) -> None:
    _count(f"address:{visitors.network_of(request)}", settings.API_ANONYMOUS_RATE_LIMIT)


def _count(caller: str, limit: int) -> None:
    if limit <= 0:
        return
    used, left_ms = _counters(settings.REDIS_URL).add(shared_cache.make_key(f"requests:{caller}"))
    if used > limit:
        refused = Throttled(detail=str(msg("You may send {limit} requests a minute. Wait and try again.", limit=limit)))
        refused.wait = left_ms // 1000 + 1  # type: ignore[attr-defined]
        raise refused
