"""The PostgreSQL and Redis that a benchmark starts for itself."""

import importlib
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mms.sandbox import servers


def set_django_up(urls: dict[str, str]) -> None:
    """As a web process does. The processes that this one starts inherit the same environment."""
    os.environ.update(urls, DJANGO_SETTINGS_MODULE="tests.settings", MMS_SECRET_KEY=secrets.token_hex(32))
    importlib.import_module("mms.wsgi")


def migrate() -> None:
    from django.core.management import call_command

    call_command("migrate", verbosity=0)


@contextmanager
def throwaway(keep: Path | None = None) -> Iterator[servers.Servers]:
    """Django on an empty, migrated database. Import models only inside it.

    With `keep`, the database stays in that folder, and one that is there already is used as it is.
    """
    with servers.embedded() as embedded:
        data = keep or embedded.runtime / "data"
        is_new = not data.exists()
        embedded.redis.start()
        embedded.postgres.start(data, durable=False)
        set_django_up(embedded.urls)
        if is_new:
            migrate()
        yield embedded
