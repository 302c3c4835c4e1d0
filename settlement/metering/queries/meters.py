"""The meters and readings that a meter reader, or the market operator, may see."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from django.db.models import QuerySet

from mms.core import calendar, clock, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.quantities import WH_PER_KWH
from mms.core.text import msg
from registration.models import Meter, UnitMeter, UnitRegistration
from settlement.metering.models import MeterMonth
from settlement.metering.queries.volumes import first_settled_day, latest_versions, placements
from settlement.metering.rules.readings import CORRECTIONS_DUE, Progress, Reading, hours_over, progress
from settlement.metering.rules.series import MISSING, unpack
from settlement.metering.rules.volumes import needed_hours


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
    actor.require(Role.METER_READER, Role.MARKET_OPERATOR, Role.TIMETABLE)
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


def month_list(*, actor: Actor, month: date) -> list[MeterStatus]:
    """The hourly meters that stand in a configuration during the month, with what is missing."""
    own, hours = meters(actor=actor).filter(profile_group=""), calendar.hours_of_month(month)
    needed, over = needed_hours(placements(month, own), len(hours)), hours_over(month, clock.now())
    latest = latest_versions(month).filter(meter__in=own)
    figures = ("version", "total_supply_wh", "total_withdrawal_wh", "above_capacity_hours")
    rows = list(latest.values_list("meter_id", "read_hours", *figures))
    stored, stored_figures = {row[0]: row[1] for row in rows}, {row[0]: row[2:] for row in rows}
    statuses = []
    for meter_id, code, region in own.values_list("pk", "code", "region__code"):
        if meter_id not in needed:
            continue
        due, row = needed[meter_id][:over], stored.get(meter_id)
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
