"""The readings that a run settled by."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

import numpy as np

from mms.core import calendar
from mms.core.quantities import to_decimal
from settlement.export.sheets import Export, Rows, Sheet
from settlement.metering import imports as metering
from settlement.metering.models import MeterMonth
from settlement.metering.queries.volumes import placements
from settlement.metering.rules.readings import corresponding_hours
from settlement.metering.rules.series import Series, unpack
from settlement.metering.rules.volumes import Flows, needed_hours


def sheets(export: Export) -> Iterator[Sheet]:
    yield Sheet(metering.LAYOUT, "meter,date,hour,supply_kwh,withdrawal_kwh", _hourly(export))


def _hourly(export: Export) -> Rows:
    """A value that an earlier month stood in for (DUY 81) is written as if it had been read."""
    month, used = export.run.month, export.run.inputs.meter_month_ids
    hours, turn = calendar.hours_of_month(month), {pk: index for index, pk in enumerate(used)}
    needed = needed_hours(placements(month), len(hours))
    versions = MeterMonth.objects.filter(pk__in=used).select_related("meter").order_by("meter_id")
    for meter, own in groupby(versions.iterator(chunk_size=200), key=lambda version: version.meter):
        flows = Flows.unread(len(hours))
        for version in sorted(own, key=lambda version: turn[version.pk]):
            same = _same_hours(month, version.month)
            flows.fill(unpack(version.supply_wh)[same], unpack(version.withdrawal_wh)[same], substitute=False)
        for index in np.flatnonzero(needed[meter.pk] & ~flows.gaps) if meter.pk in needed else ():
            values_wh = (flows.supply_wh[index], flows.withdrawal_wh[index])
            yield meter.code, *hours[index], *(to_decimal(int(wh), 3) for wh in values_wh)


def _same_hours(month: date, source: date) -> Series:
    hours = np.arange(calendar.hours_in_month(month))
    while month > source:
        hours, month = corresponding_hours(month)[hours], calendar.add_months(month, -1)
    return hours
