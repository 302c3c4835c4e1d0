"""Advisory locks that last until the transaction ends."""

from hashlib import blake2b

from django.db import connection


def hold(*names: str, shared: bool = False) -> None:
    """Wait for these locks, in sorted order so that two callers cannot deadlock: `hold(f"invoices:{year}")`."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock outside a transaction would be released at once.")
    keys = sorted({int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), signed=True) for name in names})
    function = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(key) FROM unnest(%s::bigint[]) AS key", [keys])
