"""Who has an agreement, and which units are certified."""

from datetime import date
from typing import TypeVar

from django.db.models import Exists, Model, OuterRef, QuerySet

from markets.ancillary.models.agreements import Agreement, Certificate, Suspension
from markets.ancillary.rules.qualification import Status
from markets.ancillary.rules.services import Service
from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.models import Document
from mms.core.text import msg
from registration.models import UnitRegistration
from registration.queries import register

READERS = (Role.PARTICIPANT, *OPERATORS)

_Row = TypeVar("_Row", bound=Model)


def visible(actor: Actor, rows: QuerySet[_Row]) -> QuerySet[_Row]:
    """A participant's own rows; for an operator, all."""
    actor.require(*READERS)
    return rows.filter(participant_id=actor.participant_id) if actor.role is Role.PARTICIPANT else rows


def agreements(*, actor: Actor, service: Service | None = None) -> QuerySet[Agreement]:
    rows = Agreement.objects.select_related("participant", "unit").order_by("-id")
    return visible(actor, rows.filter(service=service) if service else rows)


def agreements_during(service: Service, first: date, end: date | None) -> QuerySet[Agreement]:
    rows = Agreement.objects.during(first, end).filter(service=service)
    return rows.select_related("participant", "unit").order_by("id")


def certificates(*, actor: Actor) -> QuerySet[Certificate]:
    return visible(actor, Certificate.objects.select_related("participant", "unit").order_by("-id"))


def certificate_document(*, actor: Actor, certificate_id: int) -> Document:
    found = certificates(actor=actor).filter(pk=certificate_id).first()
    if found is None or found.document is None:
        raise not_found(msg("There is no such document."))
    return found.document


def suspensions(*, actor: Actor) -> QuerySet[Suspension]:
    return visible(actor, Suspension.objects.select_related("participant", "unit").order_by("-id"))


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


def qualified(service: Service, day: date, participant_id: int | None = None) -> dict[int, Certificate]:
    """The certified units that an agreement covers too."""
    signed = Agreement.objects.on(day).filter(service=service, participant=OuterRef("participant"))
    rows = _certified(service, day).filter(Exists(signed.filter(unit=None) | signed.filter(unit=OuterRef("unit"))))
    return {row.unit_id: row for row in (rows.filter(participant_id=participant_id) if participant_id else rows)}


def own_unit(participant_id: int, code: str, day: date) -> UnitRegistration:
    if row := register.unit_registrations(day).filter(participant_id=participant_id, unit__code=code).first():
        return row
    raise refusal(msg("The participant has no unit {unit} on {day}.", unit=code, day=day), "ASR 11(3)", field="unit")
