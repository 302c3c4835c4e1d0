"""A month's metered volumes, as settlement reads them. Nothing here is scoped: these are not for pages."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np
from django.db import transaction
from django.db.models import BigIntegerField, Max, Min, QuerySet, Value

from mms.core import calendar, locks, text, timetable
from mms.core.models import Market
from mms.core.parameters import Rules
from mms.core.text import msg
from registration.models import GridMeter, InterconnectionShare, Meter, UnitMeter
from settlement.metering import bulk
from settlement.metering.models import MeterMonth, Profile, ProfiledTotal
from settlement.metering.queries import _profiled, _sharing
from settlement.metering.rules import parameters
from settlement.metering.rules.profiles import ProfiledSum, add_profiled, merged
from settlement.metering.rules.readings import Timing, hour_span, hours_in
from settlement.metering.rules.series import Mask, unpack
from settlement.metering.rules.volumes import Flows, Placement, Share, Totals, needed_hours

SHARD_IDS = 100_000
"""The width of a shard, in meter ids."""
SHARD_TASK = "mms.metering.read_shards"

_BATCH_METERS = 2_000


class Shard(NamedTuple):
    """The meters with ids in [low, high), from the month's `first` settled day."""

    first: date
    low: int
    high: int
    with_late: bool
    earlier: list[date]
    with_totals: list[date]


@dataclass
class MonthVolumes:
    """`gaps` counts, by meter id, the hours with neither a reading nor a substitute. With any, `totals` are void.

    `placements` and `meter_month_ids` are the hourly meters'. Profiled ones are too many to name: they are kept as
    `profiled` sums, of the totals with ids up to `last_total_id`.
    """

    totals: Totals
    placements: list[Placement]
    meter_month_ids: list[int] = field(default_factory=list)
    substituted_values: int = 0
    gaps: dict[int, int] = field(default_factory=dict)
    profiled: list[ProfiledSum] = field(default_factory=list)
    profile_ids: list[int] = field(default_factory=list)
    last_total_id: int = 0

    def merge(self, shard: "MonthVolumes") -> None:
        self.totals.merge(shard.totals)
        self.placements += shard.placements
        self.meter_month_ids += shard.meter_month_ids
        self.substituted_values += shard.substituted_values
        self.gaps |= shard.gaps
        self.profiled += shard.profiled


def first_settled_day(month: date) -> date:
    """The month's first day, or the day on which the market opened if that is later."""
    opened = Market.objects.values_list("first_day", flat=True).first()
    return max(month, opened or month)


def latest_versions(month: date, *, with_late: bool = True) -> QuerySet[MeterMonth]:
    versions = MeterMonth.objects.filter(month=month)
    counted = versions if with_late else versions.exclude(timing=Timing.LATE)
    return counted.order_by("meter_id", "-version").distinct("meter_id")


def placements(month: date, meter_ids: list[int]) -> list[Placement]:
    """The units' and the transmission configurations, as they stood on each settled day, by meter."""
    first, end = first_settled_day(month), calendar.add_months(month, 1)
    in_units = UnitMeter.objects.during(first, end)
    in_grid = GridMeter.objects.during(first, end).annotate(unit_id=Value(None, BigIntegerField()), sign=Value(1))
    found = []
    for rows in (in_units, in_grid):
        for meter_id, unit_id, sign, transformer, line, since, until, meter_since, meter_until in rows.filter(
            meter_id__in=meter_ids
        ).values_list(*Placement._fields[:5], "valid_from", "valid_to", "meter__valid_from", "meter__valid_to"):
            start, stop = hour_span(month, max(first, since, meter_since), min(until or end, meter_until or end))
            if start < stop:
                found.append(Placement(meter_id, unit_id, sign, transformer, line, start, stop))
    return sorted(found, key=_by_meter)


@transaction.atomic
def month_volumes(month: date, rules: Rules, *, with_late: bool) -> MonthVolumes:
    """İSVM and İSÇM (DUY 85) from the readings that count. Free workers help, and see only what is committed.

    What is not read takes the previous month's value (DUY 81). Unless `with_late`, a reading that came after the
    10th (DUY 82(4)) counts only where there is nothing else. Raises `NotReady` if a profile is missing.
    """
    months = [calendar.add_months(month, -back) for back in range(rules[parameters.SUBSTITUTION_MONTHS] + 1)]
    # Readings that arrive meanwhile wait, so that every shard sees the same ones.
    locks.hold(*(f"readings:{each}" for each in months), shared=True)
    first, hours = first_settled_day(month), calendar.hours_in_month(month)
    volumes = MonthVolumes(Totals(hours, shares=_shares(first)), [])
    volumes.last_total_id = ProfiledTotal.objects.aggregate(last=Max("id"))["last"] or 0
    with_totals = [each for each in months if volumes.last_total_id and _has_totals(each)]
    shards = [Shard(first, low, low + SHARD_IDS, with_late, months[1:], with_totals) for low in _shard_starts()]
    for part in _sharing.results(shards, read_shard, task=SHARD_TASK):
        volumes.merge(part)
    volumes.placements.sort(key=_by_meter)
    volumes.meter_month_ids = sorted(set(volumes.meter_month_ids))
    volumes.profiled = merged(volumes.profiled)
    if volumes.profiled and not volumes.gaps:
        _spread(volumes, month)
    volumes.totals.units = dict(sorted(volumes.totals.units.items()))
    return volumes


