"""Many rows at a time, in PostgreSQL's binary format. A model for each would cost more than the query."""

import struct
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import Model
from psycopg.adapt import PyFormat, Transformer
from psycopg.pq import Format

from settlement.metering.rules.series import Series

Values = Sequence[object] | Mapping[str, object]

_COPY_HEADER, _COPY_TRAILER = b"PGCOPY\n\xff\r\n\0" + bytes(8), b"\xff\xff"
_INTEGERS = {"smallint": ">i2", "integer": ">i4", "bigint": ">i8"}


def binary_rows(query: str, values: Values, types: Sequence[str]) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor, cursor.copy(f"COPY ({query}) TO STDOUT (FORMAT BINARY)", values) as copy:
        copy.set_types(types)
        return list(copy.rows())


def integers(columns: Sequence[str], source: str, values: Values) -> Series:
    """A row for each of the `columns`, which are SQL and never null, with a value for each row of the `source`."""
    packed = ", ".join(f"string_agg(int8send(({column})::int8), '')" for column in columns)
    [found] = binary_rows(f"SELECT {packed} FROM {source}", values, ["bytea"] * len(columns))
    return np.array([np.frombuffer(data or b"", dtype=">i8") for data in found], dtype=np.int64)


def copy_rows(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Insert rows that have a value for each of the named fields."""
    statement, types = _copy_into(model, names)
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        copy.set_types(types)
        for row in rows:
            copy.write_row(row)


def copy_integers(model: type[Model], columns: Mapping[str, Series], common: Mapping[str, object]) -> None:
    """Insert rows that differ only in their integer `columns`. They all have one size, so one array holds them."""
    statement, types = _copy_into(model, [*columns, *common])
    with connection.cursor() as cursor:
        dumping = Transformer(cursor.cursor)
        dumping.set_dumper_types([cursor.adapters.types[name].oid for name in types[len(columns) :]], Format.BINARY)
        dumped = dumping.dump_sequence(list(common.values()), [PyFormat.BINARY] * len(common))
        parts: list[tuple[str, object]] = [(">i2", len(types))]
        for kind, values in zip(types, columns.values(), strict=False):
            parts += [(">i4", np.dtype(_INTEGERS[kind]).itemsize), (_INTEGERS[kind], values)]
        for value in (bytes(each or b"") for each in dumped):
            parts.append((f"V{4 + len(value)}", struct.pack(">i", len(value)) + value))
        rows = np.empty(len(next(iter(columns.values()))), dtype=[("", kind) for kind, _ in parts])
        for number, (_, part) in enumerate(parts):
            rows[f"f{number}"] = part
        with cursor.copy(statement) as copy:
            copy.write(_COPY_HEADER + rows.tobytes() + _COPY_TRAILER)


def _copy_into(model: type[Model], names: Sequence[str]) -> tuple[str, list[str]]:
    by_name = {field.name: field for field in model._meta.fields}
    columns = ", ".join(str(by_name[name].column) for name in names)
    types = [str(by_name[name].db_type(connection)).partition("(")[0] for name in names]
    return f"COPY {model._meta.db_table} ({columns}) FROM STDIN (FORMAT BINARY)", types
