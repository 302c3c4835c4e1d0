"""A participant's account with the market operator, read from the ledger."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import QuerySet, Sum

from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import Message, msg
from registration.models import Participant
from settlement.billing.models import Posting
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.open_items import Counterparty, ItemKind, Means
from settlement.payments.models import PayoutAccount

_ACCOUNTS = (Account.DUE_FROM_PARTICIPANTS, Account.DUE_TO_PARTICIPANTS, Account.OVERPAYMENTS)
_LABELS: dict[str, Message] = {
    **{kind.value: kind.label for kind in ItemKind},
    **{means.value: means.label for means in Means},
    "overpaid": msg("Paid beyond what was owed"),
}


@dataclass(frozen=True)
class Movement:
    """Amounts in the participant's favour are positive."""

    at: datetime
    kind: str
    reference: str
    account: Account
    amount_kurus: int
    balance_kurus: int

    @property
    def label(self) -> Message | str:
        return _LABELS.get(self.kind, self.kind)


@dataclass(frozen=True)
class AccountStatement:
    participant: Participant
    month: date
    opening_kurus: int
    closing_kurus: int
    movements: list[Movement]


def holders(*, actor: Actor) -> QuerySet[Participant]:
    """Those whose accounts the actor may see."""
    actor.require(Role.PARTICIPANT, Role.MARKET_OPERATOR)
    found = Participant.objects.order_by("code")
    return found.filter(pk=actor.require_participant()) if actor.role is Role.PARTICIPANT else found


def holder(*, actor: Actor, participant: str = "") -> Participant:
    """A participant need not give its own code."""
    found = holders(actor=actor)
    if actor.role is Role.PARTICIPANT and not participant:
        return found.get()
    if participant.isprintable() and (company := found.filter(code=participant).first()):
        return company
    raise not_found(msg("No participant has the code {code}.", code=participant[:64]))


def statement(*, actor: Actor, month: date, participant: str = "") -> AccountStatement:
    company = holder(actor=actor, participant=participant)
    start, end = calendar.day_start(month), calendar.day_start(calendar.add_months(month, 1))
    own = Posting.objects.filter(
        participant=company, account__in=_ACCOUNTS, transaction__books=Counterparty.MARKET_OPERATOR
    )
    before = own.filter(transaction__at__lt=start).aggregate(total=Sum("amount_kurus", default=0))
    opening = balance = -int(before["total"])
    movements = []
    within = own.filter(transaction__at__gte=start, transaction__at__lt=end).select_related("transaction")
    for posting in within.order_by("transaction__at", "id"):
        event, balance = posting.transaction, balance - posting.amount_kurus
        # A settlement's ledger reference is its item's, and its own number after a slash.
        reference = event.reference.rsplit("/", 1)[0] if event.kind in set(Means) else event.reference
        movements.append(
            Movement(event.at, event.kind, reference, Account(posting.account), -posting.amount_kurus, balance)
        )
    return AccountStatement(company, month, opening, balance, movements)


def overpaid_kurus(ids: Collection[int] | None = None) -> dict[int, int]:
    """By participant, for those who have an overpayment left. Not scoped."""
    postings = Posting.objects.filter(account=Account.OVERPAYMENTS)
    sums = (postings if ids is None else postings.filter(participant_id__in=ids)).values_list("participant_id")
    return {key: -int(total) for key, total in sums.annotate(total=Sum("amount_kurus")) if total < 0}


def payout_ibans(ids: Collection[int] | None = None) -> dict[int, str]:
    """By participant. Not scoped."""
    notified = PayoutAccount.objects.all() if ids is None else PayoutAccount.objects.filter(participant_id__in=ids)
    return dict(notified.order_by("id").values_list("participant_id", "iban"))
