"""Applications to join the market. The market operator reads all, and an applicant its own by its key."""

from datetime import date
from hashlib import sha256

from django.db.models import QuerySet

from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.models import Document
from mms.core.text import msg
from registration.models import Application, Participant


def digest(key: str) -> str:
    return sha256(key.encode(errors="replace")).hexdigest()


def by_key(key: str) -> Application:
    if found := Application.objects.filter(key_sha256=digest(key)).first():
        return found
    raise not_found(msg("No application has this address."))


def every(*, actor: Actor) -> QuerySet[Application]:
    """The open ones first, by their deadline."""
    actor.require(Role.MARKET_OPERATOR)
    return Application.objects.select_related("participant").order_by("due_on", "-id")


def one(*, actor: Actor, application_id: int) -> Application:
    if found := every(actor=actor).filter(pk=application_id).first():
        return found
    raise not_found(msg("There is no application {number}.", number=application_id))


def document(*, actor: Actor, application_id: int, document_id: int) -> Document:
    """Only the market operator downloads, so that an application is of no use for passing files around."""
    if found := one(actor=actor, application_id=application_id).documents.filter(document_id=document_id).first():
        return found.document
    raise not_found(msg("This application has no such document."))


def tax_number_holders(tax_number: str, first: date, end: date | None) -> QuerySet[Participant]:
    """Who is registered under this number at any time in the period."""
    return Participant.objects.during(first, end).filter(tax_number=tax_number).exclude(tax_number="")
