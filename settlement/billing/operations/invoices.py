"""Holding, issuing and cancelling invoices (DUY 132/C).

All of it happens under one lock. Numbers are counted from the rows, not from a database sequence, so a
transaction that is rolled back leaves no gap.
"""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import Max
from django.urls import reverse

from mms.core import audit, clock, locks, notices, rulebook, text, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import msg
from settlement.billing import queries
from settlement.billing.models import Hold, Invoice, InvoiceLine
from settlement.billing.operations import _invoice_items, ledger
from settlement.billing.operations.reasons import checked_reason
from settlement.billing.queries import Draft, DraftStatus
from settlement.billing.rules import accounts, invoices
from settlement.billing.rules.invoices import Amounts, DocumentKind, Side

ISSUE_EVENT = "billing.issue"
LOCK = "invoices"


@transaction.atomic
def issue_month(*, actor: Actor, month: date) -> list[Invoice]:
    """Issue every draft of the month that is not held or already issued."""
    actor.require(Role.TIMETABLE)
    locks.hold(LOCK)
    drafts = queries.month_drafts(month)
    if held := sum(draft.status is DraftStatus.HELD for draft in drafts):
        subject = msg("Invoices for {month} still on hold: {count}", month=text.month(month), count=held)
        notices.to_role(Role.MARKET_OPERATOR, subject, link=f"{reverse('billing:drafts')}?month={month:%Y-%m}")
    return _issue(actor, [draft for draft in drafts if draft.status is DraftStatus.DRAFT])


@transaction.atomic
def hold(*, actor: Actor, month: date, participant: str, reason: str) -> None:
    """Keep a draft from being issued. The participant is not told the reason."""
    actor.require(Role.MARKET_OPERATOR)
    reason = checked_reason(reason)
    locks.hold(LOCK)
    draft = queries.draft(actor=actor, month=month, participant=participant)
    if draft.invoice:
        cause = msg("Invoice {number} is already issued. Cancel it if it is wrong.", number=draft.invoice.number)
        raise refusal(cause, field="participant")
    if draft.hold:
        raise refusal(msg("The draft of {code} is already on hold.", code=participant), field="participant")
    Hold.objects.create(participant=draft.participant, month=month, reason=reason, held_at=clock.now())
    audit.record(actor, "billing.hold", participant, month=month, reason=reason)


@transaction.atomic
def release(*, actor: Actor, month: date, participant: str) -> Invoice | None:
    """Lift a hold. If the month's invoices are already out, this one is issued now."""
    actor.require(Role.MARKET_OPERATOR)
    locks.hold(LOCK)
    draft = queries.draft(actor=actor, month=month, participant=participant)
    if draft.hold is None:
        raise refusal(msg("The draft of {code} is not on hold.", code=participant), field="participant")
    draft.hold.released_at = clock.now()
    draft.hold.save(update_fields=["released_at"])
    audit.record(actor, "billing.release", participant, month=month)
    return _issue(actor, [draft])[0] if timetable.is_done(ISSUE_EVENT, month) else None


@transaction.atomic
def cancel(*, actor: Actor, number: str, reason: str) -> Invoice:
    """Cancel an invoice by a new document. Its draft goes on hold, and releasing that issues the replacement."""
    actor.require(Role.MARKET_OPERATOR)
    reason = checked_reason(reason)
    locks.hold(LOCK)
    wrong = queries.invoice(actor=actor, number=number)
    if not wrong.is_in_force:
        raise refusal(msg("{number} is already cancelled, or is itself a cancellation.", number=number))
    cancellation = Invoice(
        kind=DocumentKind.CANCELLATION,
        participant=wrong.participant,
        month=wrong.month,
        revision=wrong.revision,
        run_id=wrong.run_id,
        cancels=wrong,
        reason=reason,
        issuer=wrong.issuer,
        recipient_name=wrong.recipient_name,
        recipient_address=wrong.recipient_address,
        recipient_tax_number=wrong.recipient_tax_number,
    )
    _enter([(cancellation, wrong.amounts.reversed())])
    _invoice_items.withdraw(wrong, cancellation)
    wrong.creditor_invoices.filter(returned_at=None).update(
        returned_at=clock.now(), return_reason=reason, payout_due_on=None
    )
    Hold.objects.create(participant=wrong.participant, month=wrong.month, reason=reason, held_at=clock.now())
    audit.record(actor, "billing.cancel", number, wrong.participant_id, by=cancellation.number, reason=reason)
    notices.to_participants(
        [wrong.participant_id],
        msg("Invoice {number} is cancelled", number=number),
        body=reason,
        link=reverse("billing:invoice", args=[cancellation.number]),
    )
    return cancellation


