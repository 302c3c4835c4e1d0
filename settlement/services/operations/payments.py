"""Paying ancillary service invoices, late payment and set-off (ASR 62). The system operator keeps the record."""

from collections.abc import Iterable
from datetime import datetime

from django.db import transaction
from django.urls import reverse

from mms.core import audit, clock, locks, notices
from mms.core.actors import Actor, Role
from mms.core.errors import refusal, refuse_any
from mms.core.quantities import lira
from mms.core.text import in_all_languages, msg
from settlement.billing.models import OpenItem
from settlement.billing.operations import open_items
from settlement.billing.queries import outstanding
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side, Totals
from settlement.billing.rules.open_items import Counterparty, Means
from settlement.payments.rules.transfers import Incoming, spread
from settlement.services.models import ServiceInvoice
from settlement.services.operations.invoices import LOCK, enter
from settlement.services.queries import invoices as queries
from settlement.services.rules.invoices import InvoiceKind


@transaction.atomic
def record_payment(
    *, actor: Actor, number: str, amount_kurus: int, received_at: datetime, bank_reference: str
) -> ServiceInvoice:
    """Money that moved either way, in whole or in part. The same payment reported again changes nothing."""
    actor.require(Role.SYSTEM_OPERATOR)
    transfer = Incoming(bank_reference=bank_reference, amount_kurus=amount_kurus, received_at=received_at)
    refuse_any(transfer.problems(clock.now()))
    locks.hold(LOCK)
    invoice = queries.invoice(actor=actor, number=number)
    if invoice.returned_at or invoice.item is None:
        raise refusal(msg("Nothing is paid for a returned invoice."), "ASR 62(3)")
    if known := invoice.item.settlements.filter(means=Means.PAYMENT, source=bank_reference).first():
        if (known.amount_kurus, known.at) == (amount_kurus, received_at):
            return invoice
        raise refusal(msg("This bank reference is recorded with another amount or time."), field="bank_reference")
    if received_at < invoice.notified_at.replace(second=0, microsecond=0):
        raise refusal(msg("The invoice was only notified at {time}.", time=invoice.notified_at), field="received_at")
    payment = open_items.Settling(
        item_id=invoice.item.pk,
        amount_kurus=amount_kurus,
        means=Means.PAYMENT,
        source=bank_reference,
        against=Account.BANK,
        at=received_at,
    )
    open_items.settle([payment])
    provider_id = invoice.notice.participant_id
    audit.record(actor, "services.record_payment", number, provider_id, bank_reference=bank_reference)
    subject = msg("A payment of {amount} for {number} is recorded", amount=lira(amount_kurus), number=number)
    notices.to_participants([provider_id], subject, link=reverse("services:invoice", args=[number]), routine=True)
    _invoice_interest(actor, [invoice.item.pk])
    return queries.invoice(actor=actor, number=number)


@transaction.atomic
def set_off(*, actor: Actor) -> None:
    """ASR 62(6): deduct what a provider has not paid in time from what the system operator owes it."""
    actor.require(Role.TIMETABLE)
    unsettled = outstanding(counterparty=Counterparty.SYSTEM_OPERATOR)
    overdue = unsettled.filter(side=Side.PAYABLE, due_at__lt=clock.now())
    if not overdue.exists():
        return
    locks.hold(LOCK)
    for debt in overdue:
        claims = list(unsettled.filter(side=Side.RECEIVABLE, participant_id=debt.participant_id))
        parts, _ = spread(debt.outstanding_kurus, [claim.outstanding_kurus for claim in claims])
        for claim, kurus in zip(claims, parts, strict=True):
            if kurus:
                _set_against(actor, debt, claim, kurus)


def _set_against(actor: Actor, debt: OpenItem, claim: OpenItem, kurus: int) -> None:
    """Settling the debt against what is due to the provider posts both halves."""
    open_items.settle(
        [
            open_items.Settling(
                item_id=debt.pk,
                amount_kurus=kurus,
                means=Means.SET_OFF,
                source=claim.reference,
                against=Account.DUE_TO_PARTICIPANTS,
            ),
            open_items.Settling(
                item_id=claim.pk, amount_kurus=kurus, means=Means.SET_OFF, source=debt.reference, against=None
            ),
        ]
    )
    audit.record(actor, "services.set_off", debt.reference, debt.participant_id, against=claim.reference)
    subject = msg(
        "{amount} of the overdue {debt} was deducted from {claim}",
        amount=lira(kurus),
        debt=debt.reference,
        claim=claim.reference,
    )
    link = reverse("services:invoice", args=[claim.reference])
    notices.to_participants([debt.participant_id], subject, link=link)
    notices.to_role(Role.SYSTEM_OPERATOR, subject, link=link)
    _invoice_interest(actor, [debt.pk, claim.pk])


def _invoice_interest(actor: Actor, item_ids: Iterable[int]) -> None:
    """ASR 62(5): interest is invoiced once, when the debt has been paid in full."""
    for paid in ServiceInvoice.objects.filter(item_id__in=item_ids, item__outstanding_kurus=0).order_by("id"):
        if found := queries.accrued_interest(paid):
            invoice = ServiceInvoice(
                kind=InvoiceKind.INTEREST,
                side=paid.side,
                notice=paid.notice,
                interest_on=paid,
                formula=in_all_languages(found.formula),
            )
            enter(actor, invoice, Totals(found.amount_kurus, 0))
