"""Turns `DATABASE_URL` and `REDIS_URL` into Django's and Celery's settings. No message repeats a URL's password."""

from typing import Any

import psycopg
from django.core.exceptions import ImproperlyConfigured
from psycopg.conninfo import conninfo_to_dict

_DJANGO_NAMES = {"dbname": "NAME", "user": "USER", "password": "PASSWORD", "host": "HOST", "port": "PORT"}
_CONNECT_SECONDS = 10
_REDIS_SECONDS = 2  # A Redis that hangs must not hang the requests.


def database(url: str) -> dict[str, Any]:
    """The URL is read by libpq, so whatever `psql` takes works here."""
    try:
        options = conninfo_to_dict(url)
    except psycopg.ProgrammingError:
        options = {}
    if "dbname" not in options:
        raise ImproperlyConfigured("DATABASE_URL must have the form postgresql://user:password@host:5432/database.")
    return {
        "ENGINE": "mms.database",
        **{ours: options.pop(theirs, "") for theirs, ours in _DJANGO_NAMES.items()},
        "OPTIONS": {"connect_timeout": _CONNECT_SECONDS, **options},
        "CONN_MAX_AGE": 300,
        "CONN_HEALTH_CHECKS": True,
    }


def cache(url: str) -> dict[str, Any]:
    if not url.startswith(("redis://", "rediss://", "unix://")):
        raise ImproperlyConfigured("REDIS_URL must begin with redis://, rediss:// or unix://.")
    return {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": url,
        "OPTIONS": {"socket_connect_timeout": _REDIS_SECONDS, "socket_timeout": _REDIS_SECONDS},
    }


def broker(url: str) -> str:
    """Celery has its own spelling for a Unix socket."""
    if not url.startswith("unix://"):
        return url
    return f"redis+socket{url.removeprefix('unix')}".replace("?db=", "?virtual_host=")
