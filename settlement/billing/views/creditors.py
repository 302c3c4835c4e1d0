"""Creditors' invoices: the list, and their part of an invoice's page."""

from functools import partial

from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg
from mms.core.web import Column, fields
from settlement.billing import operations, queries
from settlement.billing.models import CreditorInvoice, Invoice


def tabs() -> web.Tabs:
    return web.Tabs(
        web.Link(msg("Invoices"), web.url("billing:invoices")),
        web.Link(msg("Creditors' invoices"), web.url("billing:creditor-invoices")),
    )


def _status(row: CreditorInvoice) -> web.Badge:
    return web.Badge(msg("Returned"), "bad") if row.returned_at else web.Badge(msg("Accepted"), "good")


def _columns() -> list[Column]:
    return [
        Column("number", msg("Number"), link=lambda row: web.url("billing:invoice", row.invoice.number)),
        Column(_status, msg("Status")),
        Column("received_at", msg("Received at")),
        Column("before_tax_kurus", msg("Before tax"), "lira"),
        Column("vat_kurus", msg("VAT"), "lira"),
        Column("payout_due_on", msg("To be paid by")),
        Column("why_returned", msg("Reason")),
    ]


class CreditorInvoices(web.Page):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
    title = msg("Creditors' invoices")

    def blocks(self) -> web.Blocks:
        self.subtitle = msg("The market operator pays a month's receivables against the participant's own invoice.")
        yield tabs()
        awaited = [
            Column("number", msg("Number"), link=lambda row: web.url("billing:invoice", row.number)),
            Column("participant.code", msg("Participant"), search=True),
            Column("month", msg("Month"), "month"),
            Column("receivable_kurus", msg("Before tax"), "lira", total=True),
            Column("receivable_vat_kurus", msg("VAT"), "lira", total=True),
        ]
        waiting = queries.awaiting_creditor(actor=self.actor)
        yield web.Table(msg("Awaited"), waiting, awaited, empty=msg("None is awaited."), name="awaited")
        columns = [Column("invoice.participant.code", msg("Participant"), search=True), *_columns()]
        received = queries.creditor_invoices(actor=self.actor)
        yield web.Table(msg("Received"), received, columns, empty=msg("None is received yet."), name="received")


def blocks_of(actor: Actor, invoice: Invoice) -> web.Blocks:
    sent = list(queries.creditor_invoices(actor=actor).filter(invoice=invoice))
    if sent:
        yield web.Table(msg("The participant's invoices for the receivable side"), sent, _columns(), name="creditor")
    if not invoice.is_in_force or not invoice.receivable_kurus:
        return
    if all(row.returned_at for row in sent):
        advice = msg("Invoice the whole receivable side, without deducting advances (DUY 132/C(4)).")
        yield web.Form(
            msg("The participant's invoice for the receivable side"),
            {
                "number": fields.Text(msg("Invoice number"), help=advice),
                "before_tax_kurus": fields.Lira(msg("Before tax")),
                "vat_kurus": fields.Lira(msg("VAT")),
            },
            submit=partial(operations.record_creditor_invoice, actor=actor, invoice=invoice.number),
            button=msg("Record the invoice"),
            done=msg("The invoice is recorded and checked against the statement. Its status is on this page."),
        )
    elif actor.role is Role.MARKET_OPERATOR:
        yield web.Form(
            msg("Return the participant's invoice"),
            {"reason": fields.Text(msg("Why it is returned"), lines=2)},
            submit=partial(operations.return_creditor_invoice, actor=actor, invoice=invoice.number),
            button=msg("Return it"),
            done=msg("The invoice is returned."),
            folded=True,
        )
