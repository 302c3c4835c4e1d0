"""What must hold before a process of the market starts."""

import logging
import os

import django
from django.conf import settings
from django.db import connection, connections
from django.db.migrations.executor import MigrationExecutor
from redis import RedisError

from mms.core.errors import Problem, refusal, refuse_any
from mms.core.text import msg
from mms.operating import queues

logger = logging.getLogger(__name__)

_SHORTEST_SECRET_KEY = 50
_FEWEST_KEY_CHARACTERS = 5
_SHORTEST_METRICS_TOKEN = 32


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
    if 0 < len(settings.METRICS_TOKEN) < _SHORTEST_METRICS_TOKEN:
        message = msg("MMS_METRICS_TOKEN must have at least {count} characters.", count=_SHORTEST_METRICS_TOKEN)
        problems.append(Problem(message))
    if settings.EMAIL_HOST and not settings.SITE_URL.startswith(("https://", "http://")):
        message = msg("Links in e-mail need MMS_SITE_URL, such as https://market.example.org.")
        problems.append(Problem(message))
    refuse_any(problems)
    django.setup()
    logging.captureWarnings(True)


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def is_open() -> bool:
    from mms.core.models import Market

    return Market._meta.db_table in connection.introspection.table_names() and Market.objects.exists()


def require_open_market(*, needs_redis: bool = True) -> None:
    """Set Django up, and refuse unless the servers answer and the database holds a market of this version."""
    configure()
    if not is_open():
        raise refusal(msg("This database holds no market yet. Run `mms init` first."))
    # The demo has just migrated its database, and its processes start sooner without asking again.
    if not settings.SANDBOX and not is_migrated():
        raise refusal(msg("This database is of an earlier version of MMS. Back it up, then run `mms migrate`."))
    try:
        queues.ping()
    except RedisError as error:
        if needs_redis:
            raise
        logger.warning("Starting without Redis: %s", error)
    connections.close_all()
