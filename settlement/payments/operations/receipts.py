"""Money received: crediting it, keeping what nobody can place, and overpayments (DUY 122, 132/Ç)."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime

from django.db import transaction
from django.db.models import Q

from mms.core import audit, clock, locks, notices, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.tables import capped
from mms.core.text import msg
from registration.models import Participant
from registration.queries import register
from settlement.billing import queries as billing
from settlement.billing.models import OpenItem
from settlement.billing.operations import ledger, open_items
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Counterparty, ItemKind, Means
from settlement.payments.models import Payout, Receipt
from settlement.payments.operations import LOCK
from settlement.payments.queries import accounts
from settlement.payments.rules import transfers
from settlement.payments.rules.transfers import Incoming, ReceiptStatus


@dataclass(frozen=True)
class Reported:
    new: list[Receipt]
    repeats: int

    @property
    def unidentified(self) -> int:
        return sum(receipt.status == ReceiptStatus.UNIDENTIFIED for receipt in self.new)


class _Debts:
    """These participants' debts, locked, and what has been put against them so far."""

    def __init__(self, participant_ids: Collection[int]) -> None:
        self._by_participant: dict[int, list[OpenItem]] = defaultdict(list)
        self.settlings: list[open_items.Settling] = []
        owed = billing.outstanding(side=Side.PAYABLE).filter(participant_id__in=participant_ids)
        for item in owed.order_by("id").select_for_update():
            self._by_participant[item.participant_id].append(item)

    def pay(
        self,
        participant_id: int,
        kurus: int,
        *,
        quoted: Collection[str],
        means: Means,
        source: str,
        against: Account,
        at: datetime,
    ) -> int:
        """The quoted debts first, then the earliest due. Returns what is left over."""
        debts = sorted(
            self._by_participant[participant_id],
            key=lambda x: (x.reference not in quoted, x.document not in quoted, x.due_at or x.notified_at, x.pk),
        )
        parts, left = transfers.spread(kurus, [item.outstanding_kurus for item in debts])
        for item, part in zip(debts, parts, strict=True):
            if part:
                item.outstanding_kurus -= part
                when = max(at, item.notified_at)
                self.settlings.append(
                    open_items.Settling(
                        item_id=item.pk, amount_kurus=part, means=means, source=source, against=against, at=when
                    )
                )
        return left


@transaction.atomic
def report_receipts(*, actor: Actor, receipts: Sequence[Incoming]) -> Reported:
    """All or none. A bank reference that is known already is ignored, unless it comes with other contents."""
    actor.require(Role.BANK)
    now = clock.now()
    refuse_any(capped([problem for incoming in receipts for problem in incoming.problems(now)]))
    locks.hold(LOCK)
    fresh = _without_repeats(receipts)
    if not fresh:
        return Reported([], len(receipts))
    rows = _store(fresh)
    _credit([row for row in rows if row.participant_id], Account.BANK)
    unknown = [row for row in rows if not row.participant_id]
    suspense = Account.UNIDENTIFIED_RECEIPTS
    ledger.post([_entry("receipt", row, row.amount_kurus, Account.BANK, suspense) for row in unknown])
    if unknown:
        subject = msg("Receipts that match no participant: {count}", count=len(unknown))
        notices.to_role(Role.MARKET_OPERATOR, subject, link="/payments/receipts/")
    total = sum(row.amount_kurus for row in rows)
    audit.record(actor, "payments.report_receipts", rows[0], count=len(rows), total_kurus=total)
    return Reported(rows, len(receipts) - len(rows))


@transaction.atomic
def assign_receipt(*, actor: Actor, receipt_id: int, participant: str, reference: str = "") -> Receipt:
    """Credit an unidentified receipt, as of the time it arrived. `reference` names a debt to pay first."""
    receipt = _unidentified(actor, receipt_id)
    owner = register.participant(participant)
    debts = billing.outstanding(participant_id=owner.pk, side=Side.PAYABLE)
    if reference and reference not in debts.values_list("reference", flat=True):
        message = msg("{code} owes nothing under the reference {reference}.", code=owner.code, reference=reference[:64])
        raise refusal(message, field="reference")
    receipt.status, receipt.participant = ReceiptStatus.CREDITED, owner
    receipt.save(update_fields=["status", "participant"])
    _credit([receipt], Account.UNIDENTIFIED_RECEIPTS, first=reference)
    audit.record(actor, "payments.assign_receipt", receipt, participant_id=owner.pk, reference=reference)
    subject = msg("Your payment {reference} has been credited", reference=receipt.bank_reference)
    notices.to_participants([owner.pk], subject, link="/payments/")
    return receipt


@transaction.atomic
def return_receipt(*, actor: Actor, receipt_id: int) -> Receipt:
    """Order the bank to send an unidentified receipt back. It stays in the books until the bank confirms."""
    receipt = _unidentified(actor, receipt_id)
    receipt.status = ReceiptStatus.RETURNED
    receipt.save(update_fields=["status"])
    Payout.objects.create(
        receipt=receipt,
        payee=receipt.payer,
        reference=receipt.bank_reference,
        amount_kurus=receipt.amount_kurus,
        listed_at=clock.now(),
        due_at=refund_due(),
    )
    audit.record(actor, "payments.return_receipt", receipt)
    return receipt


