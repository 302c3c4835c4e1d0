"""Ancillary service invoices, their payment, and the system operator's books."""

from functools import partial

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from mms.core import clock, text, web
from mms.core.actors import Actor, Duty, Role
from mms.core.quantities import lira
from mms.core.text import Message, in_my_language, msg
from mms.core.web import Column, fields
from mms.core.web.display import Tone
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Means
from settlement.billing.views import ledger
from settlement.services import pdf
from settlement.services.models import ServiceInvoice
from settlement.services.operations.invoices import return_invoice
from settlement.services.operations.payments import record_payment
from settlement.services.queries import invoices as queries
from settlement.services.rules import deadlines
from settlement.services.rules.invoices import InvoiceKind, InvoiceStatus

_TONES: dict[str, Tone] = {"open": "info", "overdue": "bad", "paid": "good", "returned": "warn"}


def tabs(actor: Actor) -> web.Block | None:
    if actor.role not in queries.PARTIES:
        return None
    links = [
        web.Link(msg("Notices"), web.url("services:notices")),
        web.Link(msg("Invoices"), web.url("services:invoices")),
    ]
    if actor.role is Role.SYSTEM_OPERATOR:
        links.append(web.Link(msg("Ledger"), web.url("services:ledger")))
    return web.Tabs(*links)


def invoice_table(rows: QuerySet[ServiceInvoice]) -> web.Block:
    return web.Table(
        msg("Invoices"),
        queries.with_status(rows),
        [
            Column("number", msg("Number"), search=True, link=lambda row: web.url("services:invoice", row.number)),
            Column("outstanding_kurus", msg("Outstanding"), "lira", field="item.outstanding_kurus"),
            Column("state", msg("Status"), choices=InvoiceStatus, tones=_TONES),
            Column("notice.participant.code", msg("Provider"), search=True),
            Column("notice.run.month", msg("Month"), "month"),
            Column("kind", msg("Kind"), choices=InvoiceKind),
            Column("total", msg("Total"), "lira"),
            Column(lambda row: None if row.returned_at else row.item.due_at, msg("Due"), field="item.due_at"),
        ],
        empty=msg("No invoices yet. They follow a month's final payment notices."),
    )


class Invoices(web.Page):
    roles = queries.PARTIES
    title = msg("Ancillary service invoices")

    def blocks(self) -> web.Blocks:
        yield tabs(self.actor)
        yield invoice_table(queries.invoices(actor=self.actor))


class Invoice(web.Page):
    roles = queries.PARTIES
    title = msg("Ancillary service invoice")

    def blocks(self) -> web.Blocks:
        invoice = queries.invoice(actor=self.actor, number=self.kwargs["number"])
        self.subtitle = f"{invoice.number} · {InvoiceKind(invoice.kind).label}"
        if invoice.returned_at:
            yield web.Note(msg("Returned: {reason}", reason=in_my_language(invoice.return_reason)), tone="warn")
        yield _facts(invoice)
        if found := queries.accrued_interest(invoice):
            yield web.Note(msg("Default interest (ASR 62(5)): {formula}", formula=found.formula), tone="warn")
        in_time = clock.today() <= queries.last_challenge_day(invoice)
        links = [web.Link(msg("Download PDF"), web.url("services:invoice-pdf", invoice.number))]
        if in_time and Duty.FINANCE in self.actor.duties:
            links.append(web.Link(msg("Object"), web.url("core:object", deadlines.INVOICE_OBJECTION, invoice.pk)))
        yield web.Buttons(*links)
        if invoice.item:
            yield web.Table(
                msg("Payments"),
                invoice.item.settlements.order_by("at", "id"),
                [
                    Column("at", msg("Time")),
                    Column("means", msg("Means"), choices=Means),
                    Column("source", msg("Reference")),
                    Column("amount_kurus", msg("Amount"), "lira", total=True),
                ],
                empty=msg("Nothing is paid yet."),
            )
        if self.actor.role is not Role.SYSTEM_OPERATOR or not invoice.outstanding_kurus:
            return
        yield web.Form(
            msg("Record a payment"),
            {
                "amount_kurus": fields.Lira(msg("Amount"), initial=invoice.outstanding_kurus),
                "received_at": fields.Instant(msg("Paid at"), initial=clock.now()),
                "bank_reference": fields.Text(msg("Bank reference")),
            },
            submit=partial(record_payment, actor=self.actor, number=invoice.number),
            button=msg("Record payment"),
            done=msg("Recorded."),
        )
        if in_time and invoice.kind == InvoiceKind.SERVICES:
            yield web.Form(
                msg("Return this invoice"),
                {"reason": fields.Text(msg("Reason"))},
                submit=partial(return_invoice, actor=self.actor, number=invoice.number),
                button=msg("Return"),
                done=msg("Returned."),
                folded=True,
            )


class InvoicePdf(web.Page):
    roles = queries.PARTIES
    title = msg("Ancillary service invoice")

    def get(self, request: HttpRequest, *args: object, **kwargs: object) -> HttpResponse:
        invoice = queries.invoice(actor=self.actor, number=self.kwargs["number"])
        return web.download(pdf.render(invoice), f"{invoice.number}.pdf")


class Ledger(ledger.Ledger):
    roles = (Role.SYSTEM_OPERATOR,)
    title = msg("Ancillary services ledger")

    def blocks(self) -> web.Blocks:
        yield tabs(self.actor)
        yield from super().blocks()


def _facts(invoice: ServiceInvoice) -> web.Block:
    notice = web.Link(text.month(invoice.notice.run.month), web.url("services:notice", invoice.notice_id))
    about = [
        (msg("Provider"), invoice.provider_name),
        (msg("Paid by"), msg("Provider") if invoice.side == Side.PAYABLE else msg("System operator")),
        (msg("Payment notice"), notice),
        (msg("Notified"), invoice.notified_at),
        (msg("Status"), web.Badge(invoice.status.label, _TONES[invoice.status])),
    ]
    if invoice.own_number:
        about.append((msg("Provider's number"), invoice.own_number))
    if late := invoice.interest_on:
        about.append((msg("Paid late"), web.Link(late.number, web.url("services:invoice", late.number))))
        about.append((msg("Formula"), in_my_language(invoice.formula)))
    amounts: list[tuple[Message, object]] = [
        (msg("Before tax"), lira(invoice.before_tax_kurus)),
        (msg("VAT"), lira(invoice.vat_kurus)),
        (msg("Total"), lira(invoice.total_kurus)),
        (msg("Outstanding"), lira(invoice.outstanding_kurus)),
    ]
    if invoice.item and not invoice.returned_at:
        amounts.append((msg("Due"), invoice.item.due_at))
    return web.Row(web.Facts(msg("Invoice"), about), web.Facts(msg("Amounts"), amounts))
