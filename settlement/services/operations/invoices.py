"""Invoicing a final notice both ways (ASR 61, 62(3)). One lock covers all, so numbers have no gaps."""

from datetime import date

from django.db import transaction
from django.urls import reverse

from mms.core import audit, clock, locks, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.quantities import lira
from mms.core.text import in_all_languages, msg
from settlement.billing.operations import ledger, open_items
from settlement.billing.operations.reasons import checked_reason
from settlement.billing.rules import invoices as numbering
from settlement.billing.rules.invoices import Side, Totals
from settlement.billing.rules.open_items import Counterparty, ItemKind, Means
from settlement.payments.rules.transfers import LARGEST_KURUS
from settlement.services.models import PaymentNotice, ServiceInvoice
from settlement.services.queries import invoices as queries
from settlement.services.queries.notices import notice as find_notice
from settlement.services.rules import deadlines
from settlement.services.rules.invoices import InvoiceKind, postings
from settlement.statements.rules.items import RunKind

LOCK = "service-invoices"
_BOOKS = Counterparty.SYSTEM_OPERATOR
_NUMBER_LENGTH = 32


@transaction.atomic
def issue_fees(*, actor: Actor, month: date) -> list[ServiceInvoice]:
    """ASR 61(2): the system operator's invoice to each provider whose final notice has fees."""
    actor.require(Role.TIMETABLE)
    locks.hold(LOCK)
    owing = PaymentNotice.objects.filter(run__month=month, run__kind=RunKind.FINAL, payable_kurus__gt=0)
    waiting = owing.exclude(invoices__kind=InvoiceKind.FEES).select_related("run", "participant").order_by("id")
    return [
        enter(actor, ServiceInvoice(kind=InvoiceKind.FEES, side=Side.PAYABLE, notice=x), x.payable) for x in waiting
    ]


@transaction.atomic
def send_invoice(
    *, actor: Actor, notice_id: int, own_number: str, before_tax_kurus: int, vat_kurus: int
) -> ServiceInvoice:
    """ASR 61(1): record a provider's invoice. One that differs from the final notice is returned at once."""
    actor.require(*queries.PARTIES)
    if actor.role is Role.PARTICIPANT:
        actor.require_participant(Duty.FINANCE)
    locks.hold(LOCK)
    notice, own_number = find_notice(actor=actor, notice_id=notice_id), own_number.strip()
    if not queries.awaiting_invoice(actor=actor).filter(pk=notice_id).exists():
        raise refusal(msg("Only a final notice with payments that are not yet invoiced can be invoiced."), "ASR 61(1)")
    first_day, _ = deadlines.invoicing_days(notice.run.month, queries.rules_of(notice))
    if clock.today() < first_day:
        raise refusal(msg("Invoices can be sent from {day}.", day=first_day), "ASR 61(1)")
    problems = [
        Problem(msg("Give an amount from zero to {limit}.", limit=lira(LARGEST_KURUS)), place={"field": field})
        for field, kurus in (("before_tax_kurus", before_tax_kurus), ("vat_kurus", vat_kurus))
        if not 0 <= kurus <= LARGEST_KURUS
    ]
    if not (0 < len(own_number) <= _NUMBER_LENGTH and own_number.isprintable()):
        message = msg("Give plain text of at most {limit} characters.", limit=_NUMBER_LENGTH)
        problems.append(Problem(message, place={"field": "own_number"}))
    refuse_any(problems)
    invoice = ServiceInvoice(kind=InvoiceKind.SERVICES, side=Side.RECEIVABLE, notice=notice, own_number=own_number)
    given, right = Totals(before_tax_kurus, vat_kurus), notice.receivable
    if given != right:
        reason = msg(
            "The final notice says {amount} before tax and {vat} of VAT.",
            amount=lira(right.before_tax_kurus),
            vat=lira(right.vat_kurus),
        )
        invoice.returned_at, invoice.return_reason = clock.now(), in_all_languages(reason)
    return enter(actor, invoice, given)


@transaction.atomic
def return_invoice(*, actor: Actor, number: str, reason: str) -> ServiceInvoice:
    """ASR 62(3): nothing is paid for it, and the period for payment starts again with its replacement."""
    actor.require(Role.SYSTEM_OPERATOR)
    reason = checked_reason(reason)
    locks.hold(LOCK)
    invoice = queries.invoice(actor=actor, number=number)
    if invoice.kind != InvoiceKind.SERVICES or invoice.item is None or invoice.outstanding_kurus < invoice.total_kurus:
        raise refusal(msg("Only a provider's invoice that stands wholly unpaid can be returned."), "ASR 62(3)")
    if clock.today() > (last_day := queries.last_challenge_day(invoice)):
        raise refusal(msg("This invoice could be returned until {day}.", day=last_day), "ASR 62(3)")
    closing = open_items.Settling(
        item_id=invoice.item.pk, amount_kurus=invoice.total_kurus, means=Means.CANCELLATION, source=number, against=None
    )
    open_items.settle([closing])
    _post("service_return", invoice, Totals(-invoice.before_tax_kurus, -invoice.vat_kurus))
    invoice.returned_at, invoice.return_reason = clock.now(), in_all_languages(reason)
    invoice.save(update_fields=["returned_at", "return_reason"])
    audit.record(actor, "services.return_invoice", number, invoice.notice.participant_id, reason=reason)
    _announce(invoice)
    return queries.invoice(actor=actor, number=number)


def enter(actor: Actor, invoice: ServiceInvoice, totals: Totals) -> ServiceInvoice:
    """Number and store an invoice, and unless it is returned raise its debt. The caller holds `LOCK`."""
    kind, today, provider = InvoiceKind(invoice.kind), clock.today(), invoice.notice.participant
    sequence = ServiceInvoice.objects.filter(number__startswith=f"{kind.series}{today.year}").count() + 1
    invoice.number, invoice.notified_at = numbering.number(today.year, sequence, kind.series), clock.now()
    invoice.before_tax_kurus, invoice.vat_kurus = totals.before_tax_kurus, totals.vat_kurus
    invoice.provider_name, invoice.provider_address = provider.name, provider.address
    invoice.provider_tax_number = provider.tax_number
    if not invoice.returned_at:
        debt = open_items.NewItem(
            participant_id=provider.pk,
            side=Side(invoice.side),
            kind=ItemKind.INTEREST if kind is InvoiceKind.INTEREST else ItemKind.INVOICE,
            reference=invoice.number,
            amount_kurus=totals.total_kurus,
            due_at=deadlines.payment_due(today, queries.rules_of(invoice.notice)),
            against=None,
            counterparty=_BOOKS,
        )
        [invoice.item] = open_items.create([debt])
        _post("service_invoice", invoice, totals)
    invoice.save()
    audit.record(actor, "services.invoice", invoice.number, provider.pk, returned=bool(invoice.returned_at))
    _announce(invoice)
    return invoice


def _post(event: str, invoice: ServiceInvoice, totals: Totals) -> None:
    amounts = postings(InvoiceKind(invoice.kind), Side(invoice.side), totals)
    ledger.post([ledger.Entry(event, invoice.number, invoice.notice.participant_id, amounts, _BOOKS)])


def _announce(invoice: ServiceInvoice) -> None:
    subject = (
        msg("Ancillary service invoice {number} was returned", number=invoice.number)
        if invoice.returned_at
        else msg("Ancillary service invoice {number} is to be paid", number=invoice.number)
    )
    link = reverse("services:invoice", args=[invoice.number])
    notices.to_participants([invoice.notice.participant_id], subject, link=link)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=link, routine=True)
