"""Ancillary service notices, invoices and payments over REST."""

from datetime import date, datetime

from django.db.models import QuerySet
from django.http import HttpResponse

from markets.ancillary.queries.readers import READERS
from markets.ancillary.rules.services import Service
from mms.core import api, web
from mms.core.actors import OPERATORS, Role
from settlement.billing.api import invoices as billing
from settlement.billing.rules.invoices import Side
from settlement.services import pdf
from settlement.services.models import Adjustment, NoticeLine, PaymentNotice, ServiceInvoice, ServiceRun
from settlement.services.operations import runs
from settlement.services.operations.invoices import return_invoice, send_invoice
from settlement.services.operations.payments import record_payment
from settlement.services.queries import invoices, notices
from settlement.services.rules.invoices import InvoiceKind, InvoiceStatus
from settlement.statements.rules.items import RunKind

_SYSTEM_OPERATOR = (Role.SYSTEM_OPERATOR,)


class ServiceRunShape(api.Shape):
    month = api.Month()
    number = api.Whole()
    kind = api.Choice(RunKind)
    published_at = api.Instant()
    reason = api.Wording()


class RecalculationShape(api.Shape):
    month = api.Month()
    reason = api.Text()


class RecalculatedShape(api.Shape):
    run = ServiceRunShape(allow_null=True, help_text="Null if nothing changed.")


class PaymentNoticeShape(api.Shape):
    id = api.Whole()
    participant = api.Text(source="participant.code")
    month = api.Month(source="run.month")
    run = api.Whole(source="run.number")
    kind = api.Choice(RunKind, source="run.kind")
    published_at = api.Instant(source="run.published_at")
    payments = api.Lira(source="receivable_kurus", help_text="Before tax.")
    payments_vat = api.Lira(source="receivable.vat_kurus")
    fees = api.Lira(source="payable_kurus", help_text="Before tax.")
    fees_vat = api.Lira(source="payable.vat_kurus")


class NoticeLineShape(api.Shape):
    id = api.Whole()
    service = api.Choice(Service)
    item = api.Text()
    title = api.Wording()
    unit = api.Text(source="unit.code", allow_null=True)
    amount = api.Lira(source="amount_kurus", help_text="Positive when the provider receives it.")
    carries = api.Whole(source="carries_id", allow_null=True, help_text="The notice of a correction.")


class NoticeAdjustmentShape(api.Shape):
    service = api.Choice(Service)
    side = api.Choice(Side)
    before = api.Lira(source="before_kurus")
    after = api.Lira(source="after_kurus")


class NoticeWorkingShape(api.Shape):
    day = api.Day(allow_null=True)
    hour = api.Whole(allow_null=True)
    formula = api.Text()
    inputs = api.Wording()
    article = api.Text()
    amount = api.Lira(source="amount_kurus")


class ProviderInvoiceShape(api.Shape):
    own_number = api.Text()
    before_tax = api.Lira(source="before_tax_kurus")
    vat = api.Lira(source="vat_kurus")


class ServiceInvoiceShape(ProviderInvoiceShape):
    id = api.Whole()
    number = api.Text()
    kind = api.Choice(InvoiceKind)
    side = api.Choice(Side, help_text="As the provider sees it.")
    participant = api.Text(source="notice.participant.code")
    month = api.Month(source="notice.run.month")
    notice = api.Whole(source="notice_id")
    outstanding = api.Lira(source="outstanding_kurus")
    notified_at = api.Instant()
    due_at = api.Instant(source="item.due_at", allow_null=True)
    status = api.Choice(InvoiceStatus)
    return_reason = api.Wording()
    formula = api.Wording(help_text="Of interest.")


class ServicePaymentShape(api.Shape):
    amount = api.Lira(source="amount_kurus")
    received_at = api.Instant()
    bank_reference = api.Text()


