"""Reading a live database as it stood at one instant."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction

from mms.core.errors import refusal
from mms.core.models import Market
from mms.core.text import msg


@contextmanager
def snapshot() -> Iterator[None]:
    """Within this, the thread's queries see what was committed when it began, and the database refuses to write.

    It has a connection of its own, since a timed step is already in a transaction, which must go on to write.
    """
    usual, own = connections[DEFAULT_DB_ALIAS], connections.create_connection(DEFAULT_DB_ALIAS)
    connections[DEFAULT_DB_ALIAS] = own
    try:
        with transaction.atomic():
            with own.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            require_market()
            yield
    finally:
        connections[DEFAULT_DB_ALIAS] = usual
        own.close()


def require_market() -> None:
    if Market._meta.db_table not in connection.introspection.table_names() or not Market.objects.exists():
        raise refusal(msg("This database holds no market."))
