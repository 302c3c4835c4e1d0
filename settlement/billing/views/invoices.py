"""Issued invoices, as the participant and the market operator see them."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse

from mms.core import clock, objections, web
from mms.core.actors import Role
from mms.core.models import Objection
from mms.core.quantities import lira, number
from mms.core.text import Message, msg
from mms.core.web import Column, fields
from settlement.billing import operations, pdf, queries
from settlement.billing.models import Invoice
from settlement.billing.objections import KIND
from settlement.billing.rules.invoices import Amounts, DocumentKind, Side
from settlement.billing.views import creditors

_READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


def address(invoice: Invoice) -> str:
    return web.url("billing:invoice", invoice.number)


def amount_tiles(amounts: Amounts) -> web.Tiles:
    left_kurus = amounts.receivable.remaining_kurus - amounts.payable.remaining_kurus
    net = msg("Net, owed to the participant") if left_kurus > 0 else msg("Net, owed by the participant")
    return web.Tiles(
        web.Tile(msg("Payable, with VAT"), lira(amounts.payable.total_kurus)),
        web.Tile(msg("Receivable, with VAT"), lira(amounts.receivable.total_kurus)),
        web.Tile(msg("Advances deducted, net"), lira(abs(amounts.net_kurus - left_kurus))),
        web.Tile(net, lira(abs(left_kurus))),
    )


def _status(invoice: Invoice) -> web.Badge:
    if invoice.cancels:
        return web.Badge(msg("Cancellation"), "muted")
    return web.Badge(msg("Issued"), "good") if invoice.is_in_force else web.Badge(msg("Cancelled"), "bad")


class Invoices(web.Page):
    roles = _READERS
    title = msg("Invoices")

    def blocks(self) -> web.Blocks:
        self.subtitle = msg(
            "Amounts include VAT, before advances are deducted. A positive net is owed to the participant."
        )
        yield creditors.tabs()
        owner = Column("participant.code", msg("Participant"), search=True)
        yield web.Table(
            msg("Invoices and cancellations"),
            queries.invoices(actor=self.actor),
            [
                Column("number", msg("Number"), search=True, link=address),
                *([owner] if self.actor.role is Role.MARKET_OPERATOR else []),
                Column("month", msg("Month"), "month"),
                Column(_status, msg("Status")),
                Column("payable_total_kurus", msg("Payable"), "lira", total=True),
                Column("receivable_total_kurus", msg("Receivable"), "lira", total=True),
                Column("net_kurus", msg("Net"), "lira", total=True),
                Column("payment_due_on", msg("Pay by")),
            ],
            empty=msg("No invoices yet. A month is invoiced in the middle of the next."),
        )


class InvoicePage(web.Page):
    roles = _READERS
    title = msg("Invoice")

    def blocks(self) -> web.Blocks:
        invoice = queries.invoice(actor=self.actor, number=self.kwargs["number"])
        self.title = msg("{kind} {number}", kind=DocumentKind(invoice.kind).label, number=invoice.number)
        self.subtitle = f"{invoice.recipient_name} · {invoice.month:%Y-%m}"
        if cancellation := invoice.cancelled_by:
            yield web.Note(msg("This invoice is cancelled: {reason}", reason=cancellation.reason), tone="bad")
        yield web.Buttons(
            web.Link(msg("Download PDF"), web.url("billing:pdf", invoice.number)),
            web.Link(msg("Open its statement"), web.url("statements:statement", queries.statement_id(invoice))),
        )
        if not invoice.cancels:
            yield amount_tiles(invoice.amounts)
        yield from (_side(invoice.amounts, side) for side in Side)
        if items := list(queries.invoice_items(invoice)):
            payments = [
                Column("reference", msg("Payment reference")),
                Column("side", msg("Side"), choices=Side),
                Column("amount_kurus", msg("Amount"), "lira"),
                Column("outstanding_kurus", msg("Outstanding"), "lira"),
                Column(lambda row: row.due_at or msg("After the participant's invoice"), msg("Due")),
            ]
            yield web.Table(msg("Payments"), items, payments, name="payments")
        yield from creditors.blocks_of(self.actor, invoice)
        yield web.Row(web.Facts(msg("Document"), list(_facts(invoice))), self._remedy(invoice))
        filed = objections.visible_to(actor=self.actor).filter(kind=KIND, subject_id=invoice.pk)
        if filed.exists():
            columns = [
                Column("filed_at", msg("Filed"), link=lambda row: web.url("core:objection", row.pk)),
                Column("grounds", msg("Grounds")),
                Column("status", msg("Status"), choices=Objection.Status, tones={"open": "warn"}),
            ]
            yield web.Table(msg("Objections"), filed, columns)

    def _remedy(self, invoice: Invoice) -> web.Block | None:
        if not invoice.is_in_force:
            return None
        if self.actor.role is Role.MARKET_OPERATOR:
            effect = msg("A new document cancels it, and its draft goes on hold until you release the replacement.")
            return web.Form(
                msg("Cancel this invoice"),
                {"reason": fields.Text(msg("Reason"), lines=3, help=effect)},
                submit=partial(operations.cancel, actor=self.actor, number=invoice.number),
                button=msg("Cancel the invoice"),
                done=msg("The invoice is cancelled."),
                then=web.url("billing:draft", invoice.month, invoice.participant.code),
            )
        if clock.today() > (last_day := queries.last_objection_day(invoice)):
            return web.Note(msg("Objections closed on {day} (DUY 133(1)).", day=last_day), tone="muted")
        period = msg("Open until {day}. An objection does not suspend payment (DUY 133).", day=last_day)
        return web.Form(
            msg("Object to this invoice"),
            {"grounds": fields.Text(msg("Grounds"), lines=3, help=period)},
            submit=partial(objections.file, actor=self.actor, kind=KIND, subject_id=invoice.pk),
            button=msg("Object"),
            done=msg("Your objection is filed."),
        )


class InvoicePdf(web.Page):
    roles = _READERS
    title = msg("Invoice")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        invoice = queries.invoice(actor=self.actor, number=self.kwargs["number"])
        return web.download(pdf.render(invoice), pdf.file_name(invoice))


def _side(amounts: Amounts, side: Side) -> web.Table:
    totals = amounts.payable if side is Side.PAYABLE else amounts.receivable
    rows: list[dict[str, object]] = [
        {"item": line.item.label, "wh": line.volume_wh, "kurus": line.amount_kurus}
        for line in amounts.lines
        if line.side is side
    ]
    if rows:
        base, percent = lira(totals.before_tax_kurus), number(amounts.vat_percent)
        vat = msg("VAT (KDV), {percent}% of {base}", percent=percent, base=base)
        rows.append({"item": vat, "wh": None, "kurus": totals.vat_kurus})
    if totals.advances_kurus:
        rows.append({"item": msg("Less advances"), "wh": None, "kurus": -totals.advances_kurus})
    columns = [
        Column("item", msg("Item")),
        Column("wh", msg("Volume"), "energy"),
        Column("kurus", msg("Amount"), "lira", total=True),
    ]
    return web.Table(side.label, rows, columns, empty=msg("Nothing this month."), name=side.value)


def _facts(invoice: Invoice) -> Iterator[tuple[Message, object]]:
    yield msg("Status"), _status(invoice)
    yield msg("Issued"), invoice.issued_at
    if invoice.payment_due_on:
        yield msg("The participant pays by"), invoice.payment_due_on
    if invoice.issuer and invoice.issuer.iban:
        yield msg("Pay to IBAN"), invoice.issuer.iban
    if invoice.cancels:
        yield msg("Cancels"), web.Link(invoice.cancels.number, address(invoice.cancels))
        yield msg("Reason"), invoice.reason
    if cancellation := invoice.cancelled_by:
        yield msg("Cancelled by"), web.Link(cancellation.number, address(cancellation))
