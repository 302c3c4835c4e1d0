"""The readings that a run settled by."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from mms.core import calendar, rulebook
from mms.core.quantities import to_decimal
from registration.models import Meter
from settlement.export.sheets import Export, Rows, Sheet
from settlement.metering import imports as metering
from settlement.metering.models import MeterMonth, ProfiledTotal
from settlement.metering.queries.volumes import latest_profiles, placements
from settlement.metering.rules.parameters import SUBSTITUTION_MONTHS
from settlement.metering.rules.readings import hours_in
from settlement.metering.rules.series import unpack
from settlement.metering.rules.volumes import Flows, needed_hours
from settlement.statements.queries.readings import precedence


def sheets(export: Export) -> Iterator[Sheet]:
    yield Sheet(metering.LAYOUT, "meter,date,hour,supply_kwh,withdrawal_kwh", _hourly(export))
    yield Sheet(metering.TOTALS_LAYOUT, "meter,month,supply_kwh,withdrawal_kwh", _totals(export))
    yield Sheet(metering.PROFILES_LAYOUT, "profile_group,date,hour,weight", _profiles(export))


def _totals(export: Export) -> Rows:
    run, preference = export.run, precedence(export.run)
    earliest = calendar.add_months(run.month, -rulebook.on(run.month)[SUBSTITUTION_MONTHS])
    known = ProfiledTotal.objects.filter(
        month__range=(earliest, run.month),
        received_at__lte=run.published_at,
        meter__in=Meter.objects.during(export.first, export.end),
    )
    for meter, own in groupby(known.select_related("meter").order_by("meter_id").iterator(), lambda row: row.meter):
        total = min(own, key=preference)
        yield meter.code, f"{run.month:%Y-%m}", to_decimal(total.supply_wh, 3), to_decimal(total.withdrawal_wh, 3)


def _profiles(export: Export) -> Rows:
    month = export.run.month
    for row in latest_profiles(month).filter(entered_at__lte=export.run.published_at):
        for (day, hour), weight_e6 in zip(calendar.hours_of_month(month), unpack(row.weights_e6), strict=True):
            yield row.group, day, hour, to_decimal(int(weight_e6), 6)


def _hourly(export: Export) -> Rows:
    """A value that an earlier month stood in for (DUY 81) is written as if it had been read."""
    month, used = export.run.month, export.run.inputs.meter_month_ids
    hours, preference = calendar.hours_of_month(month), precedence(export.run)
    hourly = list(Meter.objects.filter(profile_group="").values_list("pk", flat=True))
    needed = needed_hours(placements(month, hourly), len(hours))
    versions = MeterMonth.objects.filter(pk__in=used).select_related("meter").order_by("meter_id")
    for meter, own in groupby(versions.iterator(chunk_size=200), key=lambda version: version.meter):
        flows = Flows.unread(len(hours))
        for version in sorted(own, key=preference):
            same = hours_in(version.month, month)
            flows.fill(unpack(version.supply_wh)[same], unpack(version.withdrawal_wh)[same], substitute=False)
        for index in np.flatnonzero(needed[meter.pk] & ~flows.gaps) if meter.pk in needed else ():
            values_wh = (flows.supply_wh[index], flows.withdrawal_wh[index])
            yield meter.code, *hours[index], *(to_decimal(int(wh), 3) for wh in values_wh)
