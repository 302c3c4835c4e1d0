"""What must hold before a process of the market starts."""

import os

import django
from django.conf import settings
from django.core.cache import cache
from django.db import connection, connections
from django.db.migrations.executor import MigrationExecutor

from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg

_SHORTEST_SECRET_KEY = 50
_FEWEST_KEY_CHARACTERS = 5


def configure() -> None:
    """Set Django up, or refuse with all that the environment lacks."""
    problems = [
        Problem(msg("{name} is not set. To try MMS without servers of your own, run `mms demo`.", name=name))
        for name in ("DATABASE_URL", "REDIS_URL")
        if not os.environ.get(name)
    ]
    key = os.environ.get("MMS_SECRET_KEY", "")
    if len(key) < _SHORTEST_SECRET_KEY or len(set(key)) < _FEWEST_KEY_CHARACTERS:
        message = msg(
            "MMS_SECRET_KEY must hold a secret key of at least {count} random characters. "
            "`openssl rand -hex 32` makes one.",
            count=_SHORTEST_SECRET_KEY,
        )
        problems.append(Problem(message))
    refuse_any(problems)
    django.setup()


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def is_open() -> bool:
    from mms.core.models import Market

    return Market._meta.db_table in connection.introspection.table_names() and Market.objects.exists()


def require_open_market() -> None:
    """Set Django up, and refuse unless both servers answer and the database holds a market of this version."""
    configure()
    if not is_open():
        raise refusal(msg("This database holds no market yet. Run `mms init` first."))
    # The demo has just migrated its database, and its processes start sooner without asking again.
    if not settings.SANDBOX and not is_migrated():
        raise refusal(msg("This database is of an earlier version of MMS. Back it up, then run `mms migrate`."))
    cache.get("ping")
    connections.close_all()
