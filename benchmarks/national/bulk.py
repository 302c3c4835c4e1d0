"""Writing millions of rows as a restore from a backup would."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper

_INDEXES = """SELECT format('DROP INDEX %%s', indexrelid::regclass), pg_get_indexdef(indexrelid) FROM pg_index
              WHERE indrelid = ANY(%s::regclass[]) AND NOT indisunique AND NOT indisexclusion"""


@contextmanager
def loading(tables: Sequence[str]) -> Iterator[CursorWrapper]:
    """Triggers and foreign keys rest, and the tables' plain indexes are made again at the end."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")  # A table with checks pending cannot be indexed.
        cursor.execute("SET LOCAL maintenance_work_mem = '512MB'")
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute(_INDEXES, [list(tables)])
        indexes = cursor.fetchall()
        for drop, _ in indexes:
            cursor.execute(drop)
        yield cursor
        for _, make in indexes:
            cursor.execute(make)
        cursor.execute("SET LOCAL session_replication_role = origin")
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")


def tidy_up(*tables: str) -> None:
    """What autovacuum would have done by now. Inside a transaction, only the statistics can be gathered."""
    with connection.cursor() as cursor:
        cursor.execute(f"{'' if connection.in_atomic_block else 'VACUUM'} ANALYZE {', '.join(tables)}")