class Runs(api.Endpoint):
    roles = OPERATORS

    @api.handles(returns=ServiceRunShape, paged=True)
    def get(self) -> QuerySet[ServiceRun]:
        """List the runs of ancillary service charges, newest first."""
        return notices.runs(actor=self.actor)

    @api.handles(body=RecalculationShape, returns=RecalculatedShape)
    def post(self, month: date, reason: str) -> dict[str, ServiceRun | None]:
        """Calculate a month again. After its final notices, this is a correction."""
        return {"run": runs.recalculate(actor=self.actor, month=month, reason=reason)}


class Notices(api.Endpoint):
    roles = READERS

    @api.handles(returns=PaymentNoticeShape, paged=True)
    def get(self) -> QuerySet[PaymentNotice]:
        """List payment notices, newest first."""
        return notices.notices(actor=self.actor)


class Lines(api.Endpoint):
    roles = READERS

    @api.handles(returns=NoticeLineShape, many=True)
    def get(self, notice_id: int) -> QuerySet[NoticeLine]:
        """List a notice's amounts by service, item and unit."""
        return notices.lines(notices.notice(actor=self.actor, notice_id=notice_id))


class Workings(api.Endpoint):
    roles = READERS

    @api.handles(returns=NoticeWorkingShape, many=True)
    def get(self, notice_id: int, line_id: int) -> list[notices.Working]:
        """Explain a line: each charge with its formula and inputs."""
        return notices.workings(notices.line(actor=self.actor, notice_id=notice_id, line_id=line_id))


class Adjustments(api.Endpoint):
    roles = READERS

    @api.handles(returns=NoticeAdjustmentShape, many=True)
    def get(self, notice_id: int) -> QuerySet[Adjustment]:
        """List what a correction changed."""
        return notices.notice(actor=self.actor, notice_id=notice_id).adjustments.all()


class ProviderInvoice(api.Endpoint):
    roles = invoices.PARTIES

    @api.handles(body=ProviderInvoiceShape, returns=ServiceInvoiceShape, status=201)
    def post(self, notice_id: int, own_number: str, **amounts: int) -> ServiceInvoice:
        """Record the provider's invoice for a final notice. If it differs, its status is `returned`."""
        return send_invoice(actor=self.actor, notice_id=notice_id, own_number=own_number, **amounts)


class Invoices(api.Endpoint):
    roles = invoices.PARTIES

    @api.handles(returns=ServiceInvoiceShape, paged=True)
    def get(self) -> QuerySet[ServiceInvoice]:
        """List ancillary service invoices, newest first."""
        return invoices.invoices(actor=self.actor)


class InvoicePdf(api.Endpoint):
    roles = invoices.PARTIES

    @api.handles(file="application/pdf")
    def get(self, number: str) -> HttpResponse:
        """Download an ancillary service invoice."""
        return web.download(pdf.render(invoices.invoice(actor=self.actor, number=number)), f"{number}.pdf")


class Return(api.Endpoint):
    roles = _SYSTEM_OPERATOR

    @api.handles(body=billing.InvoiceReasonShape, returns=ServiceInvoiceShape)
    def post(self, number: str, reason: str) -> ServiceInvoice:
        """Return a provider's invoice."""
        return return_invoice(actor=self.actor, number=number, reason=reason)


class Payments(api.Endpoint):
    roles = _SYSTEM_OPERATOR

    @api.handles(body=ServicePaymentShape, returns=ServiceInvoiceShape)
    def post(self, number: str, amount_kurus: int, received_at: datetime, bank_reference: str) -> ServiceInvoice:
        """Record a payment of an invoice, made or received."""
        return record_payment(
            actor=self.actor,
            number=number,
            amount_kurus=amount_kurus,
            received_at=received_at,
            bank_reference=bank_reference,
        )


class Postings(billing.Postings):
    roles = _SYSTEM_OPERATOR


class TrialBalance(billing.TrialBalance):
    roles = _SYSTEM_OPERATOR
