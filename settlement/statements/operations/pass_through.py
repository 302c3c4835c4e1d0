"""How defaults put amounts on a month's statements (DUY 132/D(4), 132/E(4)).

Each goes into the given month or, if that has its final statements, into the first later one that has not.
`reference` names the amount once: a repeated call returns the first one's row.
"""

from datetime import date

from django.db import transaction
from django.db.models import Sum

from mms.core import audit, calendar, clock, locks
from mms.core.actors import Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.quantities import lira
from mms.core.text import msg
from registration.models import Participant
from settlement.metering.operations import require_month
from settlement.metering.queries import first_settled_day
from settlement.statements.models import PassThrough
from settlement.statements.operations.fees import MAX_FEE_KURUS
from settlement.statements.queries import results
from settlement.statements.rules.items import Item

MAX_REFERENCE_LENGTH = 100


@transaction.atomic
def share_unpaid(*, actor: Actor, month: date, debtor_id: int, amount_kurus: int, reference: str) -> PassThrough:
    """DUY 132/E(4)(e): charge the other parties what the debtor's collateral did not cover."""
    _admit(actor, month, amount_kurus, reference)
    row = PassThrough(item=Item.UNPAID_RECEIVABLES, debtor_id=debtor_id, amount_kurus=-amount_kurus)
    return _enter(actor, row, month, reference)


@transaction.atomic
def return_collected(*, actor: Actor, month: date, unpaid_id: int, amount_kurus: int, reference: str) -> PassThrough:
    """DUY 132/E(4)(g): pay out what was collected after all, in the ratio in which it was charged."""
    _admit(actor, month, amount_kurus, reference)
    unpaid = PassThrough.objects.filter(pk=unpaid_id, item=Item.UNPAID_RECEIVABLES, recovers=None).first()
    if unpaid is None:
        raise not_found(msg("There is no unpaid receivable {number}.", number=unpaid_id))
    returned = unpaid.recoveries.exclude(reference=reference).aggregate(sum=Sum("amount_kurus", default=0))["sum"]
    if amount_kurus > (left := -unpaid.amount_kurus - int(returned)):
        message = msg("Only {amount} of this receivable is left to return.", amount=lira(left))
        raise refusal(message, "DUY 132/E(4)", field="amount_kurus")
    row = PassThrough(item=unpaid.item, debtor_id=unpaid.debtor_id, amount_kurus=amount_kurus, recovers=unpaid)
    return _enter(actor, row, max(month, unpaid.month), reference)


@transaction.atomic
def share_interest(*, actor: Actor, month: date, debtor_id: int, amount_kurus: int, reference: str) -> PassThrough:
    """DUY 132/D(4): pay out the default interest that the debtor paid."""
    _admit(actor, month, amount_kurus, reference)
    row = PassThrough(item=Item.DEFAULT_INTEREST, debtor_id=debtor_id, amount_kurus=amount_kurus)
    return _enter(actor, row, month, reference)


def _admit(actor: Actor, month: date, amount_kurus: int, reference: str) -> None:
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    require_month(month)
    if not 0 < amount_kurus <= MAX_FEE_KURUS:
        message = msg("The amount must be between {low} and {high}.", low=lira(1), high=lira(MAX_FEE_KURUS))
        raise refusal(message, field="amount_kurus")
    if not reference.strip() or len(reference) > MAX_REFERENCE_LENGTH or "\0" in reference:
        message = msg("Give a reference, in at most {limit} characters.", limit=MAX_REFERENCE_LENGTH)
        raise refusal(message, field="reference")
    locks.hold("settlement:pass-through")


def _enter(actor: Actor, row: PassThrough, month: date, reference: str) -> PassThrough:
    if not Participant.objects.filter(pk=row.debtor_id).exists():
        raise not_found(msg("There is no participant {number}.", number=row.debtor_id))
    if known := PassThrough.objects.filter(item=row.item, reference=reference).first():
        if any(getattr(known, name) != getattr(row, name) for name in ("amount_kurus", "debtor_id", "recovers_id")):
            raise refusal(msg("“{reference}” already names another amount.", reference=reference), field="reference")
        return known
    row.month, row.reference, row.entered_at = _open_month(month), reference, clock.now()
    row.save()
    audit.record(actor, "statements.pass_through", reference, item=row.item, amount_kurus=row.amount_kurus)
    return row


def _open_month(earliest: date) -> date:
    month = calendar.month_of(first_settled_day(earliest))
    while True:
        locks.hold(f"settlement:{month}")  # A run that is under way finishes first.
        if results.final_run(month) is None:
            return month
        month = calendar.add_months(month, 1)
