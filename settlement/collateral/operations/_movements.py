"""The one way in which a holding changes."""

from mms.core import audit, clock, locks, notices
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.text import msg
from settlement.billing.operations import ledger
from settlement.billing.rules.accounts import Account
from settlement.collateral.models import Lodging
from settlement.collateral.rules.assets import Asset, Movement

LINK = "/collateral/"
MAX_AMOUNT_CENTS = 10**14
MAX_REFERENCE_LENGTH = 64


def lock() -> None:
    """One lock for all participants: two files that name them in different orders cannot deadlock."""
    locks.hold("collateral")


def require_amount(asset: Asset, cents: int) -> None:
    if not 0 < cents <= MAX_AMOUNT_CENTS:
        limit = asset.figure(MAX_AMOUNT_CENTS)
        raise refusal(msg("The amount must be above zero and at most {limit}.", limit=limit), field="amount_cents")


def record(actor: Actor, row: Lodging) -> Lodging:
    """Store the row, post lira cash to the ledger, and tell the participant and the bank (DUY 125(7), (8))."""
    asset, kind, cents = Asset(row.asset), Movement(row.kind), row.amount_cents
    row.recorded_at = clock.now()
    row.save()
    if asset is Asset.CASH_TRY:
        postings = {Account.COLLATERAL_BANK: cents, Account.CASH_COLLATERAL: -cents}
        ledger.post([ledger.Entry("collateral", f"COLLATERAL-{row.pk}", row.participant_id, postings)])
    audit.record(actor, f"collateral.{_VERBS[kind]}", row.pk, row.participant_id, asset=asset, cents=cents)
    amount = asset.figure(abs(cents))
    subject = msg("Collateral of {code}, {amount}: {what}", code=row.participant, amount=amount, what=kind.label)
    notices.to_participants([row.participant_id], subject, body=asset.label, link=LINK)
    if actor.role is not Role.BANK:
        notices.to_role(Role.BANK, subject, body=asset.label, link=LINK, routine=kind is Movement.LODGED)
    return row


_VERBS = {
    Movement.LODGED: "lodge",
    Movement.REVERSED: "reverse",
    Movement.WITHDRAWN: "withdraw",
    Movement.TAKEN: "take",
}
