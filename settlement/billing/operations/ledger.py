"""The one way into the ledger. The database refuses to commit a transaction that does not balance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.db import connection, transaction
from django.db.models import Max

from mms.core import clock
from mms.core.actors import Actor, Role
from settlement.billing.models import CarriedBalance, LedgerTransaction, Posting
from settlement.billing.queries.books import balances
from settlement.billing.rules.accounts import PARTICIPANT_ACCOUNTS, Account
from settlement.billing.rules.open_items import Counterparty


@dataclass(frozen=True)
class Entry:
    """A transaction to post. `participant_id` owns its postings to the accounts that are kept per participant."""

    kind: str
    reference: str
    participant_id: int | None
    postings_kurus: Mapping[Account, int]
    books: Counterparty = Counterparty.MARKET_OPERATOR


def post(entries: Sequence[Entry]) -> None:
    """For other operations, within their own transaction."""
    if not entries:
        return
    now = clock.now()
    rows = LedgerTransaction.objects.bulk_create(
        LedgerTransaction(kind=entry.kind, reference=entry.reference, at=now, books=entry.books) for entry in entries
    )
    Posting.objects.bulk_create(
        Posting(
            transaction=row,
            account=account,
            participant_id=entry.participant_id if account in PARTICIPANT_ACCOUNTS else None,
            amount_kurus=amount,
        )
        for row, entry in zip(rows, entries, strict=True)
        for account, amount in entry.postings_kurus.items()
        if amount
    )


@transaction.atomic
def carry_forward(*, actor: Actor) -> None:
    """Store each account's sums so far. No balance changes by it."""
    actor.require(Role.TIMETABLE)
    with connection.cursor() as cursor:
        # Waits for whoever is posting, whose transaction may have a lower number than one that is committed already.
        cursor.execute("LOCK TABLE billing_ledgertransaction IN SHARE MODE")
    last = LedgerTransaction.objects.aggregate(last=Max("pk", default=0))["last"]
    if CarriedBalance.objects.filter(last_transaction_id=last).exists():
        return
    CarriedBalance.objects.bulk_create(
        CarriedBalance(
            last_transaction_id=last,
            books=books,
            account=account,
            debit_kurus=balance.debit_kurus,
            credit_kurus=balance.credit_kurus,
        )
        for books in Counterparty
        for account, balance in balances(books).items()
    )
