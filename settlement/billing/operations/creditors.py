"""The invoices that participants send to the market operator (DUY 132/C(4), 132/Ç(9), 134(2))."""

import re

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from mms.core import audit, calendar, clock, locks, notices, rulebook, text
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.quantities import lira
from mms.core.text import msg
from settlement.billing import queries
from settlement.billing.models import CreditorInvoice, Invoice, OpenItem
from settlement.billing.operations.invoices import LOCK
from settlement.billing.operations.reasons import checked_reason
from settlement.billing.rules import invoices
from settlement.billing.rules.invoices import Side

_NUMBER = re.compile(r"[A-Z0-9][A-Z0-9/-]{0,31}")
_MAX_KURUS = 10**17


@transaction.atomic
def record_creditor_invoice(
    *, actor: Actor, invoice: str, number: str, before_tax_kurus: int, vat_kurus: int
) -> CreditorInvoice:
    """One that agrees with the statement starts the payment period. One that does not is kept, and returned at once."""
    if actor.role is not Role.MARKET_OPERATOR:
        actor.require_participant(Duty.FINANCE)
    number = number.strip().upper()
    problems = [
        Problem(msg("Give an amount from 0 to {most}.", most=lira(_MAX_KURUS)), place={"field": field})
        for field, kurus in (("before_tax_kurus", before_tax_kurus), ("vat_kurus", vat_kurus))
        if not 0 <= kurus <= _MAX_KURUS
    ]
    if not _NUMBER.fullmatch(number):
        problems.append(
            Problem(msg("Give the invoice's number: up to 32 letters and digits."), place={"field": "number"})
        )
    refuse_any(problems)
    locks.hold(LOCK)
    ours = queries.invoice(actor=actor, number=invoice)
    _check_awaited(ours, number)
    theirs = CreditorInvoice(
        invoice=ours, number=number, before_tax_kurus=before_tax_kurus, vat_kurus=vat_kurus, received_at=clock.now()
    )
    if (before_tax_kurus, vat_kurus) == (ours.receivable_kurus, ours.receivable_vat_kurus):
        rules = rulebook.on(invoices.rules_day(ours.month))
        due_at = invoices.due_time(notified_on=clock.today(), side=Side.RECEIVABLE, rules=rules)
        theirs.payout_due_on = calendar.day_of(due_at)
        theirs.save()
        _payout(ours).update(due_at=due_at)
    else:
        _send_back(theirs)
    audit.record(
        actor,
        "billing.record_creditor_invoice",
        number,
        ours.participant_id,
        invoice=invoice,
        returned=bool(theirs.returned_at),
    )
    return theirs


@transaction.atomic
def return_creditor_invoice(*, actor: Actor, invoice: str, reason: str) -> CreditorInvoice:
    """DUY 134(2): nothing more is due until the participant has sent a corrected one."""
    actor.require(Role.MARKET_OPERATOR)
    reason = checked_reason(reason)
    locks.hold(LOCK)
    ours = queries.invoice(actor=actor, number=invoice)
    if (theirs := ours.creditor_invoices.filter(returned_at=None).first()) is None:
        raise not_found(msg("No creditor's invoice stands for {number}.", number=invoice))
    _payout(ours).update(due_at=None)
    _send_back(theirs, reason)
    audit.record(actor, "billing.return_creditor_invoice", theirs.number, ours.participant_id, reason=reason)
    return theirs


def _check_awaited(ours: Invoice, number: str) -> None:
    if not ours.is_in_force:
        raise refusal(msg("{number} is already cancelled, or is itself a cancellation.", number=ours.number))
    if not ours.receivable_kurus:
        raise refusal(msg("{number} shows nothing owed to the participant.", number=ours.number), "DUY 132/C(4)")
    standing = CreditorInvoice.objects.filter(invoice__participant_id=ours.participant_id, returned_at=None)
    if earlier := standing.filter(invoice=ours).first() or standing.filter(number=number).first():
        month = text.month(earlier.invoice.month)
        cause = msg("Invoice {number} is already recorded for {month}.", number=earlier.number, month=month)
        raise refusal(cause, field="number")


def _payout(ours: Invoice) -> QuerySet[OpenItem]:
    return queries.outstanding().filter(reference=invoices.reference(ours.number, Side.RECEIVABLE))


def _send_back(theirs: CreditorInvoice, reason: str = "") -> None:
    theirs.returned_at, theirs.return_reason, theirs.payout_due_on = clock.now(), reason, None
    theirs.save()
    notices.to_participants(
        [theirs.invoice.participant_id],
        msg("Your invoice {number} is returned: send a corrected one", number=theirs.number),
        body=theirs.why_returned,
        link=reverse("billing:invoice", args=[theirs.invoice.number]),
    )
