"""Profiled meters, their totals and the profiles, for a meter reader or the market operator."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from mms.core import calendar
from mms.core.actors import Actor, Role
from registration.models import Meter
from settlement.metering import bulk
from settlement.metering.models import Profile, ProfiledTotal
from settlement.metering.queries.meters import LIST_LIMIT, meter, placed
from settlement.metering.queries.volumes import latest_profiles
from settlement.metering.rules.series import Series, zeros

_GIVEN = """
    unnest(string_to_array(%(codes)s, chr(10))) WITH ORDINALITY AS given (code, place)
    JOIN registration_meter m ON m.code = given.code COLLATE "C"
    LEFT JOIN LATERAL (
        SELECT version, supply_wh, withdrawal_wh FROM metering_profiledtotal
        WHERE month = %(month)s AND meter_id = m.id ORDER BY version DESC LIMIT 1
    ) t ON true
    WHERE %(region)s::bigint IS NULL OR m.region_id = %(region)s
"""
_STORED = (
    "place - 1",
    "m.id",
    "(m.profile_group = '')::int",
    "(m.valid_from < %(end)s AND coalesce(m.valid_to > %(month)s, true))::int",
    "coalesce(t.version, 0)",
    "coalesce(t.supply_wh, 0)",
    "coalesce(t.withdrawal_wh, 0)",
)


class StoredTotals(NamedTuple):
    """A value for each meter that was asked for. All are 0 for an unknown one, and the last three for an unread one."""

    meter_id: Series
    is_hourly: Series
    is_registered: Series
    version: Series
    supply_wh: Series
    withdrawal_wh: Series


class TotalStatus(NamedTuple):
    """A profiled meter on the month's list (DUY 81(3)). Until it is read, its version is 0."""

    meter_id: int
    meter: str
    profile_group: str
    version: int
    supply_wh: int | None
    withdrawal_wh: int | None


def stored_totals(*, actor: Actor, month: date, codes: Sequence[str]) -> StoredTotals:
    """In the order of the codes: the reader's meters, with their latest totals."""
    actor.require(Role.METER_READER)
    joined = "\n".join([code if code.isprintable() else "" for code in codes])
    values = {"codes": joined, "month": month, "end": calendar.add_months(month, 1), "region": actor.region_id}
    found, stored = bulk.integers(_STORED, _GIVEN, values), zeros(len(StoredTotals._fields), len(codes))
    stored[:, found[0]] = found[1:]
    return StoredTotals(*stored)


def to_read(*, actor: Actor, month: date, only_missing: bool = False) -> QuerySet[Meter]:
    """The profiled meters that stand in a configuration during the month."""
    found = placed(actor=actor, month=month).exclude(profile_group="")
    if only_missing:
        return found.filter(~Exists(ProfiledTotal.objects.filter(month=month, meter=OuterRef("pk"))))
    return found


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
