from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from mms.core import tables
from mms.core.errors import Refusal
from mms.core.parameters import ALWAYS, Rules
from mms.transparency import price_files


class Command(BaseCommand):
    help = "Print a price file of the exchange's transparency platform as clean CSV, with imbalance prices."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="CSV, XLSX or XLS, as downloaded")
        parser.add_argument(
            "--decimal-mark",
            choices=[mark.value for mark in tables.DecimalMark],
            help="how to read a column in which 1.234 could be either",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            source = tables.Source.from_path(options["file"], options["decimal_mark"])
            hours, warnings = price_files.read(source, Rules(ALWAYS))
        except Refusal as refused:
            raise CommandError(str(refused)) from None
        for warning in warnings:
            self.stderr.write(f"Warning: {warning}", self.style.WARNING)
        self.stdout.write(price_files.write(hours).decode(), ending="")
