"""Applications to join the market, and the agreements."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse

from mms.core import api, visitors, web
from mms.core.actors import Role
from registration.models import Agreement, AgreementAcceptance, Application
from registration.operations import agreements, applying, reviewing
from registration.queries import agreements as agreement_queries
from registration.queries import applications
from registration.rules.joining import (
    LICENCES,
    MAX_AGREEMENT_TEXT,
    REQUIRED_PAPERS,
    AgreementKind,
    ApplicationState,
    Paper,
)
from registration.rules.kinds import Licence


class ApplicantDetails(api.Shape):
    name = api.Text()
    licence = api.Choice(Licence, among=LICENCES)
    licence_number = api.Text()
    tax_number = api.Text()
    address = api.Text()
    contact = api.Text()
    email = api.Text()


class NewApplication(ApplicantDetails):
    licence_copy = api.File()
    signatures = api.File()
    gazette = api.File()


class ApplicationKey(api.Shape):
    key = api.Text(help_text="The only way back to the application. It is not shown again.")


class NewApplicationPaper(api.Shape):
    paper = api.Choice(Paper)
    file = api.File()


class ApplicationPaper(api.Shape):
    id = api.Whole(source="document_id")
    paper = api.Choice(Paper)
    name = api.Text(source="document.name")


class ApplicationHistory(api.Shape):
    at = api.Instant()
    state = api.Choice(ApplicationState)
    note = api.Text()


class ApplicationEntry(ApplicantDetails):
    id = api.Whole()
    filed_at = api.Instant()
    state = api.Choice(ApplicationState)
    due_on = api.Day(allow_null=True)
    participant = api.Text(allow_null=True)
    eic = api.Text(source="participant.eic", allow_null=True)
    authority_informed_at = api.Instant(allow_null=True)
    authority_letter = api.Text()


class ApplicationRecord(ApplicationEntry):
    documents = ApplicationPaper(many=True)
    steps = ApplicationHistory(many=True)


class ApplicationCompletion(ApplicantDetails):
    note = api.Text()


class ApplicationShortcomings(api.Shape):
    missing = api.Text()


class ApplicationApproval(api.Shape):
    code = api.Text()


class ApplicationRefusal(api.Shape):
    reason = api.Text()


class AuthorityLetter(api.Shape):
    reference = api.Text()


class NewAgreement(api.Shape):
    kind = api.Choice(AgreementKind)
    text = api.Text(max_length=MAX_AGREEMENT_TEXT)
    english_text = api.Text(max_length=MAX_AGREEMENT_TEXT, allow_blank=True, default="")
    approval = api.Text()


class AgreementVersion(NewAgreement):
    version = api.Whole()
    published_at = api.Instant()


class NewAgreementAcceptance(api.Shape):
    kind = api.Choice(AgreementKind)
    version = api.Whole()


class AgreementAcceptanceRecord(api.Shape):
    participant = api.Text()
    kind = api.Choice(AgreementKind, source="agreement.kind")
    version = api.Whole(source="agreement.version")
    accepted_by = api.Text()
    accepted_at = api.Instant()


class Apply(api.Endpoint):
    roles, parser_classes = api.PUBLIC, api.WITH_FILES

    @api.handles(body=NewApplication, returns=ApplicationKey, status=201)
    def post(self, **values: Any) -> dict[str, str]:
        """Apply to join the market."""
        files = {paper: values.pop(paper) for paper in REQUIRED_PAPERS}
        visitor = visitors.network_of(self.request)
        return {"key": applying.apply(details=applying.Details(**values), files=files, visitor=visitor)}


class MyApplication(api.Endpoint):
    roles = api.PUBLIC

    @api.handles(returns=ApplicationRecord)
    def get(self, key: str) -> Application:
        """Follow my application."""
        return applications.by_key(key)

    @api.handles(body=ApplicationCompletion, returns=ApplicationRecord)
    def put(self, key: str, note: str, **values: Any) -> Application:
        """Send my incomplete application back for review."""
        return applying.complete(key=key, details=applying.Details(**values), note=note)

    @api.handles(returns=ApplicationRecord)
    def delete(self, key: str) -> Application:
        """Withdraw my application."""
        return applying.withdraw(key=key)


class MyDocuments(api.Endpoint):
    roles, parser_classes = api.PUBLIC, api.WITH_FILES

    @api.handles(body=NewApplicationPaper, returns=ApplicationRecord, status=201)
    def post(self, **values: Any) -> Application:
        """Add a document to my application."""
        return applying.add_document(**values)


class _Reviewing(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)


class Applications(_Reviewing):
    @api.handles(returns=ApplicationEntry, paged=True)
    def get(self) -> QuerySet[Application]:
        """List the applications to join the market."""
        return applications.every(actor=self.actor)


class OneApplication(_Reviewing):
    @api.handles(returns=ApplicationRecord)
    def get(self, application_id: int) -> Application:
        """Read an application."""
        return applications.one(actor=self.actor, application_id=application_id)


class Download(_Reviewing):
    @api.handles(file="application/octet-stream")
    def get(self, **values: Any) -> HttpResponse:
        """Download an application's document."""
        return web.download_document(applications.document(actor=self.actor, **values))


class Ask(_Reviewing):
    @api.handles(body=ApplicationShortcomings, returns=ApplicationRecord)
    def post(self, **values: Any) -> Application:
        """Ask an applicant for what is missing."""
        return reviewing.ask(actor=self.actor, **values)


class Accept(_Reviewing):
    @api.handles(body=ApplicationApproval, returns=ApplicationRecord)
    def post(self, **values: Any) -> Application:
        """Accept an application and register the company."""
        return reviewing.accept(actor=self.actor, **values)


class Refuse(_Reviewing):
    @api.handles(body=ApplicationRefusal, returns=ApplicationRecord)
    def post(self, **values: Any) -> Application:
        """Refuse an application."""
        return reviewing.refuse(actor=self.actor, **values)


class AuthorityInformed(_Reviewing):
    @api.handles(body=AuthorityLetter, returns=ApplicationRecord)
    def post(self, **values: Any) -> Application:
        """Record that the Authority was informed of a lapsed application."""
        return reviewing.record_authority_informed(actor=self.actor, **values)


class Agreements(api.Endpoint):
    roles = (Role.MARKET_OPERATOR, Role.PARTICIPANT)

    @api.handles(returns=AgreementVersion, paged=True)
    def get(self) -> QuerySet[Agreement]:
        """List every version of the standard agreements."""
        return agreement_queries.versions()

    @api.handles(body=NewAgreement, returns=AgreementVersion, status=201)
    def post(self, **values: Any) -> Agreement:
        """Publish a new version of an agreement."""
        return agreements.publish(actor=self.actor, **values)


class Acceptances(api.Endpoint):
    roles = (Role.MARKET_OPERATOR, Role.PARTICIPANT)

    @api.handles(returns=AgreementAcceptanceRecord, paged=True)
    def get(self) -> QuerySet[AgreementAcceptance]:
        """List who accepted which agreement, and when."""
        return agreement_queries.acceptances(actor=self.actor)

    @api.handles(body=NewAgreementAcceptance, returns=AgreementAcceptanceRecord, status=201)
    def post(self, **values: Any) -> AgreementAcceptance:
        """Accept the current version of an agreement."""
        return agreements.accept(actor=self.actor, **values)
