"""Agreements, certificates and suspensions."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase

from markets.ancillary.api.power import Power
from markets.ancillary.models.agreements import Agreement, Certificate, Suspension
from markets.ancillary.operations import agreements, certificates
from markets.ancillary.queries import qualification as queries
from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.qualification import Ground, Status
from markets.ancillary.rules.services import SIGNED_DIRECTLY, Service
from mms.core import api, web
from mms.core.actors import Role

_ENDS = "The first day on which it no longer holds."


class _Qualifying(api.Shape):
    id = api.Whole()
    participant = api.Text(source="participant.code")
    unit = api.Text(source="unit.code", allow_null=True)
    service = api.Choice(Service)
    valid_from = api.Day()
    valid_to = api.Day(allow_null=True, help_text=_ENDS)


class ServiceAgreementShape(_Qualifying):
    reference = api.Text()
    reserve_mw = Power(source="reserve_kw")
    price = api.Lira(source="price_kurus")


class NewServiceAgreementShape(api.Shape):
    participant = api.Text(max_length=32)
    service = api.Choice(Service, among=SIGNED_DIRECTLY)
    unit = api.Text(max_length=32, required=False, help_text="By default, all the company's certified units.")
    price = api.Lira(source="price_kurus", required=False, help_text="Black start: each unit's monthly fee (OSTHB).")
    valid_from = api.Day()
    valid_to = api.Day(required=False, help_text=_ENDS)
    reference = api.Text(max_length=200, required=False)


class ServiceAgreementEndShape(api.Shape):
    valid_to = api.Day(help_text=_ENDS)


class CertificateShape(_Qualifying):
    capacity_mw = Power(source="capacity_kw")
    issuer = api.Text()
    status = api.Choice(Status)
    reason = api.Text()


class NewCertificateShape(api.Shape):
    unit = api.Text(max_length=32)
    service = api.Choice(Service)
    capacity_mw = Power(source="capacity_kw")
    valid_from = api.Day()
    valid_to = api.Day(help_text=_ENDS)
    issuer = api.Text(max_length=200)
    file = api.File(required=False)


class CertificateDecisionShape(api.Shape):
    accept = api.Flag()
    reason = api.Text(max_length=500, required=False)


class NewUnitSuspensionShape(api.Shape):
    ground = api.Choice(Ground)
    reason = api.Text(max_length=500)


class UnitSuspensionShape(_Qualifying, NewUnitSuspensionShape):
    follow_up_by = api.Day(help_text="The last day to renew, or to report to the Authority.")


class Agreements(api.Endpoint):
    roles = READERS

    @api.handles(returns=ServiceAgreementShape, paged=True)
    def get(self) -> QuerySet[Agreement]:
        """List ancillary service agreements."""
        return queries.agreements(actor=self.actor)

    @api.handles(body=NewServiceAgreementShape, returns=ServiceAgreementShape, status=201)
    def post(self, **given: Any) -> Agreement:
        """Record an agreement for frequency control, reactive power or black start."""
        return agreements.sign(actor=self.actor, **given)


class AgreementEnd(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=ServiceAgreementEndShape, returns=ServiceAgreementShape)
    def post(self, agreement_id: int, valid_to: date) -> Agreement:
        """End an ancillary service agreement early."""
        return agreements.end(actor=self.actor, agreement_id=agreement_id, valid_to=valid_to)


class Certificates(api.Endpoint):
    roles = READERS
    parser_classes = (*api.Endpoint.parser_classes, *api.WITH_FILES)

    @api.handles(returns=CertificateShape, paged=True)
    def get(self) -> QuerySet[Certificate]:
        """List ancillary service certificates."""
        return queries.certificates(actor=self.actor)

    @api.handles(body=NewCertificateShape, returns=CertificateShape, status=201)
    def post(self, **given: Any) -> Certificate:
        """Submit or renew a unit's certificate."""
        return certificates.submit(actor=self.actor, **given)


class CertificateDocument(api.Endpoint):
    roles = READERS

    @api.handles(file="application/octet-stream")
    def get(self, certificate_id: int) -> HttpResponseBase:
        """Download a certificate's document."""
        return web.download_document(queries.certificate_document(actor=self.actor, certificate_id=certificate_id))


class CertificateDecision(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=CertificateDecisionShape, returns=CertificateShape)
    def post(self, **given: Any) -> Certificate:
        """Accept or reject a certificate."""
        return certificates.decide(actor=self.actor, **given)


class Suspend(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(body=NewUnitSuspensionShape, returns=UnitSuspensionShape, status=201)
    def post(self, **given: Any) -> Suspension:
        """Request a certificate's renewal, or suspend its unit."""
        return certificates.suspend(actor=self.actor, **given)


class Suspensions(api.Endpoint):
    roles = READERS

    @api.handles(returns=UnitSuspensionShape, paged=True)
    def get(self) -> QuerySet[Suspension]:
        """List the suspensions of ancillary service units."""
        return queries.suspensions(actor=self.actor)


class Lift(api.Endpoint):
    roles = (Role.SYSTEM_OPERATOR,)

    @api.handles(returns=UnitSuspensionShape)
    def post(self, suspension_id: int) -> Suspension:
        """Lift a unit's suspension."""
        return certificates.lift(actor=self.actor, suspension_id=suspension_id)
