"""The readings that a run took for an hour, whatever has been sent since."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from mms.core import calendar
from registration.models import UnitRegistration
from settlement.metering.models import MeterMonth
from settlement.metering.rules.readings import corresponding_hours
from settlement.metering.rules.series import MISSING, unpack
from settlement.metering.rules.volumes import Placement
from settlement.statements.models import Statement


class Taken(NamedTuple):
    """`month` and `version` say which readings it came from. One of an earlier month is `substituted` (DUY 81)."""

    meter_id: int
    meter: str
    sign: int
    kept_e8: int
    supply_wh: int
    withdrawal_wh: int
    month: date
    version: int
    substituted: bool


def of_units(statement: Statement, unit_ids: Collection[int], day: date, hour: int) -> dict[int, list[Taken]]:
    """By unit, for those of the units that were the participant's on that day."""
    run, index = statement.run, calendar.month_hour(day, hour)
    registered = UnitRegistration.objects.during(day, day + calendar.DAY).filter(participant=statement.participant)
    held = set(registered.filter(unit_id__in=unit_ids).values_list("unit_id", flat=True))
    if not held:
        return {}
    placed = [Placement(*row) for row in run.inputs.placements if row[1] in held]
    placed = [placement for placement in placed if placement.first <= index < placement.end]
    stored = MeterMonth.objects.filter(meter_id__in=[placement.meter_id for placement in placed])
    precedence = {pk: position for position, pk in reversed(list(enumerate(run.inputs.meter_month_ids)))}
    used = stored.filter(pk__in=precedence.keys() & set(stored.values_list("pk", flat=True))).select_related("meter")
    read: dict[int, MeterMonth] = {}
    for row in sorted(used, key=lambda row: precedence[row.pk]):
        if unpack(row.supply_wh)[_index_in(row.month, run.month, index)] != MISSING:
            read.setdefault(row.meter_id, row)
    found = defaultdict(list)
    for placement in placed:
        if placement.unit_id is not None and (source := read.get(placement.meter_id)):
            at = _index_in(source.month, run.month, index)
            found[placement.unit_id].append(
                Taken(
                    meter_id=source.meter_id,
                    meter=source.meter.code,
                    sign=placement.sign,
                    kept_e8=placement.kept_e8,
                    supply_wh=int(unpack(source.supply_wh)[at]),
                    withdrawal_wh=int(unpack(source.withdrawal_wh)[at]),
                    month=source.month,
                    version=source.version,
                    substituted=source.month != run.month,
                )
            )
    return found


def _index_in(source: date, month: date, index: int) -> int:
    while month > source:
        index, month = int(corresponding_hours(month)[index]), calendar.add_months(month, -1)
    return index
