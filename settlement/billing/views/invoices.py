"""Issued invoices, as the participant and the market operator see them."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse

from mms.core import clock, objections, text, web
from mms.core.actors import Role
from mms.core.models import Objection
from mms.core.quantities import Figure, lira
from mms.core.text import Message, msg
from mms.core.web import Column, fields
from settlement.billing import operations, pdf, queries
from settlement.billing.models import Invoice
from settlement.billing.objections import KIND
from settlement.billing.rules.invoices import Amounts, Side
from settlement.billing.views import creditors

_READERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)


def address(invoice: Invoice) -> str:
    return web.url("billing:invoice", invoice.number)


def amount_tiles(amounts: Amounts) -> web.Tiles:
    """What is left to pay each way, and under it the total and the advances that it comes from."""

    def tile(label: Message, side: Side) -> web.Tile:
        totals = amounts.of(side)
        total, advances = lira(totals.total_kurus), lira(totals.advances_kurus)
        note = msg("{total} with VAT, less advances of {advances}", total=total, advances=advances)
        if amounts.due_kurus[side] != totals.remaining_kurus:
            note = msg("Advances beyond a side's total are paid back.")
        elif not totals.advances_kurus:
            note = msg("With VAT; there were no advances.")
        return web.Tile(label, lira(amounts.due_kurus[side]), note=note)

    left_kurus = amounts.net_due_kurus
    net = msg("Net, owed to the participant") if left_kurus > 0 else msg("Net, owed by the participant")
    return web.Tiles(
        tile(msg("To pay, after advances"), Side.PAYABLE),
        tile(msg("To receive, after advances"), Side.RECEIVABLE),
        web.Tile(net, lira(abs(left_kurus)), note=msg("For information: each side is paid separately.")),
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
                Column("net_kurus", msg("Net"), "lira", total=True),
                Column("month", msg("Month"), "month"),
                Column(_status, msg("Status")),
                Column("payable_total_kurus", msg("Payable"), "lira", total=True),
                Column("receivable_total_kurus", msg("Receivable"), "lira", total=True),
                Column("payment_due_on", msg("Pay by")),
            ],
            empty=msg("No invoices yet. A month is invoiced in the middle of the next."),
        )


class InvoicePage(web.Page):
    roles = _READERS
    title = msg("Invoice")

    def blocks(self) -> web.Blocks:
        invoice = queries.invoice(actor=self.actor, number=self.kwargs["number"])
        self.title = (
            msg("Cancellation {number}", number=invoice.number)
            if invoice.cancels
            else msg("Invoice {number}", number=invoice.number)
        )
        self.subtitle = f"{invoice.recipient_name} · {text.month(invoice.month)}"
        if cancellation := invoice.cancelled_by:
            yield web.Note(msg("This invoice is cancelled: {reason}", reason=cancellation.reason), tone="bad")
        links = [web.Link(msg("Download PDF"), web.url("billing:pdf", invoice.number))]
        if statement_id := queries.statement_id(invoice):
            links.append(web.Link(msg("Open its statement"), web.url("statements:statement", statement_id)))
        yield web.Buttons(*links)
        amounts = invoice.amounts
        if not invoice.cancels:
            yield amount_tiles(amounts)
        yield from (_side(amounts, side) for side in Side)
        if amounts.payable.advances_kurus or amounts.receivable.advances_kurus:
            note = msg(
                "The daily advances covered the month's day-ahead and intraday trades and the difference amount, "
                "without VAT. Each is deducted on the side on which its item stands."
            )
            yield web.Note(note, tone="muted")
        if items := list(queries.invoice_items(invoice)):
            payments = [
                Column("reference", msg("Payment reference")),
                Column("outstanding_kurus", msg("Outstanding"), "lira"),
                Column("side", msg("Side"), choices=Side),
                Column("amount_kurus", msg("Amount"), "lira"),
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


def _side(amounts: Amounts, side: Side) -> web.Block | None:
    totals, lines = amounts.of(side), [line for line in amounts.lines if line.side is side]
    if not (lines or totals.advances_kurus):
        return None
    columns = [
        Column("item.label", msg("Item")),
        Column("volume_wh", msg("Volume"), "energy"),
        Column("amount_kurus", msg("Before tax"), "lira"),
    ]
    sums = [
        (msg("Before tax"), totals.before_tax_kurus),
        (msg("VAT (KDV), {percent}%", percent=Figure(amounts.vat_percent)), totals.vat_kurus),
        (msg("Total with VAT"), totals.total_kurus),
    ]
    if totals.advances_kurus:
        sums += [(msg("Less advances"), -totals.advances_kurus), (msg("Remaining"), totals.remaining_kurus)]
    title = msg("Payable total") if side is Side.PAYABLE else msg("Receivable total")
    return web.Row(
        web.Table(side.label, lines, columns, empty=msg("Nothing this month."), name=side.value),
        web.Facts(title, [(label, lira(kurus)) for label, kurus in sums]),
    )


def _facts(invoice: Invoice) -> Iterator[tuple[Message, object]]:
    yield msg("Status"), _status(invoice)
    yield msg("Issued at"), invoice.issued_at
    if invoice.payment_due_on:
        yield msg("The participant pays by"), invoice.payment_due_on
    if invoice.issuer and invoice.issuer.iban:
        yield msg("Pay to IBAN"), invoice.issuer.iban
    if invoice.cancels:
        yield msg("Cancels"), web.Link(invoice.cancels.number, address(invoice.cancels))
        yield msg("Reason"), invoice.reason
    if cancellation := invoice.cancelled_by:
        yield msg("Cancelled by"), web.Link(cancellation.number, address(cancellation))
