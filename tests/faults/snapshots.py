"""Copies of a market's rows inside its own database. Putting one back makes no file, and so is quick."""

_TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = %s AND tablename <> 'counters'"
_STORED_COLUMNS = """
    SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute
    WHERE attrelid = %s::regclass AND attnum > 0 AND NOT attisdropped AND attgenerated = ''"""
_END_THE_OTHERS = """
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"""


def take(connection, name):
    connection.execute(f"CREATE SCHEMA {name}")
    connection.execute(f"CREATE TABLE {name}.counters AS SELECT sequencename, last_value FROM pg_sequences")
    for (table,) in connection.execute(_TABLES, ["public"]).fetchall():
        if connection.execute(f"SELECT 1 FROM {table} LIMIT 1").fetchone():
            (columns,) = connection.execute(_STORED_COLUMNS, [table]).fetchone()
            connection.execute(f"CREATE TABLE {name}.{table} AS SELECT {columns} FROM {table}")


def put_back(connection, name):
    """Under running workers. Their sessions end, so that nothing which they have read of the old market is used."""
    connection.execute("SET LOCAL session_replication_role = replica")  # No trigger protects a row from this.
    connection.execute("LOCK TABLE core_run, core_market")
    connection.execute(_END_THE_OTHERS)
    tables = connection.execute(_TABLES, ["public"]).fetchall()
    connection.execute(";".join(f"DELETE FROM {table}" for (table,) in tables))
    connection.execute(
        f"SELECT setval(sequencename::text, coalesce(last_value, 1), last_value IS NOT NULL) FROM {name}.counters"
    )
    for (table,) in connection.execute(_TABLES, [name]).fetchall():
        (columns,) = connection.execute(_STORED_COLUMNS, [table]).fetchone()
        connection.execute(f"INSERT INTO {table} ({columns}) TABLE {name}.{table}")
