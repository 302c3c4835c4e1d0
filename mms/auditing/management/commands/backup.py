from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from mms.auditing import backups


class Command(BaseCommand):
    help = "Write the whole database, as it stands at one instant, to a new file. The market can run meanwhile."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="it must not exist yet")

    def handle(self, *args: Any, **options: Any) -> None:
        file = options["file"]
        fingerprints = backups.back_up(file)
        self.stdout.write(f"Backed up to {file} ({file.stat().st_size / 1e6:,.1f} MB).")
        if fingerprints:
            self.stdout.write(f"Once it is restored, `mms audit` must print these fingerprints:\n{fingerprints}")
