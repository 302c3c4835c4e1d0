"""Who has an agreement, and which units are certified."""

from collections.abc import Collection
from datetime import date

from django.db.models import Exists, OuterRef, QuerySet

from markets.ancillary.models.agreements import Agreement, Certificate, Suspension
from markets.ancillary.queries.readers import scope
from markets.ancillary.rules.qualification import Status
from markets.ancillary.rules.services import Service
from mms.core import calendar
from mms.core.actors import Actor
from mms.core.errors import not_found, refusal
from mms.core.models import Document
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.queries import register


def agreements(*, actor: Actor, service: Service | None = None) -> QuerySet[Agreement]:
    rows = Agreement.objects.select_related("participant", "unit").order_by("-id")
    return (rows.filter(service=service) if service else rows).filter(**scope(actor))


def agreements_during(service: Service, first: date, end: date | None) -> QuerySet[Agreement]:
    rows = Agreement.objects.during(first, end).filter(service=service)
    return rows.select_related("participant", "unit").order_by("id")


def certificates(*, actor: Actor) -> QuerySet[Certificate]:
    return Certificate.objects.filter(**scope(actor)).select_related("participant", "unit").order_by("-id")


def certificate_document(*, actor: Actor, certificate_id: int) -> Document:
    found = certificates(actor=actor).filter(pk=certificate_id).first()
    if found is None or found.document is None:
        raise not_found(msg("There is no such document."))
    return found.document


def suspensions(*, actor: Actor) -> QuerySet[Suspension]:
    return Suspension.objects.filter(**scope(actor)).select_related("participant", "unit").order_by("-id")


def _certified(service: Service, day: date) -> QuerySet[Certificate]:
    owned = UnitRegistration.objects.on(day).filter(unit=OuterRef("unit"), participant=OuterRef("participant"))
    suspended = Suspension.objects.on(day).filter(unit=OuterRef("unit"), service=service)
    rows = Certificate.objects.on(day).filter(
        Exists(owned), ~Exists(suspended), service=service, status=Status.ACCEPTED
    )
    return rows.select_related("unit").order_by("unit_id", "id")


def certified(service: Service, day: date) -> dict[int, Certificate]:
    """By unit, the certificate that holds on a day: accepted, not expired, not suspended, and its owner's."""
    return {row.unit_id: row for row in _certified(service, day)}


def certified_by_day(service: Service, first: date, end: date) -> dict[date, dict[int, Certificate]]:
    """`certified` for each of these days, in three queries."""
    rows = list(Certificate.objects.during(first, end).filter(service=service, status=Status.ACCEPTED).order_by("id"))
    usable = usable_units(service, {row.unit_id for row in rows}, first, end)
    return {
        day: {row.unit_id: row for row in rows if row.holds_on(day) and owners.get(row.unit_id) == row.participant_id}
        for day, owners in usable.items()
    }


def usable_units(service: Service, unit_ids: Collection[int], first: date, end: date) -> dict[date, dict[int, int]]:
    """By day, the owner's id of each of these units that is registered, and not suspended from the service."""
    found: dict[date, dict[int, int]] = {day: {} for day in calendar.days(first, end)}
    for row in UnitRegistration.objects.during(first, end).filter(unit_id__in=unit_ids):
        for day in filter(row.holds_on, found):
            found[day][row.unit_id] = row.participant_id
    for suspension in Suspension.objects.during(first, end).filter(service=service, unit_id__in=unit_ids):
        for day in filter(suspension.holds_on, found):
            found[day].pop(suspension.unit_id, None)
    return found


def qualified(service: Service, day: date, participant_id: int | None = None) -> dict[int, Certificate]:
    """The certified units that an agreement covers too."""
    signed = Agreement.objects.on(day).filter(service=service, participant=OuterRef("participant"))
    rows = _certified(service, day).filter(Exists(signed.filter(unit=None) | signed.filter(unit=OuterRef("unit"))))
    return {row.unit_id: row for row in (rows.filter(participant_id=participant_id) if participant_id else rows)}


def own_unit(participant_id: int, code: str, day: date) -> UnitRegistration:
    if row := register.unit_registrations(day).filter(participant_id=participant_id, unit__code=code).first():
        return row
    raise refusal(msg("The participant has no unit {unit} on {day}.", unit=code, day=day), "ASR 11(3)", field="unit")
