"""Playing history is one long conversation with PostgreSQL, in which only one side works at a time."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.db import connection

_LAST_CORE_FIELD = 36  # In /proc/PID/stat, counted from the field after the command's name.


@contextmanager
def one_core() -> Iterator[None]:
    """On Linux, keep this process and its local database backend on one core, so that no query has to wake another.

    In a virtual machine that wait is longer than most of the queries.
    """
    allowed: dict[int, set[int]] = {}
    if hasattr(os, "sched_setaffinity") and (backend := _local_backend()):
        with suppress(OSError):
            core = int(Path("/proc/self/stat").read_text().rpartition(")")[2].split()[_LAST_CORE_FIELD])
            for process in (backend, 0):
                allowed[process] = os.sched_getaffinity(process)
                os.sched_setaffinity(process, {core})
    try:
        yield
    finally:
        for process, cores in allowed.items():
            with suppress(OSError):
                os.sched_setaffinity(process, cores)


def _local_backend() -> int | None:
    """A server that is reached over the network, or runs in another container, numbers its processes its own way."""
    if not connection.settings_dict["HOST"].startswith("/"):
        return None
    connection.ensure_connection()
    process: int = connection.connection.info.backend_pid
    with suppress(OSError):
        if Path(f"/proc/{process}/comm").read_text().strip() == "postgres":
            return process
    return None
