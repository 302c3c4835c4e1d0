"""Django's management commands. Without a `DATABASE_URL`, those that need a database get the demo's."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

_NEED_NO_DATABASE = {
    *("clear", "prices", "translations"),
    *("check", "diffsettings", "findstatic", "help", "spectacular"),
}


def run(arguments: list[str]) -> None:
    with _database_for(arguments):
        from django.core.management import execute_from_command_line

        execute_from_command_line(["mms", *arguments])


@contextmanager
def _database_for(arguments: list[str]) -> Iterator[None]:
    name = arguments[0]
    if name == "translations":
        os.environ["MMS_SANDBOX"] = "1"  # Or the sandbox's own texts would be left out.
    if os.environ.get("DATABASE_URL") or name in _NEED_NO_DATABASE or {"-h", "--help"} & set(arguments):
        yield
    elif name == "makemigrations":
        os.environ["MMS_SANDBOX"] = "1"  # Or the sandbox's own tables would be left out.
        warnings.filterwarnings("ignore", "Got an error checking a consistent migration history")
        yield
    else:
        from mms.sandbox.commands import stored

        with stored.sandbox(name):
            yield
