"""The rows in which two runs differ. The database compares them, since nearly all are alike."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import Model, QuerySet


class Difference(NamedTuple):
    """All values of a run that lacks the row are None."""

    key: tuple[Any, ...]
    old: tuple[Any, ...]
    new: tuple[Any, ...]


def rows(
    old: QuerySet[Model], new: QuerySet[Model], *, key: Sequence[str], values: Sequence[str], also: Sequence[str] = ()
) -> Iterator[Difference]:
    """The `key` fields are text, or null. The fields of `also` are compared like the `values`, but not fetched."""
    keys, compared = [f"k{n}" for n in range(len(key))], [f"v{n}" for n in range(len(values) + len(also))]
    (old_query, old_values), (new_query, new_values) = (
        each.order_by().values_list(*key, *values, *also).query.sql_with_params() for each in (old, new)
    )
    fetched = [f"coalesce(a.{name}, b.{name})" for name in keys]
    fetched += [f"{side}.{name}" for side in "ab" for name in compared[: len(values)]]
    names = ", ".join([*keys, *compared])
    same = " AND ".join(f"coalesce(a.{name}, '') = coalesce(b.{name}, '')" for name in keys)
    differs = " OR ".join(f"a.{name} IS DISTINCT FROM b.{name}" for name in compared)
    query = f"""
        SELECT {", ".join(fetched)} FROM ({old_query}) AS a ({names}) FULL JOIN ({new_query}) AS b ({names})
        ON {same} WHERE {differs}
    """
    with connection.cursor() as cursor:
        cursor.execute(query, (*old_values, *new_values))
        for row in cursor.fetchall():
            yield Difference(row[: len(key)], row[len(key) : -len(values)], row[-len(values) :])
