from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from mms.core import _marked, catalogues


class Command(BaseCommand):
    help = "Bring each app's catalogue of translations in line with its texts, and list what is left to translate."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--check", action="store_true", help="change no file")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            found = _marked.all_catalogues()
        except _marked.NotLiteral as error:
            raise CommandError(str(error)) from None
        faults = []
        for catalogue in found:
            if not options["check"]:
                catalogue.update()
            faults += [f"{catalogue.file.relative_to(catalogues.ROOT)}: {fault}" for fault in catalogue.faults()]
        if faults:
            raise CommandError("\n".join([f"The translations have {len(faults)} faults.", *faults]))
        self.stdout.write(f"All {sum(len(catalogue.templates) for catalogue in found)} texts are translated.")
