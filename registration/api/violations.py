"""Written warnings and reports to the Authority."""

from datetime import date

from django.db.models import QuerySet
from django.http import HttpResponse

from mms.core import api, web
from mms.core.actors import OPERATORS, Role
from registration import report_pdf
from registration.models import WrittenWarning
from registration.operations import violations as operations
from registration.queries import violations
from registration.rules.violations import WarningState


class WarningShape(api.Shape):
    id = api.Whole()
    participant = api.Text(source="participant.code")
    issuer = api.Text()
    rule = api.Text()
    violation = api.Wording()
    occurred_on = api.Day()
    issued_at = api.Instant()
    remedy_by = api.Day()
    state = api.Choice(WarningState)
    repeats = api.Whole(source="repeats_id", allow_null=True)
    answer = api.Text()
    remedy = api.Wording(allow_null=True)
    remedied_at = api.Instant(allow_null=True)


class NewWarning(api.Shape):
    participant = api.Text()
    rule = api.Text()
    violation = api.Text()
    occurred_on = api.Day()


class WarningAnswer(api.Shape):
    answer = api.Text()


class WarningRemedy(api.Shape):
    remedy = api.Text()


class ReportFindings(api.Shape):
    findings = api.Text()


class Warnings(api.Endpoint):
    roles = violations.READERS

    @api.handles(returns=WarningShape, paged=True)
    def get(self) -> QuerySet[WrittenWarning]:
        """List written warnings, newest first."""
        return violations.warnings(actor=self.actor)

    @api.handles(body=NewWarning, returns=WarningShape, status=201)
    def post(self, participant: str, rule: str, violation: str, occurred_on: date) -> WrittenWarning:
        """Warn a participant, as an operator."""
        return operations.warn(
            actor=self.actor, participant=participant, rule=rule, violation=violation, occurred_on=occurred_on
        )


class OneWarning(api.Endpoint):
    roles = violations.READERS

    @api.handles(returns=WarningShape)
    def get(self, warning_id: int) -> WrittenWarning:
        """Read a written warning."""
        return violations.warning(actor=self.actor, warning_id=warning_id)


class Answer(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=WarningAnswer, returns=WarningShape)
    def post(self, warning_id: int, answer: str) -> WrittenWarning:
        """Answer a warning, once."""
        return operations.answer_warning(actor=self.actor, warning_id=warning_id, answer=answer)


class Remedy(api.Endpoint):
    roles = OPERATORS

    @api.handles(body=WarningRemedy, returns=WarningShape)
    def post(self, warning_id: int, remedy: str) -> WrittenWarning:
        """Record that the violation has ended."""
        return operations.record_remedy(actor=self.actor, warning_id=warning_id, remedy=remedy)


class Report(api.Endpoint):
    roles = violations.READERS

    @api.handles(file="application/pdf")
    def get(self, warning_id: int) -> HttpResponse:
        """Download the report to the Authority."""
        report = violations.report(actor=self.actor, warning_id=warning_id)
        return web.download(report_pdf.render(report), report_pdf.file_name(report))

    @api.handles(body=ReportFindings, returns=WarningShape, status=201)
    def post(self, warning_id: int, findings: str) -> WrittenWarning:
        """Make the report to the Authority, as the operator that gave the warning."""
        return operations.report_to_authority(actor=self.actor, warning_id=warning_id, findings=findings)
