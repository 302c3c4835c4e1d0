"""Which inputs differed between two runs of a month, from what each run stored."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from itertools import compress

import numpy as np
from django.db import connection
from django.db.models import Model, QuerySet

from mms.core import calendar
from mms.core.text import Message, msg
from settlement.metering.models import MeterMonth
from settlement.metering.rules.series import unpack
from settlement.statements.models import Line, Position, SettlementRun, UnitVolume, ZonePrices
from settlement.statements.queries import _differing
from settlement.statements.queries.comparison import Pair
from settlement.statements.rules.items import PASSED_THROUGH, Item

_WHOSE = "statement__participant__code"
# A run stores each of these lists in a fixed order, so that equal inputs give equal lists.
_METERS = """
    SELECT ARRAY(SELECT id FROM unnest(a.meter_month_ids || b.meter_month_ids) AS id
            WHERE a.meter_month_ids <> b.meter_month_ids GROUP BY id HAVING count(*) = 1),
        a.profiled <> b.profiled, a.profile_ids <> b.profile_ids, a.placements <> b.placements
    FROM statements_runinputs a, statements_runinputs b WHERE a.run_id = %s AND b.run_id = %s
"""


class Input(StrEnum):
    FEE = "fee"
    READINGS = "readings"
    PROFILED_TOTALS = "profiled_totals"
    PROFILES = "profiles"
    CONFIGURATIONS = "configurations"
    LOSS_FACTOR = "loss_factor"
    MCP = "mcp"
    SMP = "smp"
    DIRECTION = "direction"
    SURPLUS_PRICE = "surplus_price"
    DEFICIT_PRICE = "deficit_price"
    SUPPLY = "supply"
    WITHDRAWAL = "withdrawal"
    CONTRACTS = "contracts"
    DAY_AHEAD = "day_ahead"
    INTRADAY = "intraday"
    INSTRUCTIONS = "instructions"
    DEMAND_RESERVE = "demand_reserve"
    GROUP = "group"
    PASSED_THROUGH = "passed_through"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Input.FEE: msg("Market operation fee"),
    Input.READINGS: msg("A meter's readings"),
    Input.PROFILED_TOTALS: msg("Totals of profiled meters"),
    Input.PROFILES: msg("Load profiles"),
    Input.CONFIGURATIONS: msg("Meter configurations"),
    Input.LOSS_FACTOR: msg("Loss factor (İSKK)"),
    Input.MCP: msg("MCP (PTF)"),
    Input.SMP: msg("SMP (SMF)"),
    Input.DIRECTION: msg("System direction"),
    Input.SURPLUS_PRICE: msg("Surplus price"),
    Input.DEFICIT_PRICE: msg("Deficit price"),
    Input.SUPPLY: msg("A unit's metered supply"),
    Input.WITHDRAWAL: msg("A unit's metered withdrawal"),
    Input.CONTRACTS: msg("Bilateral contracts"),
    Input.DAY_AHEAD: msg("Day-ahead trades"),
    Input.INTRADAY: msg("Intraday trades"),
    Input.INSTRUCTIONS: msg("Instructions"),
    Input.DEMAND_RESERVE: msg("Demand-side reserve"),
    Input.GROUP: msg("Balance responsible party"),
    Input.PASSED_THROUGH: msg("Amounts passed through"),
}
_PRICES = {
    "mcp_kurus": Input.MCP,
    "smp_kurus": Input.SMP,
    "direction": Input.DIRECTION,
    "long_kurus": Input.SURPLUS_PRICE,
    "short_kurus": Input.DEFICIT_PRICE,
}
_UNITS = {"metered_supply_wh": Input.SUPPLY, "withdrawal_wh": Input.WITHDRAWAL}
_TRADES = {
    "contracts_wh": Input.CONTRACTS,
    "day_ahead_wh": Input.DAY_AHEAD,
    "intraday_wh": Input.INTRADAY,
    "demand_reserve_wh": Input.DEMAND_RESERVE,
}
_INSTRUCTED = ("instruction_id", "tag", "mw", "minutes", "offer_kurus")


@dataclass(frozen=True)
class InputChange:
    """`subject` has the codes of whose input it is. Where it goes by the hour: how many differ, and the first."""

    input: Input
    subject: str = ""
    hours: int | None = None
    first_day: date | None = None
    first_hour: int | None = None


def input_changes(runs: Pair) -> list[InputChange]:
    runs.require_one_month()
    old, new = runs.old, runs.new
    changes = [
        *_hourly(new.month, Input.LOSS_FACTOR, "", _changed_hours(old.loss_factor_e8, new.loss_factor_e8)),
        *_series(runs, lambda run: ZonePrices.objects.filter(run=run), ("zone__code",), _PRICES),
        *_series(runs, _own(runs, UnitVolume.objects.all()), (_WHOSE, "unit__code"), _UNITS),
        *_series(runs, _own(runs, Position.objects.all()), (_WHOSE, "zone__code"), _TRADES),
        *_instructions(runs),
        *_groups(runs),
        *(_meters(old, new) if runs.whole_market else ()),
    ]
    if old.fee.amount_kurus != new.fee.amount_kurus:
        changes.append(InputChange(Input.FEE))
    changes += [InputChange(Input.PASSED_THROUGH, reference) for reference in _pots(runs, old) ^ _pots(runs, new)]
    order = list(Input)
    return sorted(changes, key=lambda change: (order.index(change.input), change.subject))


_Rows = Callable[[SettlementRun], QuerySet[Model]]


def _own(runs: Pair, rows: QuerySet[Model]) -> _Rows:
    return lambda run: rows.filter(statement__in=runs.statements_in(run))


def _changed_hours(old: bytes | memoryview | None, new: bytes | memoryview | None) -> list[int]:
    """A series that one run lacks counts as zeros."""
    if old == new:
        return []
    found: list[int] = np.flatnonzero((unpack(old) if old else 0) != (unpack(new) if new else 0)).tolist()
    return found


def _hourly(month: date, what: Input, subject: str, hours: list[int]) -> Iterator[InputChange]:
    if hours:
        first = calendar.hour_of(calendar.day_start(month) + min(hours) * calendar.HOUR)
        yield InputChange(what, subject, len(hours), *first)


def _series(runs: Pair, rows: _Rows, key: tuple[str, ...], columns: Mapping[str, Input]) -> Iterator[InputChange]:
    for codes, old, new in _differing.rows(rows(runs.old), rows(runs.new), key=key, values=list(columns)):
        for what, before, after in zip(columns.values(), old, new, strict=True):
            yield from _hourly(runs.new.month, what, " · ".join(codes), _changed_hours(before, after))


def _instructions(runs: Pair) -> Iterator[InputChange]:
    lines = _own(runs, Line.objects.filter(item__in=(Item.UP_REGULATION, Item.DOWN_REGULATION)))
    hours: dict[str, set[int]] = {}
    key = (_WHOSE, "item", "zone__code")
    for (code, *_), (old,), (new,) in _differing.rows(lines(runs.old), lines(runs.new), key=key, values=["workings"]):
        hours.setdefault(code, set()).update(hour for hour, *_ in _instructed(old) ^ _instructed(new))
    for code, own in hours.items():
        yield from _hourly(runs.new.month, Input.INSTRUCTIONS, code, list(own))


def _instructed(workings: str | None) -> set[tuple[int, ...]]:
    return {
        (int(hour), place, *(note[name] for name in _INSTRUCTED))
        for hour, notes in json.loads(workings or "{}").items()
        for place, note in enumerate(notes)
    }


def _groups(runs: Pair) -> Iterator[InputChange]:
    days, both = calendar.days_of_month(runs.new.month), (runs.statements_in(runs.old), runs.statements_in(runs.new))
    for (code,), (old,), (new,) in _differing.rows(*both, key=["participant__code"], values=["leader_ids"]):
        if old and new:
            moved = [day for day, before, after in zip(days, old, new, strict=True) if before != after]
            yield InputChange(Input.GROUP, code, sum(map(calendar.hours_in_day, moved)), moved[0], 0)


def _meters(old: SettlementRun, new: SettlementRun) -> Iterator[InputChange]:
    with connection.cursor() as cursor:
        cursor.execute(_METERS, [old.pk, new.pk])
        version_ids, *differ = cursor.fetchone()
    for code in set(MeterMonth.objects.filter(pk__in=version_ids).values_list("meter__code", flat=True)):
        yield InputChange(Input.READINGS, code)
    yield from map(InputChange, compress((Input.PROFILED_TOTALS, Input.PROFILES, Input.CONFIGURATIONS), differ))


def _pots(runs: Pair, run: SettlementRun) -> set[str]:
    workings = _own(runs, Line.objects.filter(item__in=PASSED_THROUGH))(run).values_list("workings", flat=True)
    return {note["reference"] for notes in workings for note in notes["0"]}