def _issue(actor: Actor, drafts: Sequence[Draft]) -> list[Invoice]:
    if not drafts:
        return []
    month, today, issuer = drafts[0].month, clock.today(), queries.current_issuer()
    rules = rulebook.on(invoices.rules_day(month))
    payment_due_on = invoices.payment_day(issued_on=today, rules=rules)
    payout_due_on = invoices.payout_day(issued_on=today, rules=rules)
    issued = [
        Invoice(
            kind=DocumentKind.INVOICE,
            participant=draft.participant,
            month=month,
            revision=draft.revision,
            run=draft.run,
            payment_due_on=payment_due_on if draft.amounts.due_kurus[Side.PAYABLE] else None,
            payout_due_on=payout_due_on if draft.amounts.due_kurus[Side.RECEIVABLE] else None,
            issuer=issuer,
            recipient_name=draft.participant.name,
            recipient_address=draft.participant.address,
            recipient_tax_number=draft.participant.tax_number,
        )
        for draft in drafts
    ]
    documents = [(invoice, draft.amounts) for invoice, draft in zip(issued, drafts, strict=True)]
    _enter(documents)
    _invoice_items.raise_for(documents)
    notices.to_role(
        Role.BANK, msg("Invoices for {month} are issued: {count}", month=text.month(month), count=len(issued))
    )
    audit.record(actor, "billing.issue", f"{month:%Y-%m}", first=issued[0].number, last=issued[-1].number)
    notices.to_participants(
        [invoice.participant_id for invoice in issued],
        msg("Your invoice for {month} is issued", month=text.month(month)),
        link=reverse("billing:invoices"),
    )
    return issued


def _enter(documents: Sequence[tuple[Invoice, Amounts]]) -> None:
    """Number the documents, store them with their amounts, and post them to the ledger."""
    now, year = clock.now(), clock.today().year
    last = Invoice.objects.filter(year=year).aggregate(last=Max("sequence"))["last"] or 0
    for sequence, (document, amounts) in enumerate(documents, last + 1):
        document.year, document.sequence, document.issued_at = year, sequence, now
        document.number = invoices.number(year, sequence)
        document.vat_percent = amounts.vat_percent
        document.payable_kurus = amounts.payable.before_tax_kurus
        document.payable_vat_kurus = amounts.payable.vat_kurus
        document.receivable_kurus = amounts.receivable.before_tax_kurus
        document.receivable_vat_kurus = amounts.receivable.vat_kurus
        document.payable_advances_kurus = amounts.payable.advances_kurus
        document.receivable_advances_kurus = amounts.receivable.advances_kurus
    Invoice.objects.bulk_create(document for document, _ in documents)
    InvoiceLine.objects.bulk_create(
        InvoiceLine(invoice=document, item=x.item, side=x.side, amount_kurus=x.amount_kurus, volume_wh=x.volume_wh)
        for document, amounts in documents
        for x in amounts.lines
    )
    ledger.post(
        [
            ledger.Entry(document.kind, document.number, document.participant_id, _postings(document, amounts))
            for document, amounts in documents
        ]
    )


def _postings(document: Invoice, amounts: Amounts) -> dict[accounts.Account, int]:
    if document.kind == DocumentKind.INVOICE:
        return accounts.postings(amounts)
    return accounts.cancellation_postings(amounts)
