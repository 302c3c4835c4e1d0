"""Every service's tenders, bids and awards."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from markets.ancillary.api.power import Power, powers
from markets.ancillary.models.tenders import Award, Bid, Tender
from markets.ancillary.operations import awarding, bidding
from markets.ancillary.operations import tenders as operations
from markets.ancillary.operations.tender_kinds import Term, kind_of
from markets.ancillary.queries import tenders as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import MAX_LEVELS, Status, Step
from mms.core import api
from mms.core.actors import Role
from mms.core.errors import refusal
from mms.core.text import msg

_TERMS = "What the service adds, as decimal strings by key."


def _read_terms(terms: Sequence[Term], given: Mapping[str, str]) -> dict[str, int]:
    places, values = {term.key: term.places for term in terms}, {}
    for key, text in given.items():
        try:
            values[key] = api.Units(places.get(key, 0)).to_internal_value(text) if key in places else 0
        except serializers.ValidationError:
            message = msg("{key}: give a number with at most {places} decimals.", key=key, places=places[key])
            raise refusal(message, field="terms") from None
    return values


class _Terms(serializers.DictField):
    child = api.Text(max_length=50)

    def get_attribute(self, instance: Tender | Bid) -> dict[str, str]:
        if isinstance(instance, Tender):
            terms = kind_of(instance.service).tender_terms
        else:
            terms = kind_of(instance.tender.service).bid_terms
        return {t.key: f"{t.show(instance.terms[t.key]).value:f}" for t in terms if t.key in instance.terms}


class NewTenderShape(api.Shape):
    service = api.Choice(Service)
    title = api.Text(max_length=200, required=False)
    region = api.Text(max_length=200, required=False)
    conditions = api.Text(required=False)
    valid_from = api.Day()
    valid_to = api.Day(required=False, help_text="The day after the last. By default the tender is for one day.")
    closes_at = api.Instant()
    need_mw = powers(source="need_kw", help_text="For each hour in frequency control; otherwise one value.")
    least_mw = powers(source="least_kw", required=False, help_text="The low end of the range; by default the need.")
    ceiling = api.Lira(source="ceiling_kurus", required=False, allow_null=True)
    terms = _Terms(required=False, help_text=_TERMS)


class TenderShape(NewTenderShape):
    id = api.Whole()
    status = api.Choice(Status)
    reason = api.Text()
    awarded_mw = powers(source="awarded_kw")
    prices = serializers.ListField(child=api.Lira(), source="prices_kurus", help_text="The highest accepted prices.")


class TenderQuery(api.Shape):
    service = api.Choice(Service, required=False)


class BidStepShape(api.Shape):
    period = api.Whole(default=0, help_text="The hour; 0 in a tender for a longer term.")
    price = api.Lira(source="price_kurus")
    mw = Power(source="volume_kw")


class NewTenderBidShape(api.Shape):
    unit = api.Text(max_length=32, required=False, help_text="Left out in primary frequency control.")
    steps = serializers.ListField(child=BidStepShape(), max_length=25 * MAX_LEVELS)
    terms = _Terms(required=False, help_text=_TERMS)


class SteppedShape(api.Shape):
    tender = api.Whole(source="tender_id")
    participant = api.Text(source="participant.code")
    unit = api.Text(source="unit.code", allow_null=True)
    version = api.Whole()
    submitted_at = api.Instant()
    steps = BidStepShape(many=True)


class TenderBidShape(SteppedShape):
    id = api.Whole()
    terms = _Terms(help_text=_TERMS)


class NewAwardShape(api.Shape):
    need_mw = powers(source="need_kw", required=False, help_text="Within the announced range; by default its top.")
    excluded = serializers.ListField(child=api.Whole(), max_length=1000, required=False, help_text="Bids, by id.")
    reason = api.Text(max_length=500, required=False)


class AwardShape(api.Shape):
    bid = api.Whole(source="bid_id")
    participant = api.Text(source="participant.code")
    unit = api.Text(source="unit.code", allow_null=True)
    mw = powers(source="volumes_kw")
    prices = serializers.ListField(child=api.Lira(), source="prices_kurus")


class TenderCancellationShape(api.Shape):
    reason = api.Text(max_length=500)


class Tenders(api.Endpoint):
    roles = READERS

    @api.handles(query=TenderQuery, returns=TenderShape, paged=True)
    def get(self, service: Service | None = None) -> QuerySet[Tender]:
        """List ancillary service tenders."""
        return queries.tenders(actor=self.actor, service=service)

    @api.handles(body=NewTenderShape, returns=TenderShape, status=201)
    def post(self, service: Service, terms: Mapping[str, str] | None = None, **given: Any) -> Tender:
        """Announce a tender."""
        figures = _read_terms(kind_of(service).tender_terms, terms or {})
        return operations.announce(actor=self.actor, service=service, terms=figures, **given)


class OneTender(api.Endpoint):
    roles = READERS

    @api.handles(returns=TenderShape)
    def get(self, tender_id: int) -> Tender:
        """Read a tender, with its prices once it is awarded."""
        return queries.tender(tender_id)


class Bids(api.Endpoint):
    roles = READERS

    @api.handles(returns=TenderBidShape, many=True)
    def get(self, tender_id: int) -> list[Bid]:
        """List the bids that stand in a tender.

        A participant reads its own. The operators read all, once bidding has closed.
        """
        return queries.bids(actor=self.actor, tender_id=tender_id)

    @api.handles(body=NewTenderBidShape, returns=TenderBidShape, status=201)
    def post(
        self, tender_id: int, steps: list[dict[str, int]], unit: str = "", terms: Mapping[str, str] | None = None
    ) -> Bid:
        """Submit a bid in a tender.

        It replaces the company's or the unit's earlier bid. With no steps, that bid is withdrawn.
        """
        figures = _read_terms(kind_of(queries.tender(tender_id).service).bid_terms, terms or {})
        given = [Step(**step) for step in steps]
        return bidding.submit_bid(actor=self.actor, tender_id=tender_id, unit=unit, steps=given, terms=figures)


class Awards(api.Endpoint):
    roles = READERS

    @api.handles(returns=AwardShape, many=True)
    def get(self, tender_id: int) -> QuerySet[Award]:
        """List a tender's awards."""
        return queries.awards(actor=self.actor, tender_id=tender_id)

    @api.handles(body=NewAwardShape, returns=AwardShape, many=True, status=201)
    def post(self, **given: Any) -> list[Award]:
        """Award a tender in order of price."""
        return awarding.award(actor=self.actor, **given)


class Cancellation(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=TenderCancellationShape, returns=TenderShape)
    def post(self, tender_id: int, reason: str) -> Tender:
        """Cancel a tender that is not awarded."""
        return operations.cancel(actor=self.actor, tender_id=tender_id, reason=reason)
