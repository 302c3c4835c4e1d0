"""A month's metered volumes, as settlement reads them. Nothing here is scoped: these are not for pages."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby, islice

import numpy as np
from django.db.models import BigIntegerField, QuerySet, Value

from mms.core import calendar
from mms.core.models import Market
from mms.core.parameters import Rules
from registration.models import GridMeter, Meter, UnitMeter
from settlement.metering.models import MeterMonth
from settlement.metering.rules import parameters
from settlement.metering.rules.readings import Timing, corresponding_hours, hour_span
from settlement.metering.rules.series import Mask, unpack
from settlement.metering.rules.volumes import Flows, Placement, Totals, needed_hours

SHARD_METERS = 2_000
"""Meters whose readings are in memory at one time."""


@dataclass
class MonthVolumes:
    """`gaps` counts, by meter id, the hours with neither a reading nor a substitute. With any, `totals` are void."""

    totals: Totals
    placements: list[Placement]
    meter_month_ids: list[int] = field(default_factory=list)
    substituted_values: int = 0
    gaps: dict[int, int] = field(default_factory=dict)


def first_settled_day(month: date) -> date:
    """The month's first day, or the day on which the market opened if that is later."""
    opened = Market.objects.values_list("first_day", flat=True).first()
    return max(month, opened or month)


def latest_versions(month: date, *, with_late: bool = True) -> QuerySet[MeterMonth]:
    versions = MeterMonth.objects.filter(month=month)
    counted = versions if with_late else versions.exclude(timing=Timing.LATE)
    return counted.order_by("meter_id", "-version").distinct("meter_id")


def placements(month: date, meters: QuerySet[Meter] | None = None) -> list[Placement]:
    """The units' and the transmission configurations, as they stood on each settled day, by meter."""
    first, end = first_settled_day(month), calendar.add_months(month, 1)
    in_units = UnitMeter.objects.during(first, end)
    in_grid = GridMeter.objects.during(first, end).annotate(unit_id=Value(None, BigIntegerField()), sign=Value(1))
    found = []
    for rows in (in_units, in_grid):
        for meter_id, unit_id, sign, transformer, line, since, until, meter_since, meter_until in (
            rows.all() if meters is None else rows.filter(meter__in=meters)
        ).values_list(*Placement._fields[:5], "valid_from", "valid_to", "meter__valid_from", "meter__valid_to"):
            start, stop = hour_span(month, max(first, since, meter_since), min(until or end, meter_until or end))
            if start < stop:
                found.append(Placement(meter_id, unit_id, sign, transformer, line, start, stop))
    return sorted(found, key=lambda placement: (placement.meter_id, placement.unit_id or 0, placement.first))


def month_volumes(month: date, rules: Rules, *, with_late: bool) -> MonthVolumes:
    """İSVM and İSÇM (DUY 85) from the readings that count, a shard of meters at a time.

    An hour without a reading takes the previous month's (DUY 81). Unless `with_late`, a reading that came after the
    10th (DUY 82(4)) counts only where there is nothing else.
    """
    hours = calendar.hours_in_month(month)
    volumes = MonthVolumes(Totals(hours), placements(month))
    for shard in _shards(volumes.placements):
        needed = needed_hours(shard, hours)
        meters = {meter_id: Flows.unread(hours) for meter_id in needed}
        for source, late in _sources(month, rules, with_late=with_late):
            if not (open_ids := _with_gaps(meters, needed)):
                break
            volumes.meter_month_ids += _fill(meters, open_ids, month=month, source=source, with_late=late)
        volumes.gaps |= _with_gaps(meters, needed)
        volumes.substituted_values += sum(int((meters[key].substituted & needed[key]).sum()) for key in needed)
        volumes.totals.add(shard, meters)
    return volumes


def _shards(by_meter: list[Placement]) -> Iterator[list[Placement]]:
    meters = (list(own) for _, own in groupby(by_meter, key=lambda placement: placement.meter_id))
    while shard := [placement for own in islice(meters, SHARD_METERS) for placement in own]:
        yield shard


def _sources(month: date, rules: Rules, *, with_late: bool) -> Iterator[tuple[date, bool]]:
    yield month, with_late
    for back in range(1, rules[parameters.SUBSTITUTION_MONTHS] + 1):
        yield calendar.add_months(month, -back), True
    if not with_late:
        yield month, True


def _with_gaps(meters: dict[int, Flows], needed: dict[int, Mask]) -> dict[int, int]:
    counts = {meter_id: int(np.count_nonzero(flows.gaps & needed[meter_id])) for meter_id, flows in meters.items()}
    return {meter_id: count for meter_id, count in counts.items() if count}


def _fill(meters: dict[int, Flows], ids: Collection[int], *, month: date, source: date, with_late: bool) -> list[int]:
    hours, earlier = np.arange(calendar.hours_in_month(month)), month
    while earlier > source:
        hours, earlier = corresponding_hours(earlier)[hours], calendar.add_months(earlier, -1)
    rows = latest_versions(source, with_late=with_late).filter(meter_id__in=list(ids))
    used = []
    for pk, meter_id, supply, withdrawal in rows.values_list("pk", "meter_id", "supply_wh", "withdrawal_wh"):
        meters[meter_id].fill(unpack(supply)[hours], unpack(withdrawal)[hours], substitute=source != month)
        used.append(pk)
    return used
