"""The readings that a run took for an hour, whatever has been sent since."""

import json
from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import date
from typing import NamedTuple

from django.db import connection
from django.db.models import F
from django.db.models.expressions import RawSQL

from mms.core import calendar, rulebook
from registration.models import UnitRegistration
from settlement.metering.models import MeterMonth, ProfiledTotal
from settlement.metering.rules.parameters import SUBSTITUTION_MONTHS
from settlement.metering.rules.readings import Timing, hours_in
from settlement.metering.rules.series import MISSING, unpack
from settlement.metering.rules.volumes import Placement
from settlement.statements.models import SettlementRun, Statement
from settlement.statements.rules.items import RunKind

# A national run's inputs are megabytes, so the database picks from them.
_PLACEMENTS = """
    SELECT jsonb_agg(placement)::text FROM statements_runinputs, jsonb_array_elements(placements) AS placement
    WHERE run_id = %s AND (placement ->> 1) = ANY(%s)
"""
_VERSIONS = """
    SELECT unnest(meter_month_ids) FROM statements_runinputs WHERE run_id = %s
    INTERSECT SELECT id FROM metering_metermonth WHERE month = ANY(%s) AND meter_id = ANY(%s)
"""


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


def precedence(run: SettlementRun) -> Callable[[MeterMonth | ProfiledTotal], tuple[bool, int, int]]:
    """Sorts a meter's versions as the run tried them: the newest first.

    Only a rerun after the final statements prefers a late value to an earlier month's.
    """
    is_rerun = SettlementRun.objects.filter(month=run.month, number__lt=run.number, kind=RunKind.FINAL).exists()
    return lambda row: (
        not is_rerun and row.month == run.month and row.timing == Timing.LATE,
        -row.month.toordinal(),
        -row.version,
    )


def of_units(statement: Statement, unit_ids: Collection[int], day: date, hour: int) -> dict[int, list[Taken]]:
    """By unit, for those of the units that were the participant's on that day."""
    run, index = statement.run, calendar.month_hour(day, hour)
    registered = UnitRegistration.objects.during(day, day + calendar.DAY).filter(participant=statement.participant)
    held = set(registered.filter(unit_id__in=unit_ids).values_list("unit_id", flat=True))
    if not held:
        return {}
    placed = [placement for placement in _placements(run, held) if placement.first <= index < placement.end]
    months = [calendar.add_months(run.month, -back) for back in range(rulebook.on(run.month)[SUBSTITUTION_MONTHS] + 1)]
    ids = RawSQL(_VERSIONS, [run.pk, months, [placement.meter_id for placement in placed]])
    used = list(MeterMonth.objects.filter(pk__in=ids).annotate(code=F("meter__code")))
    indexes = {month: hours_in(month, run.month)[index] for month in {row.month for row in used}}
    codes, read = {row.meter_id: row.code for row in used}, dict[int, MeterMonth]()
    for row in sorted(used, key=precedence(run)):
        if unpack(row.supply_wh)[indexes[row.month]] != MISSING:
            read.setdefault(row.meter_id, row)
    found = defaultdict(list)
    for placement in placed:
        if placement.unit_id is not None and (source := read.get(placement.meter_id)):
            at = indexes[source.month]
            found[placement.unit_id].append(
                Taken(
                    meter_id=source.meter_id,
                    meter=codes[source.meter_id],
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


def _placements(run: SettlementRun, unit_ids: Collection[int]) -> list[Placement]:
    with connection.cursor() as cursor:
        cursor.execute(_PLACEMENTS, [run.pk, [str(unit_id) for unit_id in unit_ids]])
        (found,) = cursor.fetchone()
    return [Placement(*row) for row in json.loads(found or "[]")]
