"""Reads of the ledger and the open items."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q, QuerySet, Sum

from mms.core.actors import Actor, Role
from settlement.billing.models import OpenItem, Posting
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


def postings(*, actor: Actor) -> QuerySet[Posting]:
    """Each operator reads its own books."""
    actor.require(Role.MARKET_OPERATOR, Role.SYSTEM_OPERATOR)
    own = Posting.objects.filter(transaction__books=Counterparty(actor.role))
    return own.select_related("transaction", "participant").order_by("-transaction_id", "id")


def trial_balance(*, actor: Actor) -> list[Balance]:
    sums = postings(actor=actor).order_by().values_list("account")
    totals = sums.annotate(
        debit=Sum("amount_kurus", filter=Q(amount_kurus__gt=0), default=0),
        credit=Sum("amount_kurus", filter=Q(amount_kurus__lt=0), default=0),
    )
    found = {account: (int(debit), -int(credit)) for account, debit, credit in totals}
    chart = MARKET_OPERATOR_ACCOUNTS if actor.role is Role.MARKET_OPERATOR else SYSTEM_OPERATOR_ACCOUNTS
    return [Balance(account, *found.get(account, (0, 0))) for account in chart]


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
