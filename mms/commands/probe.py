"""Say whether a service is at work, by exit status 0 or 1. For a container's health check."""

import socket
from argparse import ArgumentParser, Namespace
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException

from kombu.exceptions import OperationalError

from mms.celery import app
from mms.commands import arguments, installation, worker
from mms.core.errors import refusal
from mms.core.text import msg

_PATIENCE_SECONDS = 5


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "service",
        choices=("web", "beat", *worker.QUEUES),
        help="this machine's web server, the market's beat, or this machine's worker of a queue",
    )
    parser.add_argument("--port", type=arguments.port, default=8000, help="the web server's (default: %(default)s)")


def run(options: Namespace) -> None:
    if options.service == "web":
        is_at_work = _is_ready(options.port)
    else:
        installation.configure()
        is_at_work = _ticks() if options.service == "beat" else _has_worker(options.service)
    if not is_at_work:
        raise refusal(msg("The service “{name}” is not at work.", name=options.service))
    print("ok")


def _is_ready(port: int) -> bool:
    connection = HTTPConnection("127.0.0.1", port, timeout=_PATIENCE_SECONDS)
    try:
        connection.request("GET", "/readyz")
        return connection.getresponse().status == HTTPStatus.OK
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


def _ticks() -> bool:
    from mms.core import timetable

    return timetable.health().is_ticking


def _has_worker(queue: str) -> bool:
    """A worker's first process answers, also while all the others are busy."""
    pattern = f"{queue}-*@{socket.gethostname()}"
    try:
        return bool(app.control.ping(timeout=_PATIENCE_SECONDS, limit=1, pattern=pattern, matcher="glob"))
    except OperationalError:
        return False
