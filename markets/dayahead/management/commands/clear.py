"""`mms clear`: the day-ahead auction on a file, with no database."""

import sys
import time
from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import replace
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from markets.dayahead import books
from markets.dayahead.rules.auction import Progress, clear
from mms.core.errors import refusal
from mms.core.quantities import lira
from mms.core.tables import BadValue, DecimalMark, Source
from mms.core.text import msg


class Command(BaseCommand):
    help = "Clear a day-ahead order book, and write the result as JSON."
    requires_system_checks = []
    _start_up_seconds = 0.0

    def run_from_argv(self, argv: list[str]) -> None:
        # So far the process has only been starting up, and that counts against the time limit.
        self._start_up_seconds = time.process_time() + _queued_seconds()
        super().run_from_argv(argv)

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("book", help="the order book, as CSV, XLSX or XLS")
        parser.add_argument("--floor", type=_price_kurus, default="0", metavar="TL", help="lowest price (default 0)")
        parser.add_argument(
            "--cap", type=_price_kurus, default="2000", metavar="TL", help="highest price (default 2000)"
        )
        parser.add_argument("--lines", metavar="FILE", help="trade limits between zones: from,to,hour,lots")
        parser.add_argument(
            "--time-limit",
            type=_seconds,
            default=600.0,
            metavar="SECONDS",
            help="give the best legal result by then, proven or not (default 600)",
        )
        parser.add_argument(
            "--in-turn",
            action="store_true",
            help="take block and flexible orders one at a time, as before June 2016 (DUY 61, 62)",
        )
        parser.add_argument("--out", type=Path, metavar="FILE", help="write the result here, not to standard output")
        parser.add_argument(
            "--decimal-mark",
            choices=[mark.value for mark in DecimalMark],
            help="how to read a number such as 1.234, where the file does not tell",
        )

    def handle(self, *args: str, **options: Any) -> None:
        began = time.monotonic() - self._start_up_seconds
        out, mark = options["out"], options["decimal_mark"]
        if out and (out.is_dir() or not out.parent.is_dir()):
            raise refusal(msg("The result cannot be written here: name a file in a folder that exists."), file=str(out))
        book = books.read_book(
            Source.from_path(options["book"], mark),
            floor_kurus=options["floor"],
            cap_kurus=options["cap"],
            lines=Source.from_path(options["lines"], mark) if options["lines"] else None,
        )
        book = replace(book, in_turn=options["in_turn"])
        spent = time.monotonic() - began
        watched = options["verbosity"] > 1 or (options["verbosity"] == 1 and sys.stderr.isatty())
        # Writing and shutting down take less than half of what starting and reading did.
        seconds = options["time_limit"] - 1.5 * spent
        # Most of the gap closes in the search's first moments, so a slow start must not cost those.
        seconds = max(seconds, min(options["time_limit"], 0.6 * spent))
        result = clear(book, time_limit=seconds, on_progress=self._show if watched else None)
        if out:
            out.write_text(books.result_json(result), encoding="utf-8")
        else:
            self.stdout.write(books.result_json(result))

    def _show(self, progress: Progress) -> None:
        line = msg(
            "{seconds} s: surplus {surplus}, at most {gap} below the optimum",
            seconds=f"{progress.seconds:.1f}",
            surplus=lira(progress.surplus_kurus),
            gap=lira(progress.bound_kurus - progress.surplus_kurus),
        )
        self.stderr.write(str(line), style_func=str)


def _queued_seconds() -> float:
    """How long this process has waited for a processor, on systems that tell."""
    try:
        return int(Path("/proc/self/schedstat").read_text().split()[1]) / 1e9
    except (OSError, ValueError, IndexError):
        return 0.0


def _price_kurus(text: str) -> int:
    try:
        return books.PRICE.parse(text)
    except BadValue as bad:
        raise ArgumentTypeError(str(bad.message)) from None


def _seconds(text: str) -> float:
    try:
        if 0 <= (seconds := float(text)) < float("inf"):
            return seconds
    except ValueError:
        pass
    raise ArgumentTypeError(str(msg("{value} is not a number of seconds.", value=text)))
