"""What a benchmark of requests runs on: production's settings, and a PostgreSQL that flushes every commit."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex

import django
import psutil

from mms.sandbox import servers


@contextmanager
def installation() -> Iterator[Path]:
    """Django on an empty database of its own, and a folder for logs. Import models only inside it."""
    with servers.embedded() as embedded:
        embedded.redis.start()
        embedded.postgres.start(embedded.runtime / "data")
        settings = {"DJANGO_SETTINGS_MODULE": "mms.settings", "MMS_SANDBOX": "0", "MMS_SECRET_KEY": token_hex(32)}
        os.environ.update(embedded.urls | settings)
        django.setup()
        yield embedded.runtime


def servers_cpu_seconds() -> float:
    """Of the web processes, PostgreSQL and Redis."""
    seconds = 0.0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            seconds += sum(process.cpu_times()[:4])
    return seconds
