"""Copies all that a day wrote, in whatever table, to other days."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count

from django.apps import apps
from django.db import connection, models
from django.db.models import Max, Model

from benchmarks.national import bulk
from markets.dayahead.models import Auction, Order
from mms.core.models import Run

_ARRAYS_OF_IDS: dict[tuple[type[Model], str], type[Model]] = {(Auction, "order_ids"): Order}
_FEW_DAYS = 3  # For so few, to keep an index up is cheaper than to make it again.
_numbers = count()


def last_ids() -> dict[type[Model], int]:
    numbered = [each for each in apps.get_models() if isinstance(each._meta.pk, models.AutoField) and each is not Run]
    return {model: model._default_manager.aggregate(last=Max("pk", default=0))["last"] for model in numbered}


@dataclass(frozen=True)
class _Rows:
    """The rows with ids above `after` and up to `last`, as they are kept in a temporary table."""

    table: str
    after: int
    last: int


class Snapshot:
    """The rows that were added since `last_ids` gave `before`, as they are now."""

    def __init__(self, day: date, before: dict[type[Model], int]) -> None:
        self._day = day
        self._rows = {
            model: _Rows(f"snapshot_{next(_numbers)}", before[model], last)
            for model, last in last_ids().items()
            if last > before[model]
        }
        with connection.cursor() as cursor:
            for model, rows in self._rows.items():
                source = f"SELECT * FROM {model._meta.db_table} WHERE id > {rows.after} ORDER BY id"
                cursor.execute(f"CREATE TEMPORARY TABLE {rows.table} AS {source}")

    def copy_to(self, days: Sequence[date]) -> None:
        """Ids, dates, times and the day in references move along. Figures and stored sentences stay the same."""
        tables, last = [model._meta.db_table for model in self._rows], last_ids()
        with bulk.loading(tables if len(days) > _FEW_DAYS else []) as cursor:
            for place, day in enumerate(days):
                shifts = {m: last[m] - rows.after + place * (rows.last - rows.after) for m, rows in self._rows.items()}
                for model, rows in self._rows.items():
                    columns, values = map(", ".join, zip(*self._columns(model, day, shifts), strict=True))
                    cursor.execute(f"INSERT INTO {model._meta.db_table} ({columns}) SELECT {values} FROM {rows.table}")
            for table in tables:
                cursor.execute(f"SELECT setval(pg_get_serial_sequence('{table}', 'id'), max(id)) FROM {table}")
        bulk.tidy_up(*tables)

    def _columns(self, model: type[Model], day: date, shifts: dict[type[Model], int]) -> Iterator[tuple[str, str]]:
        later = (day - self._day).days
        for field in model._meta.fields:
            if isinstance(field, models.GeneratedField):
                continue
            column = value = f'"{field.column}"'
            target = model if field.primary_key else field.related_model
            if isinstance(target, type) and target in shifts:
                value = f"{column} + CASE WHEN {column} > {self._rows[target].after} THEN {shifts[target]} ELSE 0 END"
            elif listed := _ARRAYS_OF_IDS.get((model, field.name)):
                value = f"ARRAY(SELECT unnest({column}) + {shifts[listed]})"
            elif isinstance(field, models.DateTimeField):
                value = f"{column} + interval '{later * 24} hours'"
            elif isinstance(field, models.DateField):
                value = f"{column} + {later}"
            elif isinstance(field, models.CharField | models.TextField) and not field.choices:
                value = f"replace(replace({column}, '{self._day:%Y%m%d}', '{day:%Y%m%d}'), '{self._day}', '{day}')"
            yield column, value
