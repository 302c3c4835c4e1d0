from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from mms.auditing import backups


class Command(BaseCommand):
    help = "Fill the empty database that DATABASE_URL names from a backup, wholly or not at all."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="as `mms backup` wrote it")

    def handle(self, *args: Any, **options: Any) -> None:
        backups.restore(options["file"])
        self.stdout.write(f"Restored {options['file']}. Run `mms audit` before you start the market on it.")
