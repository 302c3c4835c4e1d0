"""Creditors' invoices over REST."""

from django.db.models import QuerySet

from mms.core import api
from mms.core.actors import Role
from settlement.billing import operations, queries
from settlement.billing.api.invoices import InvoiceReasonShape
from settlement.billing.models import CreditorInvoice


class NewCreditorInvoiceShape(api.Shape):
    number = api.Text(help_text="The participant's own number.")
    before_tax = api.Lira(source="before_tax_kurus")
    vat = api.Lira(source="vat_kurus")


class CreditorInvoiceShape(NewCreditorInvoiceShape):
    invoice = api.Text(source="invoice.number")
    participant = api.Text(source="invoice.participant.code")
    received_at = api.Instant()
    payout_due_on = api.Day(allow_null=True)
    returned_at = api.Instant(allow_null=True)
    return_reason = api.Text(source="why_returned", allow_blank=True)


class CreditorInvoices(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(returns=CreditorInvoiceShape, paged=True)
    def get(self) -> QuerySet[CreditorInvoice]:
        """List participants' invoices to the market operator, newest first."""
        return queries.creditor_invoices(actor=self.actor)


class CreditorInvoiceRecord(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(body=NewCreditorInvoiceShape, returns=CreditorInvoiceShape, status=201)
    def post(self, invoice: str, number: str, before_tax_kurus: int, vat_kurus: int) -> CreditorInvoice:
        """Record the participant's invoice for the receivable side. One that differs is returned at once."""
        return operations.record_creditor_invoice(
            actor=self.actor, invoice=invoice, number=number, before_tax_kurus=before_tax_kurus, vat_kurus=vat_kurus
        )


class CreditorInvoiceReturn(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=InvoiceReasonShape, returns=CreditorInvoiceShape)
    def post(self, invoice: str, reason: str) -> CreditorInvoice:
        """Return the participant's invoice for correction."""
        return operations.return_creditor_invoice(actor=self.actor, invoice=invoice, reason=reason)
