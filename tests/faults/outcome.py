"""All that a database holds, in a form that is equal for two runs of one market.

Row ids, the times at which things were done and how long they took are left out. Deadlines are kept, and a
reference is replaced by the row that it points to.
"""

import re
from collections import Counter
from functools import cache

from psycopg import sql
from psycopg.rows import dict_row

# A carried balance only sums the postings up to whenever it was made. The postings themselves are compared.
_NOT_THE_MARKETS = re.compile(r"django_|auth_|axes_|knox_|core_(market|mail|tokenterms)$|billing_carriedbalance$")
_LEFT_OUT = {"id", "duration_ms", "attempts", "interruptions", "awaits_mail", "order_ids", "link"}
_DEADLINES = re.compile(r"due_at|_by$|suspend_at")
_COLUMNS = """
    SELECT relname, attname, atttypid = 'timestamptz'::regtype, (
        SELECT confrelid::regclass::text FROM pg_constraint
        WHERE contype = 'f' AND conrelid = attrelid AND conkey = ARRAY[attnum])
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND attnum > 0 AND NOT attisdropped"""


def read(connection, *, but=()):
    """For each table that has rows, how often each row occurs. `but` names more columns to leave out."""
    columns = {}
    for table, column, is_time, target in connection.execute(_COLUMNS):
        is_kept = column not in {*_LEFT_OUT, *but} and (not is_time or _DEADLINES.search(column))
        if is_kept and not _NOT_THE_MARKETS.match(table):
            columns.setdefault(table, {})[column] = target
    cursor = connection.cursor(row_factory=dict_row)
    rows = {table: cursor.execute(sql.SQL("TABLE {}").format(sql.Identifier(table))).fetchall() for table in columns}

    @cache
    def referred(table, key):
        return next(content(table, row) for row in rows[table] if row["id"] == key)

    def content(table, row):
        return tuple(
            (column, referred(target, row[column]) if target in rows and row[column] else repr(row[column]))
            for column, target in sorted(columns[table].items())
        )

    return {table: Counter(content(table, row) for row in rows[table]) for table in rows if rows[table]}


def differences(ours, theirs):
    """For each table that differs, its columns that do."""
    found = {}
    for table in ours.keys() | theirs.keys():
        one, other = ours.get(table, Counter()), theirs.get(table, Counter())
        if one != other:
            cells, others = (Counter(cell for row in rows.elements() for cell in row) for rows in (one, other))
            found[table] = sorted({column for column, _ in (cells - others) + (others - cells)})
    return found
