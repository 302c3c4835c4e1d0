"""The guard stands at the connection, so that it holds for every door: pages, workers and any command."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db.backends.postgresql import base
from psycopg import Connection

# A machine that loses its power or its network closes no connection, and its locks would stay for two hours.
# With these, either side gives up on a silent peer after 30 seconds. The server also looks during a query.
_CLIENT_PATIENCE = {"keepalives_idle": 15, "keepalives_interval": 5, "keepalives_count": 3, "tcp_user_timeout": 30_000}
_SERVER_PATIENCE = """
    SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
    SET tcp_user_timeout = 30000; SET client_connection_check_interval = 1000"""


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Connection:
        connection: Connection = super().get_new_connection(_CLIENT_PATIENCE | conn_params)
        with connection.transaction():
            connection.execute(_SERVER_PATIENCE)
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
