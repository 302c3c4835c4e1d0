"""Applications for units and balancing units, as each role may read them."""

from django.db.models import Q, QuerySet

from mms.core.actors import OPERATORS, Actor, Role
from mms.core.errors import not_found
from mms.core.models import Document
from mms.core.text import msg
from registration.models import BalancingApplication, UnitApplication


def unit_applications(*, actor: Actor) -> QuerySet[UnitApplication]:
    """The applicant's, its leader's with whom it applies, and the market operator's."""
    rows = UnitApplication.objects.select_related("participant", "leader", "zone").order_by("-pk")
    if actor.role is Role.MARKET_OPERATOR:
        return rows
    own = actor.require_participant()
    return rows.filter(Q(participant_id=own) | Q(leader_id=own))


def unit_application(*, actor: Actor, application_id: int) -> UnitApplication:
    if found := unit_applications(actor=actor).filter(pk=application_id).first():
        return found
    raise not_found(msg("There is no such application."))


def paper(*, actor: Actor, application_id: int, kind: str) -> Document:
    if found := unit_application(actor=actor, application_id=application_id).papers.filter(kind=kind).first():
        return found.document
    raise not_found(msg("There is no such document."))


def balancing_applications(*, actor: Actor) -> QuerySet[BalancingApplication]:
    rows = BalancingApplication.objects.select_related("participant", "unit").order_by("-pk")
    return rows if actor.role in OPERATORS else rows.filter(participant_id=actor.require_participant())


def balancing_application(*, actor: Actor, application_id: int) -> BalancingApplication:
    if found := balancing_applications(actor=actor).filter(pk=application_id).first():
        return found
    raise not_found(msg("There is no such application."))
