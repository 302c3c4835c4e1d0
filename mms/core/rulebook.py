"""The rulebook: every declared parameter, with the future values that the market operator has entered."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, time
from decimal import Decimal
from enum import StrEnum
from functools import cache
from typing import Any

from django.db import connection, transaction

from mms.core import audit, calendar, clock, discovery, notices, parameters, quantities, reading
from mms.core.actors import Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.models import RuleEntry
from mms.core.parameters import Parameter, Rules, Since, T
from mms.core.rules.eras import Subject
from mms.core.text import msg, show

_UNITS = {
    unit.template: unit
    for unit in (
        *(msg("seconds"), msg("minutes"), msg("hours"), msg("days"), msg("working days"), msg("months"), msg("years")),
        *(msg("days ahead"), msg("day of the month"), msg("times"), msg("thirds")),
        *(msg("lots"), msg("orders"), msg("levels"), msg("pairs")),
    )
}


@cache
def all_parameters() -> dict[str, Parameter[Any]]:
    discovery.rooms("rules.parameters")
    return dict(sorted(parameters.DECLARED.items()))


@cache
def subjects() -> list[Subject]:
    return sorted(discovery.declared("rules.eras", "SUBJECTS"), key=lambda subject: subject.order)


def on(day: date) -> Rules:
    """The rules for a delivery day. This is one query; `rules.on(other_day)` is none."""
    return Rules(day, _entered())


@reading.once
def _entered() -> Mapping[str, Sequence[Since[Any]]]:
    known, entered = all_parameters(), defaultdict(list)
    with connection.cursor() as cursor:  # Plain SQL, since nearly every operation asks.
        cursor.execute("SELECT key, first_day, value, source FROM core_ruleentry ORDER BY id")
        rows = cursor.fetchall()
    for key, first_day, value, source in rows:
        if key in known:
            entered[key].append(Since(first_day, _parse(known[key], value), source))
    return dict(entered)


def is_money(parameter: Parameter[Any]) -> bool:
    return parameter.unit.startswith("kuruş")


def unit_of(parameter: Parameter[Any]) -> str:
    """The unit in which people read and type its values."""
    return str(_UNITS.get(parameter.unit) or parameter.unit.replace("kuruş", "TL"))


def describe(parameter: Parameter[T], value: T) -> str:
    """A value with its unit, as people read it."""
    if isinstance(value, bool):
        return str(msg("yes") if value else msg("no"))
    if isinstance(value, StrEnum | time):
        return show(getattr(value, "label", value))
    assert isinstance(value, int | Decimal)
    number = quantities.to_decimal(int(value), 2) if is_money(parameter) else Decimal(value)
    unit = unit_of(parameter)
    if number == 1 and parameter.unit in _UNITS and unit == parameter.unit:  # Turkish has no plural after a number.
        unit = re.sub(r"s\b", "", unit, count=1)
    return str(quantities.Figure(number, unit))


@transaction.atomic
def enter_value(*, actor: Actor, parameter: Parameter[T], first_day: date, value: T, source: str) -> RuleEntry:
    """Give a parameter a new value from a future delivery day. Past values never change."""
    actor.require(Role.MARKET_OPERATOR)
    # Tomorrow's markets are already trading under today's rulebook.
    earliest = clock.today() + 2 * calendar.DAY
    if first_day < earliest:
        raise refusal(
            msg("A new value can hold from {day} at the earliest: earlier days are already traded.", day=earliest),
            field="first_day",
        )
    _require_within_bounds(parameter, value, field="value")
    if not source.strip():
        raise refusal(msg("Name the decision or article that sets this value."), field="source")
    entry = RuleEntry.objects.create(
        key=parameter.key, first_day=first_day, value=str(value), source=source.strip(), entered_at=clock.now()
    )
    audit.record(actor, "rulebook.enter_value", parameter.key, first_day=first_day, value=entry.value)
    notices.to_everybody(msg("Rule change from {day}: {title}", day=first_day, title=parameter.title), body=source)
    return entry


@transaction.atomic
def enter_for_one_day(*, actor: Actor, parameter: Parameter[T], day: date, value: T, source: str) -> None:
    """Change a value for one delivery day alone. The calling operation says when that is allowed, and announces it."""
    actor.require(Role.MARKET_OPERATOR)
    _require_within_bounds(parameter, value)
    after, now = on(day + calendar.DAY).entry(parameter), clock.now()
    RuleEntry.objects.bulk_create(
        RuleEntry(key=parameter.key, first_day=first_day, value=str(held), source=cited, entered_at=now)
        for first_day, held, cited in ((day, value, source), (day + calendar.DAY, after.value, after.source))
    )
    audit.record(actor, "rulebook.enter_for_one_day", parameter.key, day=day, value=str(value))


def _require_within_bounds(parameter: Parameter[T], value: T, **place: str) -> None:
    if parameter.bounds and not _within(value, *parameter.bounds):
        low, high = (describe(parameter, bound) for bound in parameter.bounds)
        raise refusal(msg("The value must be between {low} and {high}.", low=low, high=high), **place)


def find(key: str) -> Parameter[Any]:
    if key not in all_parameters():
        raise not_found(msg("The rulebook has no parameter {key}.", key=key))
    return all_parameters()[key]


def _within(value: Any, low: Any, high: Any) -> bool:
    return bool(low <= value <= high)


def _parse(parameter: Parameter[Any], stored: str) -> Any:
    kind = type(parameter.history[0].value)
    if kind is bool:
        return stored == "True"
    return time.fromisoformat(stored) if kind is time else kind(stored)
