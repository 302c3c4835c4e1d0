"""More databases on the tests' PostgreSQL, and damage to them."""

from contextlib import contextmanager
from uuid import uuid4

import psycopg
from django.db import connection
from psycopg.conninfo import make_conninfo

from tests.commands.serving import installation


def url_of(name):
    return make_conninfo(installation()["DATABASE_URL"], dbname=name)


def outside(name, statement):
    """Run a statement on another connection, and commit it."""
    with psycopg.connect(url_of(name), autocommit=True) as other:
        cursor = other.execute(statement)
        return cursor.fetchall() if cursor.description else []


@contextmanager
def database(template="template0"):
    name = f"test_audit_{uuid4().hex}"
    outside("postgres", f"CREATE DATABASE {name} TEMPLATE {template}")
    try:
        yield name
    finally:
        outside("postgres", f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def connected_to(name):
    usual = connection.settings_dict["NAME"]
    connection.close()
    connection.settings_dict["NAME"] = name
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict["NAME"] = usual


def damage(statement):
    """As somebody with the database's own password could: with no trigger firing."""
    with connection.cursor() as cursor:
        cursor.execute("SET session_replication_role = replica")
        cursor.execute(statement)
        assert cursor.rowcount, statement
        cursor.execute("RESET session_replication_role")
