"""Money paid out: the market operator lists it, and the bank confirms it (DUY 120(1)(g), 132/Ç)."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from stdnum import iban as ibans

from mms.core import audit, calendar, clock, locks, notices
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.tables import capped
from mms.core.text import msg
from settlement.billing import queries as billing
from settlement.billing.models import OpenItem
from settlement.billing.operations import ledger, open_items
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind, Means
from settlement.payments.models import Payout, PayoutAccount
from settlement.payments.operations import LOCK
from settlement.payments.operations.receipts import refund_due
from settlement.payments.queries import accounts, transfers
from settlement.payments.rules.transfers import Confirmation, PayoutStatus

LIST_EVENT = "payments.list_payouts"


@transaction.atomic
def list_payouts(*, actor: Actor) -> list[Payout]:
    """Order the bank to pay all that is due by the end of today. An order that its item has overtaken is replaced."""
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    locks.hold(LOCK)
    listed = Payout.objects.filter(status=PayoutStatus.LISTED, item__isnull=False)
    withdrawn = listed.filter(transfers.OVERTAKEN).update(status=PayoutStatus.WITHDRAWN)
    due = billing.outstanding(side=Side.RECEIVABLE).filter(due_at__lt=calendar.day_start(clock.today() + calendar.DAY))
    items = list(due.exclude(pk__in=listed.values("item")).select_related("participant"))
    if not (items or withdrawn):
        return []
    now, iban_of = clock.now(), accounts.payout_ibans({item.participant_id for item in items})
    rows = Payout.objects.bulk_create(
        Payout(
            item=item,
            participant=item.participant,
            payee=item.participant.name,
            iban=iban_of.get(item.participant_id, ""),
            reference=item.reference,
            amount_kurus=item.outstanding_kurus,
            listed_at=now,
            due_at=item.due_at or now,
        )
        for item in items
    )
    audit.record(actor, LIST_EVENT, clock.today(), count=len(rows), withdrawn=withdrawn)
    subject = msg("Payouts listed: {count}. Withdrawn: {withdrawn}.", count=len(rows), withdrawn=withdrawn)
    notices.to_role(Role.BANK, subject, link="/payments/payouts/", routine=not withdrawn)
    return rows


@transaction.atomic
def confirm_payouts(*, actor: Actor, confirmations: Sequence[Confirmation]) -> list[Payout]:
    """All or none; returns those that are no repeats. What is paid beyond an item's rest is claimed back."""
    actor.require(Role.BANK)
    now = clock.now()
    refuse_any(capped([problem for each in confirmations for problem in each.problems(now)]))
    locks.hold(LOCK)
    paid = _newly_paid(confirmations)
    if not paid:
        return []
    batches: dict[tuple[str, datetime | None], list[int]] = {}
    for payout in paid:
        batches.setdefault((payout.bank_reference, payout.paid_at), []).append(payout.pk)
    for (bank_reference, paid_at), keys in batches.items():
        Payout.objects.filter(pk__in=keys).update(
            status=PayoutStatus.PAID, bank_reference=bank_reference, paid_at=paid_at
        )
    _book(paid)
    total = sum(payout.amount_kurus for payout in paid)
    audit.record(actor, "payments.confirm_payouts", paid[0].bank_reference, count=len(paid), total_kurus=total)
    return paid


@transaction.atomic
def set_payout_account(*, actor: Actor, iban: str) -> PayoutAccount:
    """DUY 132/Ç(11). Payouts that are already listed keep the account that they name."""
    key = actor.require_participant(Duty.FINANCE)
    if not (iban.isascii() and ibans.is_valid(iban)):
        raise refusal(msg("This is not a valid IBAN."), field="iban")
    account = PayoutAccount.objects.create(participant_id=key, iban=ibans.compact(iban), notified_at=clock.now())
    audit.record(actor, "payments.set_payout_account", account.iban)
    subject = msg("{code} is now paid to {iban}", code=account.participant.code, iban=account.iban)
    notices.to_participants([key], subject, link="/payments/")
    for role in (Role.BANK, Role.MARKET_OPERATOR):
        notices.to_role(role, subject)
    return account


def _newly_paid(confirmations: Sequence[Confirmation]) -> list[Payout]:
    payouts = Payout.objects.in_bulk([each.payout_id for each in confirmations])
    paid, problems = [], []
    for each in confirmations:
        number = each.payout_id
        if (payout := payouts.get(number)) is None:
            message = msg("There is no payout {number}.", number=number)
        elif payout.status == PayoutStatus.PAID:
            if (payout.bank_reference, payout.paid_at) == (each.bank_reference, each.paid_at):
                continue
            message = msg("Payout {number} has already been confirmed with other contents.", number=number)
        elif each.paid_at < payout.listed_at.replace(second=0, microsecond=0):
            message = msg("Payout {number} cannot have been paid before it was listed.", number=number)
        else:
            payout.status, payout.bank_reference, payout.paid_at = PayoutStatus.PAID, each.bank_reference, each.paid_at
            paid.append(payout)
            continue
        problems.append(Problem(message, place={"payout_id": number}))
    refuse_any(capped(problems))
    return paid


def _book(paid: Sequence[Payout]) -> None:
    items = OpenItem.objects.filter(pk__in=[payout.item_id for payout in paid if payout.item_id])
    left = dict(items.order_by("id").select_for_update().values_list("pk", "outstanding_kurus"))
    settlings, claims, returns = [], [], []
    for payout in paid:
        if payout.item_id is None or payout.participant_id is None:
            kurus = {Account.UNIDENTIFIED_RECEIPTS: payout.amount_kurus, Account.BANK: -payout.amount_kurus}
            returns.append(ledger.Entry("returned", payout.reference, None, kurus))
            continue
        if part := min(payout.amount_kurus, left[payout.item_id]):
            left[payout.item_id] -= part
            settlings.append(
                open_items.Settling(
                    item_id=payout.item_id,
                    amount_kurus=part,
                    means=Means.PAYMENT,
                    source=payout.bank_reference,
                    against=Account.BANK,
                    at=payout.paid_at,
                )
            )
        if excess := payout.amount_kurus - part:
            claims.append(
                open_items.NewItem(
                    participant_id=payout.participant_id,
                    side=Side.PAYABLE,
                    kind=ItemKind.REFUND,
                    reference=f"PAYOUT-{payout.pk}",
                    amount_kurus=excess,
                    due_at=refund_due(),
                    against=Account.BANK,
                )
            )
    open_items.settle(settlings)
    ledger.post(returns)
    if claims:
        open_items.create(claims)
        subject = msg("You were paid an amount that was no longer owed. Please pay it back.")
        notices.to_participants({claim.participant_id for claim in claims}, subject, link="/payments/")
