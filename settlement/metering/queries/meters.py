"""The meters and readings that a meter reader, or the market operator, may see."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple

import numpy as np
from django.db.models import Exists, OuterRef, QuerySet

from mms.core import calendar, clock, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.quantities import WH_PER_KWH
from mms.core.text import Message, msg
from registration.models import GridMeter, Meter, UnitMeter, UnitRegistration
from settlement.metering.models import MeterMonth
from settlement.metering.queries import _gaps
from settlement.metering.queries.volumes import first_settled_day, latest_versions, placements
from settlement.metering.rules.readings import CORRECTIONS_DUE, Progress, Reading, hours_over, progress
from settlement.metering.rules.series import MISSING, unpack
from settlement.metering.rules.volumes import needed_hours

LIST_LIMIT = 500
"""The most meters that a page lists."""

_READERS = (Role.METER_READER, Role.MARKET_OPERATOR, Role.TIMETABLE)
_COUNTED_GAPS = 10_001


class Selection(StrEnum):
    ALL = "all"
    MISSING = "missing"
    ABOVE_CAPACITY = "above_capacity"

    @property
    def label(self) -> Message:
        return {"all": msg("All"), "missing": msg("With hours missing"), "above_capacity": msg("Above capacity")}[self]


class Summary(NamedTuple):
    """The month's registered hourly meters. Past `LIST_LIMIT`, the count of those with gaps may be a little high."""

    meters: int
    with_gaps: int

    @property
    def is_estimate(self) -> bool:
        return self.with_gaps > LIST_LIMIT


@dataclass(frozen=True)
class MeterStatus:
    """A meter on the month's list (DUY 81(3)). Only hours that are over can be due or missing."""

    meter_id: int
    meter: str
    region: str
    due_hours: int
    missing_hours: int
    first_missing_day: date | None
    first_missing_hour: int | None
    version: int
    supply_wh: int
    withdrawal_wh: int
    above_capacity_hours: int

    @property
    def progress(self) -> Progress:
        return progress(due_hours=self.due_hours, missing_hours=self.missing_hours)


def meters(*, actor: Actor) -> QuerySet[Meter]:
    """A meter reader bound to a region has that region's meters; anyone else who may ask has all."""
    actor.require(*_READERS)
    known = Meter.objects.order_by("code")
    return known if actor.region_id is None else known.filter(region_id=actor.region_id)


def meter(*, actor: Actor, code: str) -> Meter:
    if "\0" not in code and (found := meters(actor=actor).filter(code=code).first()):
        return found
    raise not_found(msg("You have no meter {code}.", code=code))


def meter_by_id(*, actor: Actor, meter_id: int) -> Meter:
    if found := meters(actor=actor).filter(pk=meter_id).first():
        return found
    raise not_found(msg("You have no meter {code}.", code=meter_id))


def month_in_hand() -> date:
    """Last month until its corrections close, and then this one."""
    this_month = calendar.month_of(clock.today())
    last_month = calendar.add_months(this_month, -1)
    is_open = first_settled_day(last_month) < this_month and not timetable.is_past(CORRECTIONS_DUE, last_month)
    return last_month if is_open else this_month


def placed(*, actor: Actor, month: date) -> QuerySet[Meter]:
    """The meters, hourly or not, that stand in a configuration during the month."""
    first, end = first_settled_day(month), calendar.add_months(month, 1)
    in_units, in_grid = (
        Exists(rows.filter(meter=OuterRef("pk")))
        for rows in (UnitMeter.objects.during(first, end), GridMeter.objects.during(first, end))
    )
    return (meters(actor=actor) & Meter.objects.during(first, end)).filter(in_units | in_grid)


def summary(*, actor: Actor, month: date) -> Summary:
    actor.require(*_READERS)
    registered = _gaps.count_registered(month=month, region_id=actor.region_id)
    ids, at_most = _gaps.find(month=month, region_id=actor.region_id, limit=LIST_LIMIT + 1)
    return Summary(registered, at_most if len(ids) > LIST_LIMIT else len(ids))


