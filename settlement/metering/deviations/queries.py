"""Deviations, scoped to who is asking: a participant its own units, an operator all."""

from collections.abc import Collection, Iterator
from datetime import date
from typing import NamedTuple

from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import scope, standing
from markets.position.queries import instructed_hours
from mms.core import calendar, rulebook
from mms.core.actors import Actor
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Meter, UnitMeter
from registration.rules.kinds import UnitKind
from settlement.metering.queries.volumes import latest_versions, placements
from settlement.metering.rules.deviations import HourDeviation, Tolerance
from settlement.metering.rules.series import unpack
from settlement.metering.rules.volumes import Flows, Totals


class UnitDay(NamedTuple):
    unit: str
    participant: str
    day: date
    hours: list[HourDeviation]

    @property
    def beyond(self) -> list[HourDeviation]:
        return [row for row in self.hours if row.is_beyond]

    @property
    def reference(self) -> str:
        """The name of this case among written warnings."""
        return f"deviation:{self.unit}:{self.day}"


class DeviatingDay(NamedTuple):
    """Of the hours beyond the tolerance: how many, how many of them under instruction, and their unsigned sum."""

    unit: str
    participant: str
    day: date
    hours: int
    instructed_hours: int
    deviation_wh: int
    reference: str


def deviating_days(*, actor: Actor, month: date) -> list[DeviatingDay]:
    """Each unit's days with an hour beyond the tolerance, the largest deviation first."""
    found = [
        DeviatingDay(
            each.unit,
            each.participant,
            each.day,
            len(beyond),
            sum(1 for row in beyond if row.instructed_wh),
            sum(abs(row.deviation_wh or 0) for row in beyond),
            each.reference,
        )
        for each in _unit_days(calendar.days_of_month(month), **scope(actor))
        if (beyond := each.beyond)
    ]
    return sorted(found, key=lambda row: -row.deviation_wh)


def unit_day(*, actor: Actor, unit: str, day: date) -> UnitDay:
    if found := next(_unit_days([day], unit__code=unit, **scope(actor)), None):
        return found
    raise not_found(msg("No schedule was found for unit {unit} on {day}.", unit=unit, day=day))


def _unit_days(days: list[date], **only: object) -> Iterator[UnitDay]:
    columns = ("unit_id", "unit__code", "unit__kind", "participant__code", "day", "fdgs_wh")
    schedules = list(standing(Schedule, days, **only).values_list(*columns))
    if not schedules:
        return
    metered = _metered_wh(calendar.month_of(days[0]), {row[0] for row in schedules})
    called = instructed_hours(first=days[0], end=days[-1] + calendar.DAY, as_agreed=False, **only)
    instructed = {(row.unit_id, row.day, row.hour): row.energy_wh for row in called}
    tolerances = {day: Tolerance.of(rulebook.on(day)) for day in days}
    for unit_id, unit, kind, participant, day, fdgs_wh in schedules:
        sign, first, read = -1 if kind == UnitKind.CONSUMPTION else 1, calendar.month_hour(day), metered.get(unit_id)
        hours = [
            HourDeviation(
                hour,
                sign * wh,
                instructed.get((unit_id, day, hour), 0),
                read[first + hour] if read else None,
                tolerances[day],
            )
            for hour, wh in enumerate(fdgs_wh)
        ]
        yield UnitDay(unit, participant, day, hours)


def _metered_wh(month: date, unit_ids: Collection[int]) -> dict[int, list[int | None]]:
    """İSVM less İSÇM (DUY 85), in the hours for which all of a unit's meters are read. Nothing is substituted."""
    hours = calendar.hours_in_month(month)
    meters = Meter.objects.filter(pk__in=UnitMeter.objects.filter(unit_id__in=unit_ids).values("meter_id"))
    placed = [each for each in placements(month, meters) if each.unit_id in unit_ids]
    flows = {each.meter_id: Flows.unread(hours) for each in placed}
    rows = latest_versions(month).filter(meter_id__in=list(flows))
    for meter_id, supply, withdrawal in rows.values_list("meter_id", "supply_wh", "withdrawal_wh"):
        flows[meter_id].fill(unpack(supply), unpack(withdrawal), substitute=False)
    for meter in flows.values():
        # Marked as substituted by zero, a gap shows in the sum of every unit that it touches.
        nothing = Flows.none(hours)
        meter.fill(nothing.supply_wh, nothing.withdrawal_wh, substitute=True)
    totals = Totals(hours)
    totals.add(placed, flows)
    metered: dict[int, list[int | None]] = {unit_id: [None] * hours for unit_id in totals.units}
    for each in placed:
        assert each.unit_id is not None
        total, span = totals.units[each.unit_id], slice(each.first, each.end)
        pairs = zip((total.supply_wh - total.withdrawal_wh)[span].tolist(), total.substituted[span], strict=True)
        metered[each.unit_id][span] = [None if is_unread else wh for wh, is_unread in pairs]
    return metered