def read_shard(shard: Shard) -> MonthVolumes:
    """Hourly meters are added up; profiled ones are only summed, to be spread once all shards are in."""
    month = calendar.month_of(shard.first)
    hours = calendar.hours_in_month(month)
    hourly = Meter.objects.filter(pk__gte=shard.low, pk__lt=shard.high, profile_group="")
    volumes = MonthVolumes(Totals(hours), placements(month, list(hourly.values_list("pk", flat=True))))
    sources = [(month, shard.with_late), *((each, True) for each in shard.earlier), (month, True)]
    for batch in _batches(volumes.placements):
        needed = needed_hours(batch, hours)
        meters = {meter_id: Flows.unread(hours) for meter_id in needed}
        gaps = dict.fromkeys(needed, hours)
        for source, late in sources:
            volumes.meter_month_ids += _fill(meters, gaps, month=month, source=source, with_late=late)
            if not (gaps := _with_gaps({key: meters[key] for key in gaps}, needed)):
                break
        volumes.gaps |= gaps
        volumes.substituted_values += sum(int(np.count_nonzero(meters[k].substituted & needed[k])) for k in needed)
        volumes.totals.add(batch, meters)
    profiled = _profiled.read(
        first=shard.first, low=shard.low, high=shard.high, with_late=shard.with_late, sources=shard.with_totals
    )
    volumes.merge(MonthVolumes(Totals(hours), [], [], profiled.substituted, profiled.gaps, profiled.sums))
    return volumes


def assist(token: str) -> int:
    """Read shards for a run in another process."""
    return _sharing.assist(token, read_shard)


def latest_profiles(month: date) -> QuerySet[Profile]:
    return Profile.objects.filter(month=month).order_by("group", "-version").distinct("group")


def _has_totals(month: date) -> bool:
    return ProfiledTotal.objects.filter(month=month).order_by("meter_id").values("meter_id").first() is not None


def _shard_starts() -> range:
    ids = Meter.objects.aggregate(low=Min("id"), high=Max("id"))
    return range(ids["low"], ids["high"] + 1, SHARD_IDS) if ids["high"] else range(0)


def _shares(first: date) -> dict[int, list[Share]]:
    month, shares = calendar.month_of(first), dict[int, list[Share]]()
    for row in InterconnectionShare.objects.during(first, calendar.add_months(month, 1)):
        span = hour_span(month, max(first, row.valid_from), row.valid_to)
        shares.setdefault(row.unit_id, []).append(Share(row.participant_id, row.share_e8, *span))
    return shares


def _spread(volumes: MonthVolumes, month: date) -> None:
    groups = {each.group for each in volumes.profiled}
    profiles = list(latest_profiles(month).filter(group__in=groups))
    if lacking := groups - {row.group for row in profiles}:
        raise timetable.NotReady(
            msg(
                "No profile for {month} is entered for these groups (DUY 83): {groups}.",
                month=text.month(month),
                groups=", ".join(sorted(lacking)),
            )
        )
    volumes.profile_ids = [row.pk for row in profiles]
    add_profiled(volumes.totals, volumes.profiled, {row.group: unpack(row.weights_e6) for row in profiles})


def _by_meter(placement: Placement) -> tuple[int, int, int]:
    return placement.meter_id, placement.unit_id or 0, placement.first


def _batches(by_meter: list[Placement]) -> Iterator[list[Placement]]:
    meters = (list(own) for _, own in groupby(by_meter, key=lambda placement: placement.meter_id))
    while batch := [placement for own in islice(meters, _BATCH_METERS) for placement in own]:
        yield batch


def _with_gaps(meters: dict[int, Flows], needed: dict[int, Mask]) -> dict[int, int]:
    counts = {meter_id: int(np.count_nonzero(flows.gaps & needed[meter_id])) for meter_id, flows in meters.items()}
    return {meter_id: count for meter_id, count in counts.items() if count}


def _fill(meters: dict[int, Flows], ids: Collection[int], *, month: date, source: date, with_late: bool) -> list[int]:
    hours = hours_in(source, month)
    rows = latest_versions(source, with_late=with_late).filter(meter_id__in=list(ids))
    query, values = rows.values_list("pk", "meter_id", "supply_wh", "withdrawal_wh").query.sql_with_params()
    used = []
    for pk, meter_id, supply, withdrawal in bulk.binary_rows(query, values, ["int8", "int8", "bytea", "bytea"]):
        meters[meter_id].fill(unpack(supply)[hours], unpack(withdrawal)[hours], substitute=source != month)
        used.append(pk)
    return used
