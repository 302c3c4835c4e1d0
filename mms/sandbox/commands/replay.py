"""Play a market month from its files, on a database of its own, and write its prices, statements and invoices."""

import os
import secrets
import sys
import tempfile
from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path

import django
from django.core.management import call_command
from django.db import connections
from rich.console import Console
from rich.progress import Progress

from mms import processes
from mms.core.errors import refusal
from mms.core.tables import DecimalMark
from mms.core.text import msg
from mms.sandbox import servers
from mms.sandbox.one_core import one_core


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="the month's files, as docs/replay.md lists them")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="where the results go")
    parser.add_argument(
        "--decimal-mark",
        choices=[mark.value for mark in DecimalMark],
        help="how to read a number such as 1.234, where a file does not tell",
    )


def run(options: Namespace) -> None:
    _check_writable(options.out)
    with processes.interruptible(), servers.embedded() as embedded:
        # Production's apps: the sandbox's invented traders and movable clock have no part in a replay.
        os.environ |= embedded.urls | {"MMS_SANDBOX": "0", "MMS_SECRET_KEY": secrets.token_hex(32)}
        django.setup()
        from mms.sandbox import replay

        case = replay.read_case(options.folder, decimal_mark=options.decimal_mark)
        for warning in case.warnings:
            print(warning, file=sys.stderr)
        embedded.start_throwaway()
        call_command("migrate", verbosity=0)
        with Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty()) as progress:
            bar = progress.add_task("Registering", total=1)

            def show(day: date, share: float) -> None:
                progress.update(bar, description=f"Playing {day}", completed=share)

            with one_core():
                replay.play(case, on_progress=show)
        files = replay.result_files(case.month)
        connections.close_all()
    _write(files, options.out)
    for departure in replay.departures(options.folder, files):
        print(departure, file=sys.stderr)
    invoices = sum(name.endswith(".pdf") for name in files)
    print(f"Played {case.month:%Y-%m}. {options.out} has prices.csv, statements.csv and {invoices} invoices.")


def _check_writable(out: Path) -> None:
    """Say so before the month is played, not after."""
    nearest = next(path for path in (out, *out.absolute().parents) if path.exists())
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise refusal(msg("The results cannot be written here: name a folder that you may write to."), file=str(out))


def _write(files: dict[str, bytes], out: Path) -> None:
    """A full disk leaves no file cut short, and no new file beside older results."""
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=out) as draft:
        for name, content in files.items():
            Path(draft, name).write_bytes(content)
        for name in files:
            Path(draft, name).replace(out / name)
