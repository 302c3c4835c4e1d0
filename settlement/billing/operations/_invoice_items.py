"""The open items of invoices. The invoice's own ledger transaction posts them."""

from collections.abc import Sequence
from datetime import datetime

from mms.core import clock, rulebook
from mms.core.errors import refusal
from mms.core.text import msg
from settlement.billing.models import Invoice, OpenItem
from settlement.billing.operations import open_items
from settlement.billing.operations.open_items import NewItem, Settling
from settlement.billing.rules import invoices
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Amounts, DocumentKind, Side
from settlement.billing.rules.open_items import ItemKind, Means


def raise_for(documents: Sequence[tuple[Invoice, Amounts]]) -> None:
    """For invoices of one month. What the market operator owes falls due only with the creditor's invoice."""
    due = _due_times(documents[0][0])
    items = open_items.create(
        [
            NewItem(
                participant_id=invoice.participant_id,
                side=side,
                kind=ItemKind.INVOICE,
                reference=invoices.reference(invoice.number, side),
                document=invoice.number,
                amount_kurus=kurus,
                due_at=None if side is Side.RECEIVABLE and amounts.receivable.total_kurus else due[side],
                against=None,
            )
            for invoice, amounts in documents
            for side, kurus in amounts.due_kurus.items()
            if kurus
        ]
    )
    for invoice, _ in documents:
        if invoice.revision > 1:
            _set_off_refunds(invoice, [item for item in items if item.document == invoice.number])


def withdraw(wrong: Invoice, cancellation: Invoice) -> None:
    """What is still open is closed, and what was already paid is owed back."""
    items = list(
        OpenItem.objects.select_for_update().filter(document=wrong.number, kind=ItemKind.INVOICE).order_by("id")
    )
    if any(item.is_shared_out and item.outstanding_kurus for item in items):
        cause = msg("{number} cannot be cancelled until its shared out debt is collected.", number=wrong.number)
        raise refusal(cause, "DUY 132/E(4)")
    open_items.settle(
        [
            Settling(
                item_id=x.pk,
                amount_kurus=x.outstanding_kurus,
                means=Means.CANCELLATION,
                source=cancellation.number,
                against=None,
            )
            for x in items
            if x.outstanding_kurus
        ]
    )
    due, refunds = _due_times(wrong), []
    for item in items:
        if paid_kurus := item.amount_kurus - item.outstanding_kurus:
            side = Side(item.side).opposite
            refunds.append(
                NewItem(
                    participant_id=item.participant_id,
                    side=side,
                    kind=ItemKind.REFUND,
                    reference=invoices.reference(cancellation.number, side),
                    document=cancellation.number,
                    amount_kurus=paid_kurus,
                    due_at=due[side],
                    against=Account.DUE_TO_PARTICIPANTS if side is Side.PAYABLE else Account.DUE_FROM_PARTICIPANTS,
                )
            )
    open_items.create(refunds)


def _set_off_refunds(replacement: Invoice, items: Sequence[OpenItem]) -> None:
    """So that nobody pays twice for one month."""
    cancellations = Invoice.objects.filter(
        participant_id=replacement.participant_id, month=replacement.month, kind=DocumentKind.CANCELLATION
    )
    refunds = OpenItem.objects.select_for_update().filter(
        kind=ItemKind.REFUND, document__in=cancellations.values("number")
    )
    left, settlings = {item.side: (item.pk, item.amount_kurus) for item in items}, []
    for refund in refunds.order_by("id"):
        side = Side(refund.side).opposite
        item_id, open_kurus = left.get(side, (0, 0))
        if kurus := min(open_kurus, refund.outstanding_kurus):
            left[side] = (item_id, open_kurus - kurus)
            settlings += [
                Settling(item_id=key, amount_kurus=kurus, means=Means.SET_OFF, source=source, against=Account.CLEARING)
                for key, source in ((item_id, refund.document), (refund.pk, replacement.number))
            ]
    open_items.settle(settlings)


def _due_times(invoice: Invoice) -> dict[Side, datetime]:
    rules = rulebook.on(invoices.rules_day(invoice.month))
    return {side: invoices.due_time(notified_on=clock.today(), side=side, rules=rules) for side in Side}
