"""Asking for audits of the database, and reading them."""

from datetime import date

from django.db.models import QuerySet

from mms.auditing import operations, queries
from mms.auditing.models import Audit, Finding
from mms.auditing.rules import Status
from mms.core import api
from mms.core.actors import Role


class AuditPeriodShape(api.Shape):
    first_day = api.Day()
    last_day = api.Day(help_text="Included.")


class DatabaseAuditShape(AuditPeriodShape):
    id = api.Whole()
    status = api.Choice(Status)
    requested_by = api.Text(help_text="Empty for the nightly audit.")
    snapshot_at = api.Instant(allow_null=True)
    duration_ms = api.Whole(allow_null=True)
    finding_count = api.Whole(allow_null=True)
    statements_fingerprint = api.Text()
    ledger_fingerprint = api.Text()


class AuditCheckShape(api.Shape):
    name = api.Text()
    title = api.Wording()
    examined = api.Whole()
    subjects = api.Wording()
    finding_count = api.Whole()


class DatabaseAuditDetailShape(DatabaseAuditShape):
    checks = AuditCheckShape(many=True)


class AuditFindingShape(api.Shape):
    check = api.Text(source="result.name")
    place = api.Wording()
    cause = api.Wording()


class _Operator(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)


class Audits(_Operator):
    @api.handles(returns=DatabaseAuditShape, paged=True)
    def get(self) -> QuerySet[Audit]:
        """List audits of the database, newest first."""
        return queries.audits(actor=self.actor)

    @api.handles(body=AuditPeriodShape, returns=DatabaseAuditShape, status=202)
    def post(self, first_day: date, last_day: date) -> Audit:
        """Have a worker audit these delivery days. Its status is `waiting` until that is done."""
        return operations.request_audit(actor=self.actor, first_day=first_day, last_day=last_day)


class OneAudit(_Operator):
    @api.handles(returns=DatabaseAuditDetailShape)
    def get(self, pk: int) -> Audit:
        """Get an audit, with what each check looked at."""
        return queries.audit(actor=self.actor, audit_id=pk)


class Findings(_Operator):
    @api.handles(returns=AuditFindingShape, paged=True)
    def get(self, pk: int) -> QuerySet[Finding]:
        """List an audit's findings: the first 100 of each check."""
        return queries.findings(actor=self.actor, audit_id=pk)
