"""Sums over a month's latest settlement run: metered energy and imbalances."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial

from django.db.models import QuerySet

from mms.core import calendar, rulebook
from mms.core.text import msg
from mms.transparency.datasets.declaring import ENERGY, LIRA, Cells, DataSet, Field, Span, Topic
from mms.transparency.datasets.fuels import FUEL_REMARK, fuel_fields
from mms.transparency.rules.confidentiality import Output, published_by_fuel
from registration.rules.kinds import Fuel, UnitKind
from settlement.metering.rules.series import Series, unpack, zeros
from settlement.statements.models import Line, SettlementRun, UnitVolume
from settlement.statements.rules.items import Item

_USUAL_DAYS = 75  # Always reaches back to the month that was settled last.
_WHEN_SETTLED = msg("Published with the month's preliminary statements, and replaced by each later settlement run.")


_Runs = Sequence[SettlementRun]
_Columns = Mapping[int, Sequence[Sequence[int | None]]]
"""A month's series for each field, by the id of its run."""


def _settled(read: Callable[[_Runs, Span], _Columns], span: Span) -> Iterator[Cells]:
    in_span = SettlementRun.objects.filter(month__gte=calendar.month_of(span.first), month__lt=span.end)
    runs = list(in_span.order_by("month", "-number").distinct("month").only("month", "first_day"))
    columns = read(runs, span)
    for run in runs:
        for (day, hour), *values in zip(calendar.hours_of_month(run.month), *columns[run.pk], strict=True):
            if max(span.first, run.first_day) <= day < span.end:
                yield day, hour, *values


def _sums(runs: _Runs, rows: QuerySet[UnitVolume] | QuerySet[Line], series: str) -> dict[int, Series]:
    sums = {run.pk: zeros(calendar.hours_in_month(run.month)) for run in runs}
    for run_id, packed in rows.filter(statement__run__in=runs).values_list("statement__run", series).iterator():
        sums[run_id] += unpack(packed)
    return sums


def _side_by_side(*columns: Mapping[int, Series]) -> _Columns:
    return {run_id: [column[run_id].tolist() for column in columns] for run_id in columns[0]}


def _generation(runs: _Runs, span: Span) -> _Columns:
    units = UnitVolume.objects.filter(statement__run__in=runs, unit__zone=span.zone, unit__kind=UnitKind.GENERATION)
    rows = units.values_list("statement__run", "unit__fuel", "statement__participant", "supply_wh")
    sums: dict[tuple[int, Fuel], Series] = {}
    producers: dict[tuple[int, Fuel], set[int]] = defaultdict(set)
    for run_id, fuel, participant_id, packed in rows.iterator():
        key, supply_wh = (run_id, Fuel(fuel or Fuel.OTHER)), unpack(packed)
        sums[key] = sums[key] + supply_wh if key in sums else supply_wh
        if supply_wh.any():
            producers[key].add(participant_id)
    outputs: dict[int, dict[Fuel, Output]] = defaultdict(dict)
    for key, supply_wh in sums.items():
        outputs[key[0]][key[1]] = Output(supply_wh.tolist(), producers[key])
    rules = rulebook.on(span.first)
    return {
        run.pk: published_by_fuel(outputs[run.pk], calendar.hours_in_month(run.month), rules.on(run.first_day))
        for run in runs
    }


def _consumption(runs: _Runs, span: Span) -> _Columns:
    at_home = UnitVolume.objects.filter(unit__zone=span.zone).exclude(unit__kind=UnitKind.INTERCONNECTION)
    return _side_by_side(_sums(runs, at_home, "withdrawal_wh"))


def _exchanges(runs: _Runs, span: Span) -> _Columns:
    units = UnitVolume.objects.filter(unit__zone=span.zone, unit__kind=UnitKind.INTERCONNECTION)
    return _side_by_side(_sums(runs, units, "supply_wh"), _sums(runs, units, "withdrawal_wh"))


def _imbalances(series: str, runs: _Runs, span: Span) -> _Columns:
    surplus, deficit = (
        _sums(runs, Line.objects.filter(zone=span.zone, item=item), series)
        for item in (Item.IMBALANCE_SURPLUS, Item.IMBALANCE_DEFICIT)
    )
    sign = -1 if series == "volumes_wh" else 1  # A line's volumes have no sign, and its amounts do.
    return _side_by_side(surplus, {run_id: sign * values for run_id, values in deficit.items()})


DATA_SETS = [
    DataSet(
        "generation",
        Topic.ENERGY,
        msg("Generation (UEVM) by fuel"),
        _WHEN_SETTLED,
        fuel_fields(ENERGY),
        partial(_settled, _generation),
        remark=FUEL_REMARK,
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