def matching(
    *,
    actor: Actor,
    month: date,
    show: Selection = Selection.ALL,
    search: str = "",
    after: str = "",
    enough: int | None = _COUNTED_GAPS,
) -> QuerySet[Meter]:
    """The hourly meters to read whose code starts with `search`. The search for gaps stops when it has `enough`."""
    if "\0" in after + search:
        return meters(actor=actor).none()
    if show == Selection.MISSING:
        gaps = _gaps.find(month=month, region_id=actor.region_id, limit=enough, after=after, search=search)
        return meters(actor=actor).filter(pk__in=gaps.meter_ids)
    found = placed(actor=actor, month=month).filter(profile_group="", code__gt=after, code__startswith=search)
    if show == Selection.ABOVE_CAPACITY:
        newer = MeterMonth.objects.filter(month=month, meter=OuterRef("meter"), version__gt=OuterRef("version"))
        above = MeterMonth.objects.filter(~Exists(newer), month=month, above_capacity_hours__gt=0)
        return found.filter(pk__in=list(above.values_list("meter_id", flat=True)))
    return found


def month_list(
    *,
    actor: Actor,
    month: date,
    show: Selection = Selection.ALL,
    search: str = "",
    after: str = "",
    limit: int | None = None,
) -> list[MeterStatus]:
    """The hourly meters that stand in a configuration during the month, by code, with what is missing."""
    found = matching(actor=actor, month=month, show=show, search=search, after=after, enough=limit)
    listed, hours = list(found.values_list("pk", "code", "region__code")[:limit]), calendar.hours_of_month(month)
    ids = [meter_id for meter_id, _, _ in listed]
    needed, over = needed_hours(placements(month, ids), len(hours)), hours_over(month, clock.now())
    figures = ("version", "total_supply_wh", "total_withdrawal_wh", "above_capacity_hours")
    rows = list(latest_versions(month).filter(meter_id__in=ids).values_list("meter_id", "read_hours", *figures))
    stored, stored_figures = {row[0]: row[1] for row in rows}, {row[0]: row[2:] for row in rows}
    statuses = []
    for meter_id, code, region in listed:
        due, row = needed.get(meter_id, np.zeros(len(hours), dtype=bool))[:over], stored.get(meter_id)
        unread = np.unpackbits(np.frombuffer(row, dtype=np.uint8))[:over] == 0 if row else True
        gaps = np.flatnonzero(due & unread)
        day, hour = hours[gaps[0]] if gaps.size else (None, None)
        held = stored_figures.get(meter_id, (0, 0, 0, 0))
        statuses.append(MeterStatus(meter_id, code, region or "", int(due.sum()), gaps.size, day, hour, *held))
    return statuses


def capacities_wh(month: date, meter_ids: list[int]) -> dict[int, int]:
    """The most that each meter should show in an hour: the largest capacity of a unit that it is added to."""
    end = calendar.add_months(month, 1)
    added = list(
        UnitMeter.objects.during(month, end).filter(meter_id__in=meter_ids, sign=1).values_list("meter_id", "unit_id")
    )
    held = UnitRegistration.objects.during(month, end).filter(unit_id__in={unit_id for _, unit_id in added})
    units_kw = dict(held.order_by("capacity_kw").values_list("unit_id", "capacity_kw"))
    return dict(sorted((meter_id, units_kw.get(unit_id, 0) * WH_PER_KWH) for meter_id, unit_id in added))


def versions(*, actor: Actor, code: str, month: date) -> QuerySet[MeterMonth]:
    return meter(actor=actor, code=code).months.filter(month=month).order_by("-version")


def readings(*, actor: Actor, code: str, month: date, version: int | None = None) -> list[Reading]:
    """The hours that were read, in the latest version unless one is named."""
    stored = versions(actor=actor, code=code, month=month)
    row = (stored if version is None else stored.filter(version=version)).first()
    if row is None:
        if version is None:
            return []
        raise not_found(msg("Meter {code} has no version {version} in that month.", code=code, version=version))
    values = zip(unpack(row.supply_wh).tolist(), unpack(row.withdrawal_wh).tolist(), strict=True)
    return [
        Reading(code, day, hour, supply, withdrawal)
        for (day, hour), (supply, withdrawal) in zip(calendar.hours_of_month(month), values, strict=True)
        if supply != MISSING
    ]
