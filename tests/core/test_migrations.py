"""An empty database is made straight from the models. One that is upgraded must come out the same."""

from django.core.management import call_command
from django.core.management.commands import migrate
from django.db import connection

SHAPE = """
    SELECT 'column', relname, attname || ' ' || format_type(atttypid, atttypmod) || ' ' || attnotnull
    FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
    WHERE relkind = 'r' AND attnum > 0 AND NOT attisdropped AND relnamespace = current_schema()::regnamespace
    UNION ALL SELECT 'constraint', relname, pg_get_constraintdef(pg_constraint.oid)
    FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid WHERE relnamespace = current_schema()::regnamespace
    UNION ALL SELECT 'index', tablename, split_part(indexdef, ' USING ', 2)
    FROM pg_indexes WHERE schemaname = current_schema()
    UNION ALL SELECT 'trigger', relname, tgname || md5(prosrc)
    FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid JOIN pg_proc ON pg_proc.oid = tgfoid
    WHERE NOT tgisinternal AND relnamespace = current_schema()::regnamespace
"""


def shape(cursor):
    cursor.execute(SHAPE)
    # Django's own permission tables are unused here, and one of their ids depends on how they were made.
    return {row for row in cursor.fetchall() if not row[1].startswith("auth_")}


def test_the_migrations_make_the_same_tables_as_the_models(db):
    with connection.cursor() as cursor:
        from_models = shape(cursor)
        cursor.execute("CREATE SCHEMA stepwise; SET LOCAL search_path = stepwise")
        call_command(migrate.Command(), verbosity=0)
        assert shape(cursor) == from_models
    assert {kind for kind, _, _ in from_models} == {"column", "constraint", "index", "trigger"}
