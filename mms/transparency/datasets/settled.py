"""Sums over a month's latest settlement run: metered energy and imbalances."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from mms.core import calendar
from mms.core.text import msg
from mms.transparency.datasets.declaring import ENERGY, LIRA, Cells, DataSet, Field, Span, Topic
from mms.transparency.datasets.system import fuel_fields
from registration.rules.kinds import Fuel, UnitKind
from settlement.metering.rules.series import Series, unpack
from settlement.statements.models import Line, SettlementRun, UnitVolume
from settlement.statements.rules.items import Item

_USUAL_DAYS = 62
_WHEN_SETTLED = msg("Published with the month's preliminary statements, and replaced by each later settlement run.")


def _settled(columns: Callable[[SettlementRun, Span], Sequence[Series]], span: Span) -> Iterator[Cells]:
    runs = SettlementRun.objects.filter(month__gte=calendar.month_of(span.first), month__lt=span.end)
    for run in runs.order_by("month", "-number").distinct("month"):
        series = [column.tolist() for column in columns(run, span)]
        for (day, hour), *values in zip(calendar.hours_of_month(run.month), *series, strict=True):
            if max(span.first, run.first_day) <= day < span.end:
                yield day, hour, *values


def _sum(run: SettlementRun, packed: Iterable[bytes | memoryview]) -> Series:
    return sum(map(unpack, packed), np.zeros(calendar.hours_in_month(run.month), np.int64))


def _generation(run: SettlementRun, span: Span) -> list[Series]:
    units = UnitVolume.objects.filter(statement__run=run, unit__zone=span.zone, unit__kind=UnitKind.GENERATION)
    rows = list(units.values_list("unit__fuel", "supply_wh"))
    by_fuel = [_sum(run, (packed for own, packed in rows if (own or Fuel.OTHER) == fuel)) for fuel in Fuel]
    return [np.sum(by_fuel, axis=0), *by_fuel]


def _consumption(run: SettlementRun, span: Span) -> list[Series]:
    units = UnitVolume.objects.filter(statement__run=run, unit__zone=span.zone)
    at_home = units.exclude(unit__kind=UnitKind.INTERCONNECTION)
    return [_sum(run, at_home.values_list("withdrawal_wh", flat=True).iterator())]


def _exchanges(run: SettlementRun, span: Span) -> list[Series]:
    units = UnitVolume.objects.filter(statement__run=run, unit__zone=span.zone, unit__kind=UnitKind.INTERCONNECTION)
    return [_sum(run, units.values_list(series, flat=True)) for series in ("supply_wh", "withdrawal_wh")]


def _imbalances(series: str, run: SettlementRun, span: Span) -> list[Series]:
    lines = Line.objects.filter(statement__run=run, zone=span.zone).values_list(series, flat=True)
    surplus, deficit = (_sum(run, lines.filter(item=item)) for item in (Item.IMBALANCE_SURPLUS, Item.IMBALANCE_DEFICIT))
    # A line's volumes have no sign, and its amounts do.
    return [surplus, -deficit if series == "volumes_wh" else deficit]


DATA_SETS = [
    DataSet(
        "generation",
        Topic.ENERGY,
        msg("Generation (UEVM) by fuel"),
        _WHEN_SETTLED,
        fuel_fields(ENERGY),
        partial(_settled, _generation),
        usual_days=_USUAL_DAYS,
    ),
    DataSet(
        "consumption",
        Topic.ENERGY,
        msg("Consumption (UEÇM)"),
        _WHEN_SETTLED,
        [Field("consumption", msg("Consumption"), ENERGY)],
        partial(_settled, _consumption),
        usual_days=_USUAL_DAYS,
    ),
    DataSet(
        "cross-border",
        Topic.GRID,
        msg("Imports and exports"),
        _WHEN_SETTLED,
        [Field("imports", msg("Imports"), ENERGY), Field("exports", msg("Exports"), ENERGY)],
        partial(_settled, _exchanges),
        usual_days=_USUAL_DAYS,
    ),
    *(
        DataSet(
            key,
            Topic.IMBALANCE,
            title,
            _WHEN_SETTLED,
            [Field("surplus", msg("Surplus"), measure), Field("deficit", msg("Deficit"), measure)],
            partial(_settled, partial(_imbalances, series)),
            usual_days=_USUAL_DAYS,
        )
        for key, title, measure, series in (
            ("imbalance-volumes", msg("Imbalance volumes"), ENERGY, "volumes_wh"),
            ("imbalance-amounts", msg("Imbalance amounts"), LIRA, "amounts_kurus"),
        )
    ),
]
