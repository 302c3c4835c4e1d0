"""Embedded PostgreSQL and Redis. They listen only on Unix sockets, in a folder that only their owner can enter."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from mms.processes import Supervisor
from mms.sandbox.servers.postgres import Postgres
from mms.sandbox.servers.valkey import Valkey

_RUNTIME_PREFIX = "mms-run-"

# A socket's path may have only about a hundred bytes, so neither the data folder nor TMPDIR can be relied on.
_SHORT_TEMPORARY_FOLDER = Path("/tmp")


class Servers:
    """The two servers. Their URLs are known before they start, since Django's settings need them first."""

    def __init__(self, runtime: Path, supervisor: Supervisor) -> None:
        self.runtime, self.supervisor = runtime, supervisor
        self.postgres = Postgres(runtime, supervisor)
        self.redis = Valkey(runtime, supervisor)

    @property
    def urls(self) -> dict[str, str]:
        return {"DATABASE_URL": self.postgres.url, "REDIS_URL": self.redis.url}

    def start_throwaway(self) -> None:
        """Start both on data that goes when they stop."""
        self.redis.start()
        self.postgres.start(self.runtime / "data", durable=False)


@contextmanager
def embedded(*, logs: Path | None = None, on_start: Callable[[int], None] | None = None) -> Iterator[Servers]:
    """The servers, not yet started. Whatever is started stops at the end."""
    runtime = Path(tempfile.mkdtemp(prefix=_RUNTIME_PREFIX, dir=_SHORT_TEMPORARY_FOLDER))
    try:
        with Supervisor(logs or runtime, on_start=on_start) as supervisor:
            yield Servers(runtime, supervisor)
    finally:
        remove_runtime(runtime)


def remove_runtime(runtime: Path) -> None:
    if runtime.parent == _SHORT_TEMPORARY_FOLDER and runtime.name.startswith(_RUNTIME_PREFIX):
        shutil.rmtree(runtime, ignore_errors=True)
