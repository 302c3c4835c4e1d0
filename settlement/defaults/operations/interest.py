"""Invoicing a month's default interest, and passing on what was collected (DUY 132/D(3)–(5), 132/E(1), (2))."""

from collections import defaultdict
from datetime import date

from django.db import transaction
from django.db.models import Q, Sum
from django.urls import reverse

from mms.core import audit, calendar, clock, locks, notices, rulebook, text
from mms.core.actors import Actor, Role
from mms.core.text import in_all_languages, msg
from settlement.billing.models import OpenItem
from settlement.billing.operations import ledger, open_items
from settlement.billing.queries import current_issuer, outstanding
from settlement.billing.rules import invoices
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind, Means
from settlement.defaults import queries
from settlement.defaults.models import InterestInvoice, InterestLine
from settlement.defaults.operations.failures import extend_deadlines
from settlement.defaults.rules.interest import SERIES
from settlement.payments.operations import LOCK
from settlement.statements import operations as statements
from settlement.statements.models import PassThrough
from settlement.statements.rules.items import Item


@transaction.atomic
def invoice_interest(*, actor: Actor, month: date) -> list[InterestInvoice]:
    """Once for a month that has ended, and never behind a later one."""
    actor.require(Role.TIMETABLE)
    locks.hold(LOCK)
    if InterestInvoice.objects.filter(month__gte=month).exists():
        return []
    extend_deadlines(actor)
    until = calendar.day_start(calendar.add_months(month, 1)) - calendar.MINUTE
    grouped: dict[tuple[int, bool], list[queries.Accrual]] = defaultdict(list)
    for accrual in queries.accruals(until=until, scope=Q()):
        grouped[accrual.item.participant_id, accrual.by_operator].append(accrual)
    issued = [_issue(actor, month, accruals) for accruals in grouped.values()]
    _share_collected(actor, month)
    return issued


def _issue(actor: Actor, month: date, accruals: list[queries.Accrual]) -> InterestInvoice:
    by_operator, amount = accruals[0].by_operator, sum(accrual.amount_kurus for accrual in accruals)
    side = Side.PAYABLE if (amount > 0) != by_operator else Side.RECEIVABLE
    due_day = invoices.payment_day if side is Side.PAYABLE else invoices.payout_day
    due_on = due_day(issued_on=clock.today(), rules=rulebook.on(clock.today()))
    sequence = InterestInvoice.objects.filter(month__year=month.year).count() + 1
    invoice = InterestInvoice.objects.create(
        number=invoices.number(month.year, sequence, SERIES),
        participant_id=accruals[0].item.participant_id,
        month=month,
        by_operator=by_operator,
        issuer=current_issuer(),
        participant_name=accruals[0].item.participant.name,
        participant_tax_number=accruals[0].item.participant.tax_number,
        amount_kurus=amount,
        issued_at=clock.now(),
        due_at=calendar.day_start(due_on + calendar.DAY) - calendar.MINUTE,
    )
    InterestLine.objects.bulk_create(
        InterestLine(
            invoice=invoice,
            item=x.item,
            total_kurus=x.total_kurus,
            amount_kurus=x.amount_kurus,
            formula=in_all_languages(x.formula),
        )
        for x in accruals
    )
    _book(invoice, side)
    audit.record(actor, "defaults.invoice_interest", invoice.number, invoice.participant_id, amount_kurus=amount)
    notices.to_participants(
        [invoice.participant_id],
        msg("Default interest for {month} is invoiced", month=text.month(month)),
        link=reverse("defaults:interest-invoice", args=[invoice.number]),
    )
    return invoice


def _book(invoice: InterestInvoice, side: Side) -> None:
    """Interest that is taken back first cancels interest that is still unpaid; only the rest is refunded."""
    account = Account.INTEREST_OWED if invoice.by_operator else Account.INTEREST_CHARGED
    left = abs(invoice.amount_kurus)
    if invoice.amount_kurus < 0:
        earlier = InterestInvoice.objects.filter(participant_id=invoice.participant_id, by_operator=invoice.by_operator)
        unpaid = OpenItem.objects.filter(reference__in=earlier.values("number")).exclude(side=side)
        for item in unpaid.select_for_update().order_by("id"):
            if waived := min(left, item.outstanding_kurus):
                waiver = open_items.Settling(
                    item_id=item.pk, amount_kurus=waived, means=Means.WAIVER, source=invoice.number, against=account
                )
                open_items.settle([waiver])
                left -= waived
    if left:
        new = open_items.NewItem(
            participant_id=invoice.participant_id,
            side=side,
            kind=ItemKind.INTEREST,
            reference=invoice.number,
            amount_kurus=left,
            due_at=invoice.due_at,
            against=account,
        )
        open_items.create([new])


def _share_collected(actor: Actor, month: date) -> None:
    """DUY 132/D(4): the income is what was charged, less what is unpaid and what is already passed on."""
    charged = InterestInvoice.objects.filter(by_operator=False)
    unpaid = outstanding(side=Side.PAYABLE).filter(reference__in=charged.values("number")).order_by()
    shared = PassThrough.objects.filter(item=Item.DEFAULT_INTEREST, reference__startswith="F")
    income = dict(charged.values_list("participant_id").annotate(Sum("amount_kurus")).order_by("participant_id"))
    for debtor_id, kurus in (
        *unpaid.values_list("participant_id").annotate(Sum("outstanding_kurus")),
        *shared.filter(debtor_id__in=income).values_list("debtor_id").annotate(Sum("amount_kurus")),
    ):
        income[debtor_id] -= kurus
    for debtor_id, kurus in income.items():
        if (amount := int(kurus)) > 0:
            reference = f"F{shared.count() + 1}"
            statements.share_interest(
                actor=actor, month=month, debtor_id=debtor_id, amount_kurus=amount, reference=reference
            )
            postings = {Account.INTEREST_CHARGED: amount, Account.CLEARING: -amount}
            ledger.post([ledger.Entry("interest_share", reference, debtor_id, postings)])
