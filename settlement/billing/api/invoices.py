"""Invoices, drafts and the ledger over REST."""

from datetime import date

from django.db.models import QuerySet
from django.http import HttpResponse

from mms.core import api, web
from mms.core.actors import Role
from mms.core.errors import not_found
from mms.core.text import msg
from settlement.billing import operations, pdf, queries
from settlement.billing.models import Invoice, Issuer, Posting
from settlement.billing.queries import Balance, DraftStatus, Review
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import DocumentKind, Side
from settlement.statements.rules.items import Item

_READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
_OPERATOR = (Role.MARKET_OPERATOR,)


class InvoiceLineShape(api.Shape):
    item = api.Choice(Item)
    side = api.Choice(Side)
    amount = api.Lira(source="amount_kurus", help_text="Before tax.")
    volume = api.Energy(source="volume_wh", allow_null=True)


class InvoiceTotalsShape(api.Shape):
    before_tax = api.Lira(source="before_tax_kurus")
    vat = api.Lira(source="vat_kurus")
    total = api.Lira(source="total_kurus")
    advances = api.Lira(source="advances_kurus")
    remaining = api.Lira(source="remaining_kurus", help_text="The total less the advances.")


class InvoiceAmountsShape(api.Shape):
    lines = InvoiceLineShape(many=True)
    vat_percent = api.Text()
    payable = InvoiceTotalsShape()
    receivable = InvoiceTotalsShape()
    net = api.Lira(source="net_kurus", help_text="With VAT; positive when owed to the participant.")


class InvoiceShape(api.Shape):
    id = api.Whole(help_text="The subject of an objection of the kind `invoice`.")
    number = api.Text()
    kind = api.Choice(DocumentKind)
    participant = api.Text(source="participant.code")
    month = api.Month()
    issued_at = api.Instant()
    payment_due_on = api.Day(allow_null=True)
    payout_due_on = api.Day(allow_null=True, help_text="If the participant's own invoice arrives on the day of issue.")
    cancels = api.Text(allow_null=True)
    cancelled_by = api.Text(allow_null=True)
    reason = api.Text(allow_blank=True)
    amounts = InvoiceAmountsShape()


class DraftShape(api.Shape):
    participant = api.Text(source="draft.participant.code")
    month = api.Month(source="draft.month")
    status = api.Choice(DraftStatus, source="draft.status")
    hold_reason = api.Text(source="draft.hold.reason", allow_null=True)
    invoice = api.Text(source="draft.invoice", allow_null=True)
    amounts = InvoiceAmountsShape(source="draft.amounts")
    previous_month = InvoiceAmountsShape(source="previous", allow_null=True)


class InvoiceQuery(api.Shape):
    month = api.Month(required=False)


class InvoiceReasonShape(api.Shape):
    reason = api.Text()


class IssuerShape(api.Shape):
    name = api.Text()
    address = api.Text(required=False, allow_blank=True)
    tax_office = api.Text(required=False, allow_blank=True)
    tax_number = api.Text(required=False, allow_blank=True)
    iban = api.Text(required=False, allow_blank=True)


class PostingShape(api.Shape):
    at = api.Instant(source="transaction.at")
    document = api.Text(source="transaction.reference")
    account = api.Choice(Account)
    participant = api.Text(allow_null=True)
    amount = api.Lira(source="amount_kurus", help_text="A debit is positive, a credit negative.")


class AccountBalanceShape(api.Shape):
    account = api.Choice(Account)
    debit = api.Lira(source="debit_kurus")
    credit = api.Lira(source="credit_kurus")
    balance = api.Lira(source="balance_kurus")


class Invoices(api.Endpoint):
    roles = _READERS

    @api.handles(query=InvoiceQuery, returns=InvoiceShape, paged=True)
    def get(self, month: date | None = None) -> QuerySet[Invoice]:
        """List invoices and cancellations, newest first."""
        return queries.invoices(actor=self.actor, month=month)


class OneInvoice(api.Endpoint):
    roles = _READERS

    @api.handles(returns=InvoiceShape)
    def get(self, number: str) -> Invoice:
        """Read an invoice."""
        return queries.invoice(actor=self.actor, number=number)


class InvoicePdf(api.Endpoint):
    roles = _READERS

    @api.handles(file="application/pdf")
    def get(self, number: str) -> HttpResponse:
        """Download an invoice as PDF."""
        invoice = queries.invoice(actor=self.actor, number=number)
        return web.download(pdf.render(invoice), pdf.file_name(invoice))


class Cancellation(api.Endpoint):
    roles = _OPERATOR

    @api.handles(body=InvoiceReasonShape, returns=InvoiceShape, status=201)
    def post(self, number: str, reason: str) -> Invoice:
        """Cancel an invoice by a new document, and put its draft on hold."""
        return operations.cancel(actor=self.actor, number=number, reason=reason)


class Drafts(api.Endpoint):
    roles = _OPERATOR

    @api.handles(returns=DraftShape, many=True)
    def get(self, month: date) -> list[Review]:
        """List a month's drafts beside the previous month's amounts."""
        return queries.reviews(actor=self.actor, month=month)


class DraftHold(api.Endpoint):
    roles = _OPERATOR

    @api.handles(body=InvoiceReasonShape, returns=DraftShape)
    def post(self, month: date, participant: str, reason: str) -> Review:
        """Hold a draft back."""
        operations.hold(actor=self.actor, month=month, participant=participant, reason=reason)
        return queries.review(actor=self.actor, month=month, participant=participant)


class DraftRelease(api.Endpoint):
    roles = _OPERATOR

    @api.handles(returns=DraftShape)
    def post(self, month: date, participant: str) -> Review:
        """Release a held draft. If the month's invoices are already out, it is issued now."""
        operations.release(actor=self.actor, month=month, participant=participant)
        return queries.review(actor=self.actor, month=month, participant=participant)


class InvoiceIssuer(api.Endpoint):
    roles = _OPERATOR

    @api.handles(returns=IssuerShape)
    def get(self) -> Issuer:
        """Read the market operator's details on invoices."""
        if (issuer := queries.current_issuer()) is None:
            raise not_found(msg("The invoice details have not been entered yet."))
        return issuer

    @api.handles(body=IssuerShape, returns=IssuerShape)
    def put(self, **details: str) -> Issuer:
        """Set the details that later invoices carry."""
        return operations.set_issuer(actor=self.actor, **details)


class Postings(api.Endpoint):
    roles = _OPERATOR

    @api.handles(returns=PostingShape, paged=True)
    def get(self) -> QuerySet[Posting]:
        """List the ledger's postings, newest first."""
        return queries.postings(actor=self.actor)


class TrialBalance(api.Endpoint):
    roles = _OPERATOR

    @api.handles(returns=AccountBalanceShape, many=True)
    def get(self) -> list[Balance]:
        """Read the trial balance."""
        return queries.trial_balance(actor=self.actor)
