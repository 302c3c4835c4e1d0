"""The meters behind a participant's volumes (DUY 82(1)).

A participant sees a meter only in the hours in which it is added to one of its units. A subtracted meter is another's.
"""

from datetime import date
from typing import NamedTuple

import numpy as np
from django.db import connection
from django.db.models import Q, QuerySet

from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Meter, UnitMeter, UnitRegistration
from settlement.metering.queries.meters import LIST_LIMIT
from settlement.metering.queries.volumes import first_settled_day, latest_profiles, latest_versions
from settlement.metering.rules.profiles import spread
from settlement.metering.rules.readings import hour_span
from settlement.metering.rules.series import MISSING, unpack
from settlement.metering.rules.volumes import Flows

# Each unit's next meters are one range of an index, however many meters the unit has.
_NEXT_METERS = """
    SELECT found.meter_id, meter.code, unit.code, meter.profile_group FROM (
        SELECT DISTINCT ON (meter_id) meter_id, held.unit_id
        FROM unnest(%(units)s::bigint[], %(since)s::date[], %(until)s::date[]) AS held (unit_id, since, until),
        LATERAL (
            SELECT DISTINCT meter_id FROM registration_unitmeter
            WHERE unit_id = held.unit_id AND sign = 1 AND meter_id > %(after)s
                AND valid_from < until AND (valid_to IS NULL OR valid_to > since)
                AND (%(meter)s = '' OR meter_id = (SELECT id FROM registration_meter WHERE code = %(meter)s))
            ORDER BY meter_id LIMIT %(limit)s
        ) AS added
        ORDER BY meter_id, held.unit_id LIMIT %(limit)s
    ) AS found
    JOIN registration_meter meter ON meter.id = found.meter_id JOIN registration_unit unit ON unit.id = found.unit_id
    ORDER BY found.meter_id
"""


class OwnMeter(NamedTuple):
    meter_id: int
    meter: str
    unit: str
    profile_group: str


class OwnHour(NamedTuple):
    """Before losses. An hour that is not read has no values."""

    day: date
    hour: int
    supply_wh: int | None
    withdrawal_wh: int | None


def meters(*, actor: Actor, month: date, unit: str = "", meter: str = "", after: int = 0) -> list[OwnMeter]:
    """The next meters `after` an id, of one unit or all. `meter` finds one by its code."""
    holdings, end = _holdings(actor.require_participant(), month), calendar.add_months(month, 1)
    if "\0" in unit + meter:
        return []
    holdings = [held for held in holdings if unit in ("", held.unit.code)]
    values: dict[str, list[int] | list[date]] = {
        "units": [held.unit_id for held in holdings],
        "since": [max(month, held.valid_from) for held in holdings],
        "until": [min(end, held.valid_to or end) for held in holdings],
    }
    with connection.cursor() as cursor:
        cursor.execute(_NEXT_METERS, {**values, "meter": meter, "after": after, "limit": LIST_LIMIT})
        return [OwnMeter(*row) for row in cursor.fetchall()]


def places_of_meters(*, actor: Actor, month: date, unit: str = "", meter: str = "") -> QuerySet[UnitMeter]:
    """One place of each meter that `meters` lists."""
    places = _places(_holdings(actor.require_participant(), month), month)
    if "\0" in unit + meter:
        return places.none()
    places = places.filter(**{key: code for key, code in (("unit__code", unit), ("meter__code", meter)) if code})
    return places.order_by("meter_id").distinct("meter_id")


def hours(*, actor: Actor, meter_id: int, month: date) -> tuple[Meter, list[OwnHour]]:
    """The latest values; a total is spread by its profile. The market operator sees every hour."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    labels = calendar.hours_of_month(month)
    visible = np.full(len(labels), actor.role is Role.MARKET_OPERATOR)
    if actor.role is Role.PARTICIPANT:
        holdings = _holdings(actor.require_participant(), month)
        for place in _places(holdings, month).filter(meter_id=meter_id):
            first, end = hour_span(month, place.valid_from, place.valid_to)
            for held in (row for row in holdings if row.unit_id == place.unit_id):
                since, until = hour_span(month, held.valid_from, held.valid_to)
                visible[max(first, since) : min(end, until)] = True
    if not visible.any() or (meter := Meter.objects.filter(pk=meter_id).first()) is None:
        raise not_found(msg("You have no meter {code}.", code=meter_id))
    flows = _flows(meter, month)
    values = zip(labels, flows.supply_wh.tolist(), flows.withdrawal_wh.tolist(), visible, strict=True)
    return meter, [
        OwnHour(day, hour, None, None) if supply == MISSING else OwnHour(day, hour, supply, withdrawal)
        for (day, hour), supply, withdrawal, is_visible in values
        if is_visible
    ]


def _holdings(participant_id: int, month: date) -> list[UnitRegistration]:
    held = UnitRegistration.objects.during(month, calendar.add_months(month, 1))
    return list(held.filter(participant_id=participant_id).select_related("unit"))


def _places(holdings: list[UnitRegistration], month: date) -> QuerySet[UnitMeter]:
    end, own = calendar.add_months(month, 1), Q(pk__in=[])
    for held in holdings:
        lasts = Q(valid_to=None) | Q(valid_to__gt=max(month, held.valid_from))
        own |= Q(lasts, unit_id=held.unit_id, valid_from__lt=min(end, held.valid_to or end))
    return UnitMeter.objects.filter(own, sign=1)


def _flows(meter: Meter, month: date) -> Flows:
    flows = Flows.unread(calendar.hours_in_month(month))
    if meter.is_hourly:
        if row := latest_versions(month).filter(meter=meter).first():
            flows.fill(unpack(row.supply_wh), unpack(row.withdrawal_wh), substitute=False)
        return flows
    total = meter.totals.filter(month=month).order_by("-version").first()
    profile = latest_profiles(month).filter(group=meter.profile_group).first()
    first, end = hour_span(month, max(first_settled_day(month), meter.valid_from), meter.valid_to)
    if total and profile and first < end:
        weights = unpack(profile.weights_e6)[first:end]
        flows.supply_wh[first:end] = spread(total.supply_wh, weights)
        flows.withdrawal_wh[first:end] = spread(total.withdrawal_wh, weights)
    return flows
