"""Building blocks for tables: choices, periods of validity, and rows that cannot change."""

from datetime import date
from enum import StrEnum
from typing import Any, Self, TypeVar

import pgtrigger
from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateRangeField, RangeOperators
from django.db import models
from django.db.models import F, Func, Q, Value


def append_only() -> list[pgtrigger.Trigger]:
    """For `Meta.triggers`: the database refuses to change or delete a row."""
    return [pgtrigger.Protect(name="append_only", operation=pgtrigger.Update | pgtrigger.Delete)]


def never_deleted(*fixed_fields: str) -> list[pgtrigger.Trigger]:
    """For `Meta.triggers`, where a row has a state: the database refuses to delete it or change these fields."""
    fixed = [pgtrigger.ReadOnly(name="fixed_fields", fields=list(fixed_fields))] if fixed_fields else []
    return [pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete), *fixed]


def one_of(table: str, field: str, kind: type[StrEnum]) -> models.CheckConstraint:
    """The field holds a value of this enumeration."""
    values = [member.value for member in kind]
    return models.CheckConstraint(name=f"{table}_{field}_known", condition=Q(**{f"{field}__in": values}))


def no_overlap(table: str, *keys: str) -> list[models.BaseConstraint]:
    """For a `Dated` table: periods are not empty, and rows with the same integer keys never hold on one day."""
    # A key is compared as a range of one number, which needs no btree_gist extension.
    same_keys = [
        (Func(F(key), F(key), Value("[]"), function="int8range", output_field=BigIntegerRangeField()), "&&")
        for key in keys
    ]
    period = Func(F("valid_from"), F("valid_to"), function="daterange", output_field=DateRangeField())
    return [
        period_not_empty(table),
        ExclusionConstraint(name=f"{table}_no_overlap", expressions=[*same_keys, (period, RangeOperators.OVERLAPS)]),
    ]


def period_not_empty(table: str) -> models.CheckConstraint:
    return models.CheckConstraint(name=f"{table}_period", condition=Q(valid_to__gt=F("valid_from")))


_Row = TypeVar("_Row", bound=models.Model)


class DatedQuerySet(models.QuerySet[_Row]):
    def on(self, day: date) -> Self:
        """Rows that hold on this day."""
        return self.filter(Q(valid_to=None) | Q(valid_to__gt=day), valid_from__lte=day)

    def during(self, first: date, end: date | None) -> Self:
        """Rows that hold on any day from `first` up to, but not including, `end`."""
        begun: dict[str, Any] = {"valid_from__lt": end} if end else {}
        return self.filter(Q(valid_to=None) | Q(valid_to__gt=first), **begun)


class Dated(models.Model):
    """A fact that holds from `valid_from` up to, but not including, `valid_to`; without one, until further notice."""

    valid_from = models.DateField()
    valid_to = models.DateField(null=True, blank=True)

    objects = DatedQuerySet.as_manager()

    class Meta:
        abstract = True

    def holds_on(self, day: date) -> bool:
        return self.valid_from <= day and (self.valid_to is None or day < self.valid_to)
