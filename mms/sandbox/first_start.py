"""Makes a database the demo's: filled once, and wholly or not at all.

Playing the history takes thousands of transactions. A table outside Django's models therefore records that it began,
and that it ended; a start that finds only the beginning clears the database and begins afresh.
"""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from django.core.management import call_command
from django.db import connection

from mms.commands import installation
from mms.core.errors import refusal
from mms.core.text import msg
from mms.sandbox.one_core import one_core

_RECORD = "mms_demo_origin"


def prepare(*, day: date | None, book: Path | None, origin: str, on_progress: Callable[[str], None]) -> None:
    """`origin` names the day and book. A sandbox made from others is never silently shown in their place."""
    with connection.cursor() as cursor:
        cursor.execute(f"CREATE TABLE IF NOT EXISTS {_RECORD} (origin text NOT NULL, is_complete boolean NOT NULL)")
        cursor.execute(f"SELECT origin, is_complete FROM {_RECORD}")
        stored_origin, is_complete = cursor.fetchone() or ("", None)
    if is_complete is False:
        on_progress("The last start was interrupted before the market was ready. Beginning afresh…")
        _drop_tables()
    elif installation.is_open():
        if origin and origin != stored_origin:
            message = msg(
                "This sandbox was not made from this --date and --book. "
                "Leave them out to go on with it, or name an empty folder with --data."
            )
            raise refusal(message)
        if not installation.is_migrated():
            call_command("migrate", verbosity=0)
        return
    _fill(day=day, book=book, origin=origin, on_progress=on_progress)


def _fill(*, day: date | None, book: Path | None, origin: str, on_progress: Callable[[str], None]) -> None:
    from mms.sandbox.demo import populate, request_first_audit

    on_progress("First start: making the market. Later starts take a few seconds.")
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {_RECORD}")
        cursor.execute(f"INSERT INTO {_RECORD} VALUES (%s, false)", [origin])
        cursor.execute("SET synchronous_commit = off")
    with one_core():
        call_command("migrate", verbosity=0)
        populate(day=day, book=book, on_progress=on_progress)
    if not book:
        request_first_audit()
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
        cursor.execute("RESET synchronous_commit")
        cursor.execute(f"UPDATE {_RECORD} SET is_complete = true")


def _drop_tables() -> None:
    """Only the market's own: an external database may hold others."""
    tables = [*connection.introspection.django_table_names(), "django_migrations"]
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TABLE IF EXISTS {', '.join(map(connection.ops.quote_name, tables))} CASCADE")
