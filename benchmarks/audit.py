"""The audit log's page at two million entries: `python -m benchmarks.audit`.

It starts its own throwaway PostgreSQL and Redis, and calls the whole web stack in this process, without a socket.
"""

# The market is set up with the tests' own builders, which carry no annotations.
# mypy: allow-untyped-calls

import argparse
import importlib
import os
import statistics
from collections.abc import Callable
from functools import partial

from benchmarks.measuring import measure, print_table
from mms.sandbox import servers

ENTRIES, PARTICIPANTS = 2_000_000, 100
SEARCHES = ("", "text=unit12345", "text=order", "text=absent", "user=user7", "participant=P7", "action=app7.")
INDEXES = "SELECT indexname, indexdef FROM pg_indexes WHERE tablename = 'core_auditentry' AND indexname !~ 'pkey'"
FILL = """
    INSERT INTO core_auditentry (at, role, name, participant_id, action, subject, details)
    SELECT timestamptz '2024-01-01' + n * interval '10 seconds', 'participant', 'user' || mod(n, 500),
           %s + mod(n, %s), 'app' || mod(n, 40) || '.submit', 'Order UNIT' || mod(n, 20000),
           jsonb_build_object('lots', mod(n, 1000))
    FROM generate_series(1, %s) n
"""


def _milliseconds(work: Callable[[], object]) -> str:
    work()
    return f"{statistics.median(measure(work).seconds for _ in range(3)) * 1000:.0f}"


def _run(entries: int) -> None:
    from django.core.management import call_command
    from django.db import connection
    from django.test import Client

    from mms.core import clock
    from mms.core.actors import Role
    from mms.core.models import AuditEntry
    from tests import world

    call_command("migrate", verbosity=0)
    world.open_market(clock.today())
    companies = [world.participant(f"P{number}") for number in range(PARTICIPANTS)]
    with connection.cursor() as cursor:
        # Row by row, the indexes and foreign keys take far longer than the searches that are measured.
        cursor.execute("SET session_replication_role = replica")
        cursor.execute(INDEXES)
        indexes = cursor.fetchall()
        cursor.execute(f"DROP INDEX {', '.join(name for name, _ in indexes)}")
        cursor.execute(FILL, [companies[0].pk, PARTICIPANTS, entries])
        for _, definition in indexes:
            cursor.execute(definition)
        cursor.execute("RESET session_replication_role")
        cursor.execute("VACUUM ANALYZE core_auditentry")
    client = Client(headers={"Host": "localhost"})
    client.force_login(world.user(Role.MARKET_OPERATOR))

    def page(query: str) -> None:
        assert client.get(f"/audit/?{query}").status_code == 200

    rows = [[query or "no search", _milliseconds(partial(page, query))] for query in SEARCHES]
    scan = AuditEntry.objects.filter(subject__icontains="absent").count
    print_table([f"{entries:,} entries", "Median (ms)"], [*rows, ["baseline: a scan for a word", _milliseconds(scan)]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1.0, help="the share of the two million entries")
    options = parser.parse_args()
    with servers.embedded() as embedded:
        embedded.start_throwaway()
        os.environ.update(embedded.urls, DJANGO_SETTINGS_MODULE="tests.settings")
        importlib.import_module("mms.wsgi")
        _run(round(ENTRIES * options.scale))


if __name__ == "__main__":
    main()
