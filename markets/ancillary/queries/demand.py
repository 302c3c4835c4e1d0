"""Consumption facilities' agreements, what they had to cut, and what they did."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import QuerySet

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.models.demand import LoadCut, VolumeChange
from markets.ancillary.queries import qualification
from markets.ancillary.queries.readers import scope
from markets.ancillary.rules import demand as rules
from markets.ancillary.rules.demand import Decision, Terms
from mms.core import calendar, clock
from mms.core.actors import Actor
from mms.core.errors import not_found
from mms.core.text import msg

# A term's key names the unit in which it is typed, and `Terms` the one in which it is stored.
_STORED_AS = {"shortfall_fee": "shortfall_fee_kurus", "trigger_hz": "trigger_mhz"}


class Reduction(NamedTuple):
    """What a unit did not withdraw in one hour, on one instruction."""

    unit_id: int
    unit: str
    day: date
    hour: int
    energy_wh: int


def agreements(*, actor: Actor) -> QuerySet[Agreement]:
    rows = qualification.agreements(actor=actor).filter(service__in=rules.SERVICES, unit__isnull=False)
    return rows.select_related("award__tender")


def agreement(*, actor: Actor, agreement_id: int) -> Agreement:
    if found := agreements(actor=actor).filter(pk=agreement_id).first():
        return found
    raise not_found(msg("There is no such agreement."))


def terms(signed: Agreement) -> Terms:
    """Those of its tender. An agreement that was recorded without one has none."""
    given = signed.award.tender.terms if signed.award else {}
    return Terms(**{_STORED_AS.get(key, key): value for key, value in given.items()})


def accepted_changes(signed: Agreement) -> list[VolumeChange]:
    return accepted_changes_of([signed.pk])[signed.pk]


def accepted_changes_of(agreement_ids: Iterable[int]) -> dict[int, list[VolumeChange]]:
    """`accepted_changes` by agreement, in one query."""
    found: dict[int, list[VolumeChange]] = {agreement_id: [] for agreement_id in agreement_ids}
    for row in VolumeChange.objects.filter(agreement_id__in=found, decision=Decision.ACCEPTED).order_by("-id"):
        found[row.agreement_id].append(row)
    return found


def volume_at(signed: Agreement, changes: Iterable[VolumeChange], instant: datetime) -> int:
    """In kW. Of the `accepted_changes` that cover an instant, the one asked for last holds."""
    return next((row.reserve_kw for row in changes if row.starts_at <= instant < row.ends_at), signed.reserve_kw)


def _cuts() -> QuerySet[LoadCut]:
    return LoadCut.objects.select_related(
        "agreement__participant", "agreement__award__tender", "unit", "trip"
    ).prefetch_related("deliveries")


def cuts(*, actor: Actor, month: date | None = None) -> QuerySet[LoadCut]:
    """Newest first."""
    rows = _cuts().filter(**scope(actor, "agreement__participant_id")).order_by("-starts_at", "-id")
    if month is None:
        return rows
    first, end = calendar.day_start(month), calendar.day_start(calendar.add_months(month, 1))
    return rows.filter(ends_at__gt=first, starts_at__lt=end)


def cut(*, actor: Actor, cut_id: int) -> LoadCut:
    if found := cuts(actor=actor).filter(pk=cut_id).first():
        return found
    raise not_found(msg("There is no such instruction or trip."))


def unrecorded(*, actor: Actor) -> QuerySet[LoadCut]:
    """Those that are over, and whose delivery is not recorded."""
    return cuts(actor=actor).filter(cancelled_at=None, deliveries=None, ends_at__lte=clock.now())


def standing_cuts(first: date, end: date) -> QuerySet[LoadCut]:
    """Everybody's that touch these days and were not cancelled, in the order of time."""
    touching = {"ends_at__gt": calendar.day_start(first), "starts_at__lt": calendar.day_start(end)}
    return _cuts().filter(cancelled_at=None, **touching).order_by("starts_at", "id")


def volume_changes(*, actor: Actor) -> QuerySet[VolumeChange]:
    rows = VolumeChange.objects.select_related("agreement__participant", "agreement__unit")
    return rows.filter(**scope(actor, "agreement__participant_id")).order_by("-id")


def served_hours(row: LoadCut, first: date, end: date) -> Iterator[tuple[date, int, int]]:
    """The day, hour and minutes in which load was cut, within these days."""
    if row.delivered_kw:
        yield from (part for part in rules.minutes_by_hour(row.starts_at, row.served_until) if first <= part[0] < end)


def reductions(first: date, end: date) -> list[Reduction]:
    """The energy that is no imbalance (ASR 31/A(5)). Relay trips have no such exemption. This is not for pages."""
    return [
        Reduction(row.unit_id, row.unit.code, day, hour, rules.energy_wh(kw=row.delivered_kw or 0, minutes=minutes))
        for row in standing_cuts(first, end).filter(trip=None)
        for day, hour, minutes in served_hours(row, first, end)
    ]
