"""Profiled meters, their totals and the profiles, for a meter reader or the market operator."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.db import connection
from django.db.models import Exists, OuterRef, QuerySet

from mms.core import calendar
from mms.core.actors import Actor, Role
from registration.models import GridMeter, Meter, UnitMeter
from settlement.metering.models import Profile, ProfiledTotal
from settlement.metering.queries.meters import meter, meters
from settlement.metering.queries.volumes import first_settled_day, latest_profiles

LIST_LIMIT = 500

_STORED = """
    SELECT m.code, m.id, m.profile_group = '', m.valid_from < %(end)s AND coalesce(m.valid_to > %(month)s, true),
        coalesce(t.version, 0), t.supply_wh, t.withdrawal_wh
    FROM unnest(string_to_array(%(codes)s, chr(10))) AS given JOIN registration_meter m ON m.code = given
    LEFT JOIN LATERAL (
        SELECT version, supply_wh, withdrawal_wh FROM metering_profiledtotal
        WHERE month = %(month)s AND meter_id = m.id ORDER BY version DESC LIMIT 1
    ) t ON true
    WHERE %(region)s::bigint IS NULL OR m.region_id = %(region)s
"""


class StoredTotal(NamedTuple):
    meter_id: int
    is_hourly: bool
    is_registered: bool
    version: int
    supply_wh: int | None
    withdrawal_wh: int | None


class TotalStatus(NamedTuple):
    """A profiled meter on the month's list (DUY 81(3)). Until it is read, its version is 0."""

    meter_id: int
    meter: str
    profile_group: str
    version: int
    supply_wh: int | None
    withdrawal_wh: int | None


def stored_totals(*, actor: Actor, month: date, codes: Sequence[str]) -> dict[str, StoredTotal]:
    """By code, those of these meters that the reader has, with their latest totals."""
    actor.require(Role.METER_READER)
    joined, end = "\n".join(filter(str.isprintable, codes)), calendar.add_months(month, 1)
    with connection.cursor() as cursor:
        cursor.execute(_STORED, {"codes": joined, "month": month, "end": end, "region": actor.region_id})
        return {row[0]: StoredTotal._make(row[1:]) for row in cursor.fetchall()}


def to_read(*, actor: Actor, month: date, only_missing: bool = False) -> QuerySet[Meter]:
    """The profiled meters that stand in a configuration during the month."""
    first, end = first_settled_day(month), calendar.add_months(month, 1)
    found = meters(actor=actor).exclude(profile_group="") & Meter.objects.during(first, end)
    if only_missing:
        found = found.filter(~Exists(ProfiledTotal.objects.filter(month=month, meter=OuterRef("pk"))))
    in_units, in_grid = (
        Exists(rows.filter(meter=OuterRef("pk")))
        for rows in (UnitMeter.objects.during(first, end), GridMeter.objects.during(first, end))
    )
    return found.filter(in_units | in_grid)


def matching(*, actor: Actor, month: date, search: str = "", only_missing: bool = False) -> QuerySet[Meter]:
    found = to_read(actor=actor, month=month, only_missing=only_missing)
    return found.filter(code__startswith=search) if search else found


def month_list(
    *, actor: Actor, month: date, after: str = "", search: str = "", only_missing: bool = False, limit: int = LIST_LIMIT
) -> list[TotalStatus]:
    """The next meters `after` a code, of those whose code starts with `search`."""
    if "\0" in after + search:
        return []
    found = matching(actor=actor, month=month, search=search, only_missing=only_missing).filter(code__gt=after)
    rows = list(found.values_list("pk", "code", "profile_group")[:limit])
    totals = ProfiledTotal.objects.filter(month=month, meter_id__in=[row[0] for row in rows]).order_by("version")
    latest = {row[0]: row[1:] for row in totals.values_list("meter_id", "version", "supply_wh", "withdrawal_wh")}
    return [TotalStatus(*row, *latest.get(row[0], (0, None, None))) for row in rows]


def versions(*, actor: Actor, code: str, month: date) -> QuerySet[ProfiledTotal]:
    return meter(actor=actor, code=code).totals.filter(month=month).order_by("-version")


def profiles(*, actor: Actor, month: date) -> list[Profile]:
    """Participants see them too, to check their volumes."""
    actor.require(Role.METER_READER, Role.MARKET_OPERATOR, Role.PARTICIPANT)
    return list(latest_profiles(month))
