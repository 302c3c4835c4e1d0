"""Reads of issued invoices. A participant sees its own, and the market operator all."""

from datetime import date

from django.db.models import F, QuerySet

from mms.core import rulebook
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from settlement.billing.models import CreditorInvoice, Invoice, Issuer, OpenItem
from settlement.billing.rules import invoices as invoice_rules
from settlement.billing.rules.invoices import DocumentKind
from settlement.statements.models import Statement


def current_issuer() -> Issuer | None:
    return Issuer.objects.order_by("id").last()


def invoices(*, actor: Actor, month: date | None = None) -> QuerySet[Invoice]:
    """Invoices and cancellations, newest first, with each side's total and the net for sorting."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    found = all_documents().annotate(
        payable_total_kurus=F("payable_kurus") + F("payable_vat_kurus"),
        receivable_total_kurus=F("receivable_kurus") + F("receivable_vat_kurus"),
        net_kurus=F("receivable_total_kurus") - F("payable_total_kurus"),
    )
    if actor.role is Role.PARTICIPANT:
        found = found.filter(participant_id=actor.require_participant())
    return (found.filter(month=month) if month else found).order_by("-id")


def invoice(*, actor: Actor, number: str) -> Invoice:
    visible = invoices(actor=actor)
    if number.isalnum() and (found := visible.filter(number=number).first()):
        return found
    raise not_found(msg("There is no invoice {number}.", number=number))


def invoice_items(invoice: Invoice) -> QuerySet[OpenItem]:
    return OpenItem.objects.filter(document=invoice.number).order_by("id")


def creditor_invoices(*, actor: Actor) -> QuerySet[CreditorInvoice]:
    visible = invoices(actor=actor).values("pk")
    return CreditorInvoice.objects.filter(invoice__in=visible).select_related("invoice__participant").order_by("-id")


def awaiting_creditor(*, actor: Actor) -> QuerySet[Invoice]:
    """Invoices in force whose receivable side the participant has yet to invoice."""
    answered = CreditorInvoice.objects.filter(returned_at=None).values("invoice_id")
    owed = invoices(actor=actor).filter(kind=DocumentKind.INVOICE, cancellation=None, receivable_kurus__gt=0)
    return owed.exclude(pk__in=answered)


def statement_id(invoice: Invoice) -> int | None:
    """The final statement that the invoice was drawn from. One that only gives advances back has none."""
    drawn_from = Statement.objects.filter(run_id=invoice.run_id, participant_id=invoice.participant_id)
    return drawn_from.values_list("pk", flat=True).first()


def last_objection_day(invoice: Invoice) -> date:
    rules = rulebook.on(invoice_rules.rules_day(invoice.month))
    return invoice_rules.last_objection_day(issued_on=invoice.issued_on, rules=rules)


def all_documents() -> QuerySet[Invoice]:
    """With all that a page or a PDF shows of them. Not scoped."""
    related = ("participant", "issuer", "run", "cancels", "cancellation")
    return Invoice.objects.select_related(*related).prefetch_related("lines")
