"""Filtering, searching, sorting and totalling a table's rows: in the database for a queryset, here for a list."""

from collections.abc import Iterable, Sequence
from datetime import date, time
from decimal import Decimal
from numbers import Integral
from typing import Any

from django.core.exceptions import FieldError, ValidationError
from django.db.models import CharField, F, Field, Q, QuerySet, Sum, TextField
from django.db.models.lookups import Contains

from mms.core import wordsearch
from mms.core.quantities import Figure
from mms.core.tables import fold
from mms.core.web.columns import Column, read
from mms.core.web.display import Badge, Link, plain


class ListRows:
    def __init__(self, rows: Iterable[Any]) -> None:
        self.rows: Any = rows if isinstance(rows, Sequence) else list(rows)

    def can_order(self, column: Column) -> bool:
        return True

    def keep(self, column: Column, choice: str) -> None:
        self.rows = [row for row in self.rows if str(column.raw(row)) == choice]

    def searched(self, columns: Sequence[Column]) -> Sequence[Column]:
        return columns

    def search(self, columns: Sequence[Column], words: Sequence[str]) -> None:
        lines = [" ".join(fold(plain(column.typed(column.raw(row)))) for column in columns) for row in self.rows]
        self.rows = [row for row, line in zip(self.rows, lines, strict=True) if all(fold(w) in line for w in words)]

    def sort(self, column: Column, *, descending: bool) -> None:
        known = [row for row in self.rows if column.raw(row) is not None]
        known.sort(key=lambda row: _rank(column, column.raw(row)), reverse=descending)
        self.rows = known + [row for row in self.rows if column.raw(row) is None]

    def count(self) -> int:
        return len(self.rows)

    def total(self, column: Column) -> object:
        values = [value for row in self.rows if (value := column.raw(row)) is not None]
        if values and isinstance(values[0], Figure):
            return Figure(sum((value.value for value in values), Decimal()), values[0].unit)
        return sum(values)

    def find(self, key: str, value: str) -> Any:
        return next((row for row in self.rows if str(read(row, key)) == value), None)


def _rank(column: Column, raw: object) -> tuple[str, Any]:
    """Values of one sort compare with each other, even in a column that mixes sorts."""
    if isinstance(raw, Link | Badge):
        return _rank(column, raw.text)
    if isinstance(raw, Figure | Integral | Decimal):
        return "", raw.value if isinstance(raw, Figure) else raw
    if isinstance(raw, date | time):
        return type(raw).__name__, raw
    return "text", fold(plain(column.typed(raw)))


class QueryRows(ListRows):
    def __init__(self, rows: QuerySet[Any, Any]) -> None:
        # The key breaks ties, so that no row is on two pages. It would split groups, so those keep their own order.
        is_grouped = rows.query.group_by not in (None, True) or rows.query.distinct
        self.rows = rows if is_grouped else rows.order_by(*rows.query.order_by or rows.model._meta.ordering, "pk")

    def _field(self, column: Column) -> "Field[Any, Any] | None":
        try:
            found = self.rows.query.chain().resolve_ref(column.lookup).output_field if column.lookup else None
        except FieldError:
            return None
        return found

    def can_order(self, column: Column) -> bool:
        return self._field(column) is not None

    def keep(self, column: Column, choice: str) -> None:
        self.rows = self.rows.filter(**{column.lookup: column.options[choice][0]})

    def searched(self, columns: Sequence[Column]) -> Sequence[Column]:
        return [
            column
            for column in columns
            if (field := self._field(column))
            and (column.search or column.kind == "wording" or isinstance(field, CharField | TextField))
        ]

    def search(self, columns: Sequence[Column], words: Sequence[str]) -> None:
        for word in map(wordsearch.plain, words):
            matches = (Contains(wordsearch.Plain(column.lookup), word) for column in columns)
            self.rows = self.rows.filter(Q(*matches, _connector=Q.OR))

    def sort(self, column: Column, *, descending: bool) -> None:
        field = self._field(column)
        # A column that is unique, or has a collation of its own, holds codes, and has an index in their order.
        is_words = isinstance(field, CharField | TextField) and not vars(field)["db_collation"]
        key = wordsearch.Plain(column.lookup) if is_words and not (field and field.unique) else F(column.lookup)
        order = key.desc if descending else key.asc
        self.rows = self.rows.order_by(order(nulls_last=True), *self.rows.query.order_by)

    def count(self) -> int:
        return int(self.rows.count())

    def total(self, column: Column) -> object:
        if not self.can_order(column):
            return super().total(column)
        return self.rows.aggregate(column_total=Sum(column.lookup))["column_total"] or 0

    def find(self, key: str, value: str) -> Any:
        try:
            return self.rows.filter(**{key.replace(".", "__"): value}).first()
        except (ValueError, ValidationError):
            return None


def rowset(rows: Iterable[Any]) -> ListRows:
    query = getattr(rows, "query", None)
    if isinstance(rows, QuerySet) and query and not (query.is_sliced or query.distinct_fields or query.combinator):
        return QueryRows(rows)
    return ListRows(rows)