@transaction.atomic
def use_overpayments(*, actor: Actor) -> int:
    """Put what participants have overpaid against the debts that have arisen since. Returns the kuruş used."""
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    locks.hold(LOCK)
    overpaid, now = accounts.overpaid_kurus(), clock.now()
    debts = _Debts(overpaid)
    for key, kurus in overpaid.items():
        debts.pay(key, kurus, quoted=(), means=Means.OVERPAYMENT, source="", against=Account.OVERPAYMENTS, at=now)
    open_items.settle(debts.settlings)
    if used := sum(settling.amount_kurus for settling in debts.settlings):
        audit.record(actor, "payments.use_overpayments", clock.today(), total_kurus=used)
    return used


@transaction.atomic
def request_refund(*, actor: Actor) -> OpenItem:
    """Have an overpayment paid back on the next working day, less whatever the participant owes."""
    key = actor.require_participant(Duty.FINANCE)
    locks.hold(LOCK)
    debts, overpaid = _Debts([key]), accounts.overpaid_kurus([key]).get(key, 0)
    left = debts.pay(
        key, overpaid, quoted=(), means=Means.OVERPAYMENT, source="", against=Account.OVERPAYMENTS, at=clock.now()
    )
    if not left:
        raise refusal(msg("You have paid no more than you owe, so there is nothing to refund."))
    open_items.settle(debts.settlings)
    number = OpenItem.objects.filter(reference__startswith="REFUND-").count() + 1
    refund = open_items.NewItem(
        participant_id=key,
        side=Side.RECEIVABLE,
        kind=ItemKind.REFUND,
        reference=f"REFUND-{number}",
        amount_kurus=left,
        due_at=refund_due(),
        against=Account.OVERPAYMENTS,
    )
    audit.record(actor, "payments.request_refund", refund.reference, amount_kurus=left)
    return open_items.create([refund])[0]


def refund_due() -> datetime:
    return transfers.refund_due(day=clock.today(), rules=rulebook.on(clock.today()))


def _without_repeats(receipts: Sequence[Incoming]) -> list[Incoming]:
    stored = Receipt.objects.filter(bank_reference__in=[incoming.bank_reference for incoming in receipts])
    seen = {row.bank_reference: row.as_reported for row in stored}
    fresh, problems = [], []
    for incoming in receipts:
        key = incoming.bank_reference
        if key not in seen:
            fresh.append(seen.setdefault(key, incoming))
        elif seen[key] != incoming:
            message = msg("The receipt {reference} has already been reported with other contents.", reference=key)
            problems.append(Problem(message, place={"field": "bank_reference", "bank_reference": key}))
    refuse_any(capped(problems))
    return sorted(fresh, key=lambda incoming: incoming.received_at)


def _store(fresh: Sequence[Incoming]) -> list[Receipt]:
    now = clock.now()
    return Receipt.objects.bulk_create(
        Receipt(
            **asdict(incoming),
            recorded_at=now,
            participant_id=owner,
            status=ReceiptStatus.CREDITED if owner else ReceiptStatus.UNIDENTIFIED,
        )
        for incoming, owner in zip(fresh, _owners([incoming.reference for incoming in fresh]), strict=True)
    )


def _owners(references: Sequence[str]) -> Iterable[int | None]:
    """The one participant whose debts each text quotes, or whose code it is."""
    words = [transfers.quoted(reference) for reference in references]
    every = set[str]().union(*words)
    named: dict[str, set[int]] = defaultdict(set)
    debts = OpenItem.objects.filter(
        Q(reference__in=every) | Q(document__in=every), side=Side.PAYABLE, counterparty=Counterparty.MARKET_OPERATOR
    )
    for reference, document, key in debts.values_list("reference", "document", "participant_id"):
        named[reference].add(key)
        named[document].add(key)
    codes = dict(Participant.objects.filter(code__in=every).values_list("code", "pk"))
    for reference, quoted in zip(references, words, strict=True):
        owners = {key for word in quoted for key in named[word]}
        yield owners.pop() if len(owners) == 1 else codes.get(reference.strip().upper())


def _credit(receipts: Sequence[Receipt], against: Account, first: str = "") -> None:
    debts = _Debts({receipt.participant_id for receipt in receipts if receipt.participant_id})
    entries = []
    for receipt in receipts:
        assert receipt.participant_id is not None
        left = debts.pay(
            receipt.participant_id,
            receipt.amount_kurus,
            quoted=transfers.quoted(first or receipt.reference),
            means=Means.PAYMENT,
            source=receipt.bank_reference,
            against=against,
            at=receipt.received_at,
        )
        if left:
            entries.append(_entry("overpaid", receipt, left, against, Account.OVERPAYMENTS))
    open_items.settle(debts.settlings)
    ledger.post(entries)
    if entries:
        overpayers = {entry.participant_id for entry in entries if entry.participant_id}
        notices.to_participants(overpayers, msg("You have paid more than you owe"), link="/payments/")


def _entry(kind: str, receipt: Receipt, kurus: int, debit: Account, credit: Account) -> ledger.Entry:
    return ledger.Entry(kind, receipt.bank_reference, receipt.participant_id, {debit: kurus, credit: -kurus})


def _unidentified(actor: Actor, receipt_id: int) -> Receipt:
    actor.require(Role.MARKET_OPERATOR)
    locks.hold(LOCK)
    if (receipt := Receipt.objects.filter(pk=receipt_id).first()) is None:
        raise not_found(msg("There is no receipt {number}.", number=receipt_id))
    if receipt.status != ReceiptStatus.UNIDENTIFIED:
        raise refusal(msg("The receipt {reference} has already been dealt with.", reference=receipt.bank_reference))
    return receipt
