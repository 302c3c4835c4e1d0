"""Tenders are public to the market. A bid is sealed, even from the operators, until its tender closes."""

from django.db.models import QuerySet

from markets.ancillary.models.tenders import Award, Bid, Tender
from markets.ancillary.queries.readers import READERS, scope
from markets.ancillary.rules.services import Service
from mms.core import clock
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg


def tenders(*, actor: Actor, service: Service | None = None) -> QuerySet[Tender]:
    actor.require(*READERS)
    rows = Tender.objects.order_by("-closes_at", "-id")
    return rows.filter(service=service) if service else rows


def tender(tender_id: int) -> Tender:
    if found := Tender.objects.filter(pk=tender_id).first():
        return found
    raise not_found(msg("There is no such tender."))


def standing_bids(of: Tender, participant_id: int | None = None) -> list[Bid]:
    """The latest version of each bid that is not withdrawn, in the order in which they came."""
    rows = Bid.objects.filter(tender=of).select_related("tender", "participant", "unit").order_by("id")
    latest = {
        (row.participant_id, row.unit_id): row
        for row in (rows.filter(participant_id=participant_id) if participant_id else rows)
    }
    return sorted((row for row in latest.values() if row.periods), key=lambda row: row.pk)


def bids(*, actor: Actor, tender_id: int) -> list[Bid]:
    actor.require(*READERS)
    found = tender(tender_id)
    if actor.role is Role.PARTICIPANT:
        return standing_bids(found, actor.require_participant())
    return standing_bids(found) if clock.now() >= found.closes_at else []


def awards(*, actor: Actor, tender_id: int) -> QuerySet[Award]:
    rows = Award.objects.filter(tender=tender(tender_id)).select_related("participant", "unit")
    return rows.filter(**scope(actor)).order_by("id")
