"""Runs deeds at once, each on a connection of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from django.db import connection

from mms.core.errors import Refusal

# How long a thread waits for its rival. With the lock on the rival cannot come, so this much time passes.
PATIENCE_SECONDS = 0.5


def together(*deeds):
    def run(deed):
        try:
            return deed()
        except Refusal as refused:
            return refused
        finally:
            connection.close()

    with ThreadPoolExecutor(len(deeds)) as pool:
        return list(pool.map(run, deeds))


def meet_before(monkeypatch, module, name, locked):
    """Have two threads wait for each other between their read and their write, if the lock lets them."""
    barrier, real = threading.Barrier(2), getattr(module, name)

    def waiting(*args):
        with suppress(threading.BrokenBarrierError):
            barrier.wait(PATIENCE_SECONDS if locked else 30)
        return real(*args)

    monkeypatch.setattr(module, name, waiting)
