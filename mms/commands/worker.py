"""Run the timed steps. Each queue has processes of its own, so that a settlement delays no gate or auction."""

import os
import socket
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from kombu.transport import redis

from mms import processes
from mms.celery import app
from mms.commands import arguments, installation

QUEUES = ("gates", "auction", "slow")

# A step that is cut off is undone, and is run again after the next start.
_GRACE_SECONDS = 25


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--queue", choices=QUEUES, help="serve only this queue (default: all)")
    parser.add_argument(
        "--processes", type=arguments.between(1, 256), default=2, help="processes per queue (default: %(default)s)"
    )


def run(options: Namespace) -> None:
    installation.require_open_market()
    if options.queue:
        _work(options.queue, options.processes)
        return
    with suppress(KeyboardInterrupt), processes.interruptible(), processes.Supervisor() as supervisor:
        for queue in QUEUES:
            command = processes.mms("worker", "--queue", queue, "--processes", options.processes)
            supervisor.start(f"worker-{queue}", command, grace_seconds=_GRACE_SECONDS)
        supervisor.watch()


def node_name(queue: str, pid: int) -> str:
    """The name under which a worker answers Celery's ping."""
    return f"{queue}-{pid}@{socket.gethostname()}"


def _work(queue: str, count: int) -> None:
    from mms.core import timetable

    timetable.all_events()  # Imports every step once, before the processes fork.
    # Kombu would put back the messages that it has fetched ahead, and end the worker if Redis is gone by then.
    # A later tick sends them again anyway.
    redis.QoS.restore_at_shutdown = False
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    app.worker_main(
        [
            *("--quiet", "worker", "--without-gossip", "--without-mingle", "--without-heartbeat"),
            *(f"--queues={queue}", f"--concurrency={count}", f"--hostname={node_name(queue, os.getpid())}"),
        ]
    )
