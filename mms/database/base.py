"""The guard stands at the connection, so that it holds for every door: pages, workers and any command."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db.backends.postgresql import base
from psycopg import Connection


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Connection:
        connection: Connection = super().get_new_connection(conn_params)
        is_sandbox = _is_sandbox(connection)
        if is_sandbox is None or is_sandbox == settings.SANDBOX:
            return connection
        connection.close()
        raise ImproperlyConfigured(
            "This database is a sandbox, and cannot be opened as production. Give production a database of its own."
            if is_sandbox
            else "This database holds a real market, and cannot be opened as a sandbox. Unset DATABASE_URL."
        )


def _is_sandbox(connection: Connection) -> bool | None:
    """None until a market is opened in this database."""
    with connection.transaction():
        if connection.execute("SELECT to_regclass('core_market')").fetchone() == (None,):
            return None
        row = connection.execute("SELECT is_sandbox FROM core_market").fetchone()
    return bool(row[0]) if row else None
