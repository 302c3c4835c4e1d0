"""Run a sandbox with an invented market, until Ctrl-C. Its data is kept for the next start."""

import hashlib
import os
import signal
import socket
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from datetime import date
from http.client import HTTPConnection, HTTPException
from pathlib import Path

import django
from django.db import connections
from rich.console import Console
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from mms import processes
from mms.celery import app
from mms.commands import arguments, worker
from mms.core import calendar, text
from mms.core.errors import refusal
from mms.core.parameters import Rules
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.tables import Source
from mms.core.text import msg
from mms.sandbox import history
from mms.sandbox.servers.folder import DEFAULT_PARENT, DataFolder, default_path

_HOST = "127.0.0.1"
_WEB_PROCESSES = 2
_WORKER_PROCESSES = {"gates": 2, "auction": 1, "slow": 1}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=arguments.port, default=8000, help="(default: %(default)s)")
    parser.add_argument(
        "--data",
        type=Path,
        metavar="DIR",
        help="where the sandbox is kept (default: .mms/demo, or a folder beside it for each --date and --book)",
    )
    parser.add_argument("--book", type=Path, metavar="FILE", help="an order book to submit for --date")
    parser.add_argument(
        "--date",
        type=arguments.day,
        metavar="DAY",
        help="start on this day, from December 2009; with --book, on the morning before it",
    )


def run(options: Namespace) -> None:
    if options.book and not options.date:
        raise refusal(msg("--book needs --date, the delivery day of its orders."))
    if options.date:
        history.check_opening(options.date, with_book=bool(options.book))
    console = Console(highlight=False, markup=False)
    with suppress(KeyboardInterrupt), processes.interruptible():
        _run(console, port=options.port, data=options.data, day=options.date, book=options.book)
    with suppress(OSError):  # The terminal may be what has gone.
        console.print("\nStopped.")


def _run(console: Console, *, port: int, data: Path | None, day: date | None, book: Path | None) -> None:
    if book and day:
        _check_book(book, day)
    origin = _origin(day, book)
    folder = DataFolder(data or (DEFAULT_PARENT / f"demo-{origin}" if origin else default_path()))
    with processes.reserve_port(_HOST, port) as listener, folder.held() as servers:
        os.environ |= {"MMS_ALLOWED_HOSTS": f"localhost,{_HOST}", "MMS_HTTPS": "false"}
        django.setup()
        from mms.core import clock
        from mms.sandbox import first_start

        console.print("Starting PostgreSQL and Redis…")
        folder.start(servers)
        first_start.prepare(day=day, book=book, origin=origin, on_progress=console.print)
        console.print("Starting the workers and the web server…")
        connections.close_all()
        with processes.Supervisor(folder.logs, on_start=folder.note_child) as market:
            _start_market(market, listener)
            console.print(_banner(port, folder, text.show(clock.now())))
            connections.close_all()
            market.watch(servers.supervisor)


def _origin(day: date | None, book: Path | None) -> str:
    """A name for what the sandbox is made from; empty for the default market."""
    if book is None:
        return str(day or "")
    with book.open("rb") as file:
        return f"{day}-{hashlib.file_digest(file, 'sha256').hexdigest()[:8]}"


def _check_book(book: Path, day: date) -> None:
    """Against the day's own price limits and hours."""
    from markets.dayahead import books  # Brings the solver, which a start without a book does not need.

    rules = Rules(day)
    hours = books.read_book(Source.from_path(book), floor_kurus=rules[PRICE_FLOOR], cap_kurus=rules[PRICE_CAP]).hours
    if hours != (of_day := calendar.hours_in_day(day)):
        message = msg("The book has {hours} hours, and {day} has {of_day}.", hours=hours, day=day, of_day=of_day)
        raise refusal(message, file=str(book))


def _start_market(market: processes.Supervisor, listener: socket.socket) -> None:
    """The web server comes last, so that `/healthz` answers only when the workers do."""
    waiting = set()
    for queue in worker.QUEUES:
        child = market.start(
            f"worker-{queue}", processes.mms("worker", "--queue", queue, "--processes", _WORKER_PROCESSES[queue])
        )
        waiting.add(worker.node_name(queue, child.process.pid))
    market.start("beat", processes.mms("beat"))

    def workers_answer() -> bool:
        for reply in app.control.ping(list(waiting), timeout=0.2) or ():
            waiting.difference_update(reply)
        return not waiting

    market.wait_until("Celery", workers_answer)
    market.start(
        "web",
        processes.mms("serve", "--socket-fd", listener.fileno(), "--processes", _WEB_PROCESSES),
        stop_signal=signal.SIGINT,
        orphan_signal=signal.SIGINT,
        pass_fds=[listener.fileno()],
    )
    market.wait_until("The web server", lambda: _is_healthy(listener.getsockname()[1]))


def _is_healthy(port: int) -> bool:
    connection = HTTPConnection(_HOST, port, timeout=5)
    try:
        connection.request("GET", "/healthz")
        return connection.getresponse().status == 200
    except (OSError, HTTPException):
        return False
    finally:
        connection.close()


def _banner(port: int, folder: DataFolder, now: str) -> Panel:
    facts = Table.grid(padding=(0, 2))
    facts.add_column(style="dim")
    facts.add_column(overflow="fold")
    facts.add_row("Open", Text(f"http://{_HOST}:{port}/", style="bold cyan"))
    facts.add_row("Sign in", "with one click, as any role")
    facts.add_row("Market time", f"{now} in Istanbul; move it on from any page")
    facts.add_row("Tour", "docs/tour.md, in ten minutes")
    facts.add_row("Data, logs", str(folder.path))
    facts.add_row("Stop", "Ctrl-C")
    return Panel(facts, title="The MMS sandbox is ready", border_style="green", expand=False, padding=(1, 2))
