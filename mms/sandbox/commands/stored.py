"""Lets a management command reach the demo's database, whether or not the demo is running."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from mms import processes
from mms.core.errors import refusal
from mms.core.text import msg
from mms.sandbox.servers.folder import DataFolder, default_path


@contextmanager
def sandbox(command: str) -> Iterator[None]:
    folder = DataFolder(default_path())
    if holder := folder.holder():
        os.environ.update(holder.environment)
        _announce(folder)
        yield
    elif folder.cluster.is_dir():
        with processes.interruptible(ctrl_c=False), folder.held() as servers:
            folder.start(servers)
            _announce(folder)
            yield
    elif _exists(command):
        message = msg(
            "`mms {command}` needs a database. Set DATABASE_URL, or run `mms demo` once, "
            "or name a demo's data folder in MMS_DATA.",
            command=command,
        )
        raise refusal(message)
    else:
        yield  # Django answers with the command that was probably meant.


def _announce(folder: DataFolder) -> None:
    print(f"Using the sandbox in {folder.path}", file=sys.stderr)


def _exists(command: str) -> bool:
    import django
    from django.core.management import get_commands

    django.setup()
    return command in get_commands()
