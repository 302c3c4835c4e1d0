"""Defaults, interest and system failures over REST."""

from datetime import datetime

from django.db.models import QuerySet
from django.http import HttpResponse

from mms.core import api, web
from mms.core.actors import Role
from mms.core.text import in_all_languages
from settlement.defaults import models, operations, pdf, queries
from settlement.defaults.rules.stages import Stage

_ROLES = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


class ArrearShape(api.Shape):
    debt = api.Text(source="item.reference")
    missed_at = api.Instant()
    missed = api.Lira(source="overdue_kurus")
    from_collateral = api.Lira(source="collateral_kurus")
    shared = api.Lira(source="shared_kurus")
    recovered = api.Lira(source="recovered_kurus")
    outstanding = api.Lira(source="item.outstanding_kurus")


class DefaultShape(api.Shape):
    id = api.Whole()
    participant = api.Text(source="participant.code")
    stage = api.Choice(Stage)
    opened_at = api.Instant()
    suspend_at = api.Instant()
    remedy_by = api.Instant()
    suspended_at = api.Instant(allow_null=True)
    enforced_at = api.Instant(allow_null=True)
    return_on = api.Day(allow_null=True)
    ended_at = api.Instant(allow_null=True)
    arrears = ArrearShape(many=True)


class DefaultReviewShape(api.Shape):
    in_default = api.Whole()


class InterestLineShape(api.Shape):
    debt = api.Text(source="item.reference")
    total = api.Lira(source="total_kurus", help_text="With what was invoiced before.")
    amount = api.Lira(source="amount_kurus")
    formula = api.Wording()


class AccruedInterestShape(InterestLineShape):
    participant = api.Text(source="item.participant.code")
    by_operator = api.Flag()


class InterestInvoiceShape(api.Shape):
    number = api.Text()
    participant = api.Text(source="participant.code")
    month = api.Month()
    by_operator = api.Flag()
    amount = api.Lira(source="amount_kurus")
    issued_at = api.Instant()
    due_at = api.Instant()
    lines = InterestLineShape(many=True)


class SystemFailureShape(api.Shape):
    starts_at = api.Instant()
    ends_at = api.Instant()
    payments_due_at = api.Instant()
    payouts_due_at = api.Instant()
    reason = api.Text()


class DisconnectionShape(api.Shape):
    participant = api.Text(source="default.participant.code")
    unit = api.Text(source="unit.code")
    meter = api.Text(source="meter.code")
    requested_at = api.Instant(source="default.enforced_at")
    withdrawn_at = api.Instant(source="default.ended_at", allow_null=True)


class Defaults(api.Endpoint):
    roles = _ROLES

    @api.handles(returns=DefaultShape, paged=True)
    def get(self) -> QuerySet[models.Default]:
        """List defaults with their debts, newest first."""
        return queries.defaults(actor=self.actor).prefetch_related("arrears__item")


class Review(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=DefaultReviewShape)
    def post(self) -> dict[str, int]:
        """Take every step of default that has fallen due, without waiting for the timetable."""
        return {"in_default": operations.review(actor=self.actor)}


class Report(api.Endpoint):
    roles = _ROLES

    @api.handles(file="application/pdf")
    def get(self, default_id: int) -> HttpResponse:
        """Download the notice to the Authority of an enforced default."""
        case = queries.default(actor=self.actor, default_id=default_id)
        return web.download(pdf.report(case), f"default-{case.pk}.pdf")


class AccruedInterest(api.Endpoint):
    roles = _ROLES

    @api.handles(returns=AccruedInterestShape, many=True)
    def get(self) -> list[dict[str, object]]:
        """List the interest that has accrued and is not yet invoiced."""
        return [{**vars(x), "formula": in_all_languages(x.formula)} for x in queries.accruing(actor=self.actor)]


class InterestInvoices(api.Endpoint):
    roles = _ROLES

    @api.handles(returns=InterestInvoiceShape, paged=True)
    def get(self) -> QuerySet[models.InterestInvoice]:
        """List interest invoices with each line's formula, newest first."""
        return queries.interest_invoices(actor=self.actor).prefetch_related("lines__item")


class InterestPdf(api.Endpoint):
    roles = _ROLES

    @api.handles(file="application/pdf")
    def get(self, number: str) -> HttpResponse:
        """Download an interest invoice."""
        invoice = queries.interest_invoice(actor=self.actor, number=number)
        return web.download(pdf.interest_invoice(invoice), f"{invoice.number}.pdf")


class Failures(api.Endpoint):
    roles = (*_ROLES, Role.BANK)

    @api.handles(returns=SystemFailureShape, paged=True)
    def get(self) -> QuerySet[models.SystemFailure]:
        """List declared system failures and their new deadlines."""
        return queries.failures(actor=self.actor)

    @api.handles(body=SystemFailureShape, returns=SystemFailureShape, status=201)
    def post(self, reason: str, **times: datetime) -> models.SystemFailure:
        """Declare a system failure, as the market operator."""
        return operations.declare_failure(actor=self.actor, reason=reason, **times)


class Disconnections(api.Endpoint):
    roles = (Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR, Role.METER_READER)

    @api.handles(returns=DisconnectionShape, paged=True)
    def get(self) -> QuerySet[models.Disconnection]:
        """List the metering points to disconnect in my network."""
        return queries.disconnections(actor=self.actor)
