"""Schedules and availability by fuel, flows between zones, and reservoirs."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import partial

from django.db.models import F, Q, Sum

from markets.balancing.models.changes import SubmissionConfirmation
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from markets.dayahead.models import Flow
from markets.intraday.models import Trade
from mms.core import calendar
from mms.core.text import msg
from mms.transparency.datasets.day_ahead import WHEN_FINAL
from mms.transparency.datasets.declaring import (
    ENERGY,
    LOTS,
    METRES,
    PERCENT,
    POWER,
    Cells,
    DataSet,
    Field,
    Grain,
    Measure,
    Span,
    Topic,
    by_hour,
)
from mms.transparency.models import ReservoirLevel
from registration.rules.kinds import Fuel, UnitKind

_WHEN_CONFIRMED = msg("Published when the system operator confirms the day's schedules, and kept up to date.")


def fuel_fields(measure: Measure) -> list[Field]:
    return [Field("total", msg("Total"), measure), *(Field(fuel.value, fuel.label, measure) for fuel in Fuel)]


def _by_fuel(series: str, span: Span) -> Iterator[Cells]:
    days = set(SubmissionConfirmation.objects.filter(**span.days()).values_list("day", flat=True))
    schedules = standing(Schedule, days, unit__zone=span.zone, unit__kind=UnitKind.GENERATION)
    sums: dict[date, dict[str, list[int]]] = defaultdict(dict)
    for day, fuel, values in schedules.values_list("day", "unit__fuel", series).iterator():
        so_far = sums[day].get(fuel or Fuel.OTHER, [0] * len(values))
        sums[day][fuel or Fuel.OTHER] = [sum(pair) for pair in zip(so_far, values, strict=True)]
    for day, fuels in sums.items():
        columns = [fuels.get(fuel, [0] * calendar.hours_in_day(day)) for fuel in Fuel]
        yield from by_hour(day, map(sum, zip(*columns, strict=True)), *columns)


def _flows(span: Span) -> Iterator[Cells]:
    across = Trade.objects.binding().filter(**span.days()).exclude(buyer_zone=F("seller_zone"))
    sums = across.values_list("day", "hour", "seller_zone__code", "buyer_zone__code").annotate(Sum("volume_lots"))
    traded = {row[:4]: row[4] for row in sums}
    lines = Flow.objects.filter(Q(limit__from_zone=span.zone) | Q(limit__to_zone=span.zone))
    rows = lines.filter(**span.days("auction__final__day")).order_by("limit__from_zone", "limit__to_zone")
    for day, source, sink, limits, flows in rows.values_list(
        "auction__day", "limit__from_zone__code", "limit__to_zone__code", "limit__lots", "lots"
    ):
        for _, hour, limit, flow in by_hour(day, limits, flows):
            yield day, hour, source, sink, limit, flow, traded.get((day, hour, source, sink), 0)


def _reservoirs(span: Span) -> Iterator[Cells]:
    entries = ReservoirLevel.objects.filter(zone=span.zone, **span.days())
    latest = entries.order_by("day", "reservoir", "-id").distinct("day", "reservoir")
    yield from latest.values_list("day", "reservoir", "level_cm", "fullness_bp")


DATA_SETS = [
    DataSet(
        "schedules",
        Topic.ENERGY,
        msg("Generation schedules (KGÜP) by fuel"),
        _WHEN_CONFIRMED,
        fuel_fields(ENERGY),
        partial(_by_fuel, "fdgs_wh"),
    ),
    DataSet(
        "availability",
        Topic.ENERGY,
        msg("Available capacity by fuel"),
        _WHEN_CONFIRMED,
        fuel_fields(POWER),
        partial(_by_fuel, "available_kw"),
    ),
    DataSet(
        "flows",
        Topic.GRID,
        msg("Flows and limits between zones"),
        WHEN_FINAL,
        [
            Field("from_zone", msg("From")),
            Field("to_zone", msg("To")),
            Field("limit", msg("Limit"), LOTS),
            Field("day_ahead", msg("Day-ahead"), LOTS),
            Field("intraday", msg("Intraday"), LOTS),
        ],
        _flows,
        grain=Grain.HOUR_LIST,
        plotted=("day_ahead",),
    ),
    DataSet(
        "reservoirs",
        Topic.GRID,
        msg("Reservoir levels"),
        msg("Published as the system operator enters them."),
        [
            Field("reservoir", msg("Reservoir")),
            Field("level", msg("Water level"), METRES),
            Field("fullness", msg("Active fullness"), PERCENT),
        ],
        _reservoirs,
        grain=Grain.DAY_LIST,
        usual_days=14,
        plotted=("fullness",),
    ),
]
