"""Schedules and availability by fuel, flows between zones, and reservoirs."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import partial

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Exists, F, OuterRef, Q, Sum, Value
from django.db.models.functions import Coalesce, NullIf

from markets.balancing.models.changes import SubmissionConfirmation
from markets.balancing.models.submissions import Schedule
from markets.dayahead.models import Flow
from markets.intraday.models import Trade
from mms.core import calendar, rulebook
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
    Span,
    Topic,
    by_hour,
    hourly_sums,
)
from mms.transparency.datasets.fuels import FUEL_REMARK, fuel_fields
from mms.transparency.models import ReservoirLevel
from mms.transparency.rules.confidentiality import Output, published_by_fuel
from registration.rules.kinds import Fuel, UnitKind

_WHEN_CONFIRMED = msg("Published when the system operator confirms the day's schedules, and kept up to date.")


def _by_fuel(series: str, span: Span) -> Iterator[Cells]:
    confirmed = SubmissionConfirmation.objects.filter(**span.days()).values("day")
    newer = Schedule.objects.filter(day=OuterRef("day"), unit=OuterRef("unit"), version__gt=OuterRef("version"))
    schedules = Schedule.objects.filter(
        ~Exists(newer), day__in=confirmed, unit__zone=span.zone, unit__kind=UnitKind.GENERATION, **span.days()
    )
    fuel_or_other = Coalesce(NullIf("unit__fuel", Value("")), Value(Fuel.OTHER.value))
    producers = ArrayAgg("participant_id", filter=~Q(**{f"{series}__contained_by": [0]}), default=[])
    sums = schedules.values_list("day", fuel_or_other).annotate(producers=producers, **hourly_sums(series))
    days: dict[date, dict[Fuel, Output]] = defaultdict(dict)
    for day, fuel, producer_ids, *values in sums:
        days[day][Fuel(fuel)] = Output([int(value) for value in values if value is not None], set(producer_ids))
    rules = rulebook.on(span.first)
    for day, outputs in days.items():
        yield from by_hour(day, *published_by_fuel(outputs, calendar.hours_in_day(day), rules.on(day)))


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
        remark=FUEL_REMARK,
    ),
    DataSet(
        "availability",
        Topic.ENERGY,
        msg("Available capacity by fuel"),
        _WHEN_CONFIRMED,
        fuel_fields(POWER),
        partial(_by_fuel, "available_kw"),
        remark=FUEL_REMARK,
    ),
    DataSet(
        "flows",
        Topic.GRID,
        msg("Flows and limits between zones"),
        WHEN_FINAL,
        [
            Field("from_zone", msg("From zone")),
            Field("to_zone", msg("To zone")),
            Field("limit", msg("Limit"), LOTS),
            Field("day_ahead", msg("Day-ahead"), LOTS),
            Field("intraday", msg("Intraday"), LOTS),
        ],
        _flows,
        grain=Grain.HOUR_LIST,
        plotted=("day_ahead",),
        remark=msg("There are flows only between zones that a line with a trade limit joins."),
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
