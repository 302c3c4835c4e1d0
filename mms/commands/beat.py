"""Hand due steps to the workers. One beat is enough; a second does no harm."""

import os
from argparse import ArgumentParser, Namespace

from mms.celery import app
from mms.commands import installation


def add_arguments(parser: ArgumentParser) -> None:
    """There are none: the timetable is in the database."""


def run(options: Namespace) -> None:
    installation.require_open_market()
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    app.start(["--quiet", "beat"])
