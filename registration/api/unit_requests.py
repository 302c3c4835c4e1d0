"""Applications for settlement units and balancing units."""

from dataclasses import fields
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from rest_framework import serializers

from mms.core import api, web
from mms.core.actors import OPERATORS, Role
from registration.api import shapes
from registration.api.units import TechnicalValues, UnitNature
from registration.models import BalancingApplication, UnitApplication
from registration.operations import balancing_units, unit_applications
from registration.queries import unit_requests
from registration.rules.units import Paper, Stage, Technical

_PARTIES = (Role.MARKET_OPERATOR, Role.PARTICIPANT)
_READERS = (*OPERATORS, Role.PARTICIPANT)


class RequestCourse(shapes.FromDay):
    id = api.Whole()
    participant = api.Text()
    state = api.Choice(Stage, source="stage")
    applied_at = api.Instant()
    decided_at = api.Instant(allow_null=True)
    reason = api.Text()


class WantedUnit(UnitNature, shapes.FromDay):
    capacity_mw = api.Units(places=3, source="capacity_kw")


class NewUnitApplication(WantedUnit):
    diagram = api.File()
    connection_agreement = api.File()
    licence = api.File(required=False)
    acceptance = api.File(required=False)


class UnitPaperEntry(api.Shape):
    kind = api.Choice(Paper)
    document = api.DocumentShape()


class UnitApplicationEntry(RequestCourse, WantedUnit):
    leader = api.Text(allow_null=True)
    documents = UnitPaperEntry(many=True, source="papers")


class UnitCompletion(shapes.FromDay):
    added = serializers.ListField(child=api.Text(), help_text="The codes of the meters to add.")
    subtracted = serializers.ListField(child=api.Text(), required=False)


class RequestRefusal(api.Shape):
    reason = api.Text()


class NewBalancingApplication(TechnicalValues, shapes.FromDay):
    unit = api.Text()
    document = api.File()


class BalancingApplicationEntry(RequestCourse, TechnicalValues):
    unit = api.Text()
    due_on = api.Day()


class UnitApplications(api.Endpoint):
    roles, parser_classes = _PARTIES, api.WITH_FILES

    @api.handles(returns=UnitApplicationEntry, paged=True)
    def get(self) -> QuerySet[UnitApplication]:
        """List the applications for units."""
        return unit_requests.unit_applications(actor=self.actor).prefetch_related("papers__document")

    @api.handles(body=NewUnitApplication, returns=UnitApplicationEntry, status=201)
    def post(self, name: str = "", **values: Any) -> UnitApplication:
        """Apply for a settlement unit."""
        papers = {paper: values.pop(paper.value) for paper in Paper if paper.value in values}
        values |= {field: values.get(field) or None for field in ("fuel", "category")}
        return unit_applications.apply(actor=self.actor, name=name, papers=papers, **values)


class UnitPaper(api.Endpoint):
    roles = _PARTIES

    @api.handles(file="application/octet-stream")
    def get(self, application_id: int, kind: str) -> HttpResponse:
        """Download a document of an application for a unit."""
        return web.download_document(unit_requests.paper(actor=self.actor, application_id=application_id, kind=kind))


class Countersignature(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=UnitApplicationEntry)
    def post(self, application_id: int) -> UnitApplication:
        """Join a member's application for a unit, as its leader."""
        return unit_applications.countersign(actor=self.actor, application_id=application_id)


class UnitWithdrawal(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=UnitApplicationEntry)
    def post(self, application_id: int) -> UnitApplication:
        """Withdraw an application for a unit."""
        return unit_applications.withdraw(actor=self.actor, application_id=application_id)


class UnitRefusal(api.Endpoint):
    roles = _PARTIES

    @api.handles(body=RequestRefusal, returns=UnitApplicationEntry)
    def post(self, **values: Any) -> UnitApplication:
        """Refuse an application for a unit, as the market operator or the group's leader."""
        return unit_applications.refuse(actor=self.actor, **values)


class Completion(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=UnitCompletion, returns=UnitApplicationEntry)
    def post(self, **values: Any) -> UnitApplication:
        """Register the unit that was applied for, with its meters."""
        return unit_applications.complete(actor=self.actor, **values)


class BalancingApplications(api.Endpoint):
    roles, parser_classes = _READERS, api.WITH_FILES

    @api.handles(returns=BalancingApplicationEntry, paged=True)
    def get(self) -> QuerySet[BalancingApplication]:
        """List the applications for balancing units."""
        return unit_requests.balancing_applications(actor=self.actor)

    @api.handles(body=NewBalancingApplication, returns=BalancingApplicationEntry, status=201)
    def post(self, **values: Any) -> BalancingApplication:
        """Apply for a balancing unit, or propose new technical parameters."""
        technical = Technical(**{field.name: values.pop(field.name) for field in fields(Technical)})
        return balancing_units.apply(actor=self.actor, technical=technical, **values)


class BalancingPaper(api.Endpoint):
    roles = _READERS

    @api.handles(file="application/octet-stream")
    def get(self, application_id: int) -> HttpResponse:
        """Download the document of an application for a balancing unit."""
        row = unit_requests.balancing_application(actor=self.actor, application_id=application_id)
        return web.download_document(row.document)


class BalancingApproval(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(returns=BalancingApplicationEntry)
    def post(self, application_id: int) -> BalancingApplication:
        """Approve a balancing unit."""
        return balancing_units.approve(actor=self.actor, application_id=application_id)


class BalancingRefusal(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=RequestRefusal, returns=BalancingApplicationEntry)
    def post(self, **values: Any) -> BalancingApplication:
        """Refuse a balancing unit."""
        return balancing_units.refuse(actor=self.actor, **values)


class BalancingWithdrawal(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=BalancingApplicationEntry)
    def post(self, application_id: int) -> BalancingApplication:
        """Withdraw an application for a balancing unit."""
        return balancing_units.withdraw(actor=self.actor, application_id=application_id)
