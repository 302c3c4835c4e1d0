"""The audit log's page at two million entries: `python -m benchmarks.audit_log`.

It starts its own throwaway PostgreSQL and Redis, and calls the whole web stack in this process, without a socket.
"""

import argparse
import statistics
from collections.abc import Callable
from functools import partial

from benchmarks import database
from benchmarks.measuring import measure, print_table, stage

ENTRIES, PARTICIPANTS = 2_000_000, 100
SEARCHES = ("", "text=unit12345", "text=order", "text=absent", "user=user7", "participant=P7", "action=app7.")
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
    from django.test import Client

    from benchmarks.national import bulk
    from mms.core import clock
    from mms.core.actors import Role
    from mms.core.models import AuditEntry
    from tests import world

    world.open_market(clock.today())
    companies = [world.participant(f"P{number}") for number in range(PARTICIPANTS)]
    with stage("Storing and indexing"), bulk.loading(["core_auditentry"]) as cursor:
        cursor.execute(FILL, [companies[0].pk, PARTICIPANTS, entries])
    bulk.tidy_up("core_auditentry")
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
    with database.throwaway():
        _run(round(ENTRIES * options.scale))


if __name__ == "__main__":
    main()
