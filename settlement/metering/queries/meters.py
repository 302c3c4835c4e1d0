"""The meters and readings that a meter reader, or the market operator, may see."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from django.db.models import QuerySet

from mms.core import calendar, clock, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Meter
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
    """The meters that stand in a configuration during the month, with what is missing."""
    own, hours = meters(actor=actor), calendar.hours_of_month(month)
    needed, over = needed_hours(placements(month, own), len(hours)), hours_over(month, clock.now())
    latest = latest_versions(month).filter(meter__in=own).defer("supply_wh", "withdrawal_wh")
    stored = {row.meter_id: row for row in latest}
    statuses = []
    for meter_id, code, region in own.values_list("pk", "code", "region__code"):
        if meter_id not in needed:
            continue
        due, row = needed[meter_id][:over], stored.get(meter_id)
        unread = np.unpackbits(np.frombuffer(row.read_hours, dtype=np.uint8))[:over] == 0 if row else True
        gaps = np.flatnonzero(due & unread)
        day, hour = hours[gaps[0]] if gaps.size else (None, None)
        held = (row.version, row.total_supply_wh, row.total_withdrawal_wh) if row else (0, 0, 0)
        statuses.append(MeterStatus(meter_id, code, region or "", int(due.sum()), gaps.size, day, hour, *held))
    return statuses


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
