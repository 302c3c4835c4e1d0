"""Reads of the ledger and the open items."""

from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import F, Max, Min, Q, QuerySet, Sum

from mms.core import calendar
from mms.core.actors import Actor, Role
from settlement.billing.models import CarriedBalance, LedgerTransaction, OpenItem, Posting
from settlement.billing.rules.accounts import MARKET_OPERATOR_ACCOUNTS, SYSTEM_OPERATOR_ACCOUNTS, Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Counterparty


@dataclass(frozen=True)
class Balance:
    account: Account
    debit_kurus: int
    credit_kurus: int

    @property
    def balance_kurus(self) -> int:
        return self.debit_kurus - self.credit_kurus


def _books_of(actor: Actor) -> Counterparty:
    """Each operator reads its own."""
    actor.require(Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR)
    return Counterparty(actor.role)


def postings(*, actor: Actor, month: date | None = None) -> QuerySet[Posting]:
    """The latest first. `month` is that in which they were posted."""
    own = Posting.objects.filter(transaction__books=(books := _books_of(actor)))
    if month:
        start, end = calendar.day_start(month), calendar.day_start(calendar.add_months(month, 1))
        # The range of numbers changes no answer. It keeps the database away from the other months' postings.
        within = LedgerTransaction.objects.filter(books=books, at__gte=start, at__lt=end)
        # Without the "+ 0" it would look for the lowest by walking the primary key from the first year on.
        numbers = within.aggregate(first=Min(F("id") + 0, default=0), last=Max(F("id") + 0, default=0))
        own = own.filter(transaction__at__gte=start, transaction__at__lt=end)
        own = own.filter(transaction__gte=numbers["first"], transaction__lte=numbers["last"])
    return own.select_related("transaction", "participant").order_by("-transaction_id", "id")


def last_posted_at(*, actor: Actor) -> datetime | None:
    times = LedgerTransaction.objects.filter(books=_books_of(actor)).values_list("at", flat=True)
    return times.order_by("-at").first()


def trial_balance(*, actor: Actor) -> list[Balance]:
    found = balances(_books_of(actor))
    chart = MARKET_OPERATOR_ACCOUNTS if actor.role is Role.MARKET_OPERATOR else SYSTEM_OPERATOR_ACCOUNTS
    return [found.get(account) or Balance(account, 0, 0) for account in chart]


def balances(books: Counterparty) -> dict[Account, Balance]:
    """What was last carried forward, and all that was posted since. Not scoped."""
    last = CarriedBalance.objects.aggregate(last=Max("last_transaction_id", default=0))["last"]
    carried = CarriedBalance.objects.filter(books=books, last_transaction_id=last)
    found = {Account(row.account): Balance(Account(row.account), row.debit_kurus, row.credit_kurus) for row in carried}
    since = Posting.objects.filter(transaction__gt=last)
    # The system operator's transactions are few, so to leave them out is quicker than to join all the others.
    few = LedgerTransaction.objects.filter(books=Counterparty.SYSTEM_OPERATOR, pk__gt=last).values("pk")
    own = since.filter(Q(transaction__in=few) if books is Counterparty.SYSTEM_OPERATOR else ~Q(transaction__in=few))
    for name, debit, credit in own.values_list("account").annotate(
        debit=Sum("amount_kurus", filter=Q(amount_kurus__gt=0), default=0),
        credit=Sum("amount_kurus", filter=Q(amount_kurus__lt=0), default=0),
    ):
        account = Account(name)
        before = found.get(account) or Balance(account, 0, 0)
        found[account] = Balance(account, before.debit_kurus + int(debit), before.credit_kurus - int(credit))
    return found


def outstanding(
    *,
    participant_id: int | None = None,
    side: Side | None = None,
    due_by: datetime | None = None,
    counterparty: Counterparty = Counterparty.MARKET_OPERATOR,
) -> QuerySet[OpenItem]:
    """Items not yet settled in full, the earliest due first. Not scoped: this is for operations."""
    wanted = {"participant_id": participant_id, "side": side, "due_at__lte": due_by}
    given = {name: value for name, value in wanted.items() if value is not None}
    return OpenItem.objects.filter(outstanding_kurus__gt=0, counterparty=counterparty, **given).order_by("due_at", "id")
