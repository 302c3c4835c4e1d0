"""Recording the collateral that participants lodge (DUY 125, 126)."""

from django.db import transaction
from django.urls import reverse

from mms.core import audit, clock, locks, notices
from mms.core.actors import Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.text import Message, msg
from registration.queries import register
from settlement.collateral import queries
from settlement.collateral.models import Lodging
from settlement.collateral.rules.assets import Asset

MAX_AMOUNT_CENTS = 10**14
MAX_REFERENCE_LENGTH = 64


@transaction.atomic
def lodge(*, actor: Actor, participant: str, asset: Asset, amount_cents: int, reference: str = "") -> Lodging:
    """Record an asset that was received. A reference, where given, keeps it from being recorded twice."""
    actor.require(Role.MARKET_OPERATOR)
    owner, asset, reference = register.participant(participant), Asset(asset), reference.strip()
    if not 0 < amount_cents <= MAX_AMOUNT_CENTS:
        limit = asset.figure(MAX_AMOUNT_CENTS)
        raise refusal(msg("The amount must be above zero and at most {limit}.", limit=limit), field="amount_cents")
    if len(reference) > MAX_REFERENCE_LENGTH or not reference.isprintable():
        cause = msg("Give plain text of at most {limit} characters.", limit=MAX_REFERENCE_LENGTH)
        raise refusal(cause, field="reference")
    _lock()
    if reference and owner.lodgings.filter(reference=reference, reverses=None, reversal=None).exists():
        cause = msg("{code} already has a lodging with the reference {reference}.", code=owner, reference=reference)
        raise refusal(cause, field="reference")
    lodging = Lodging.objects.create(
        participant=owner, asset=asset, amount_cents=amount_cents, reference=reference, recorded_at=clock.now()
    )
    _announce(
        actor, "collateral.lodge", lodging, msg("Collateral received: {amount}", amount=asset.figure(amount_cents))
    )
    return lodging


@transaction.atomic
def reverse_lodging(*, actor: Actor, lodging_id: int) -> Lodging:
    """Undo a lodging that was entered by mistake, by a row of the opposite amount."""
    actor.require(Role.MARKET_OPERATOR)
    _lock()
    wrong = queries.lodgings(actor=actor).filter(pk=lodging_id).first()
    if wrong is None:
        raise not_found(msg("There is no lodging {number}.", number=lodging_id))
    if not wrong.stands:
        raise refusal(msg("Lodging {number} is already reversed, or is itself a reversal.", number=lodging_id))
    reversal = Lodging.objects.create(
        participant=wrong.participant,
        asset=wrong.asset,
        amount_cents=-wrong.amount_cents,
        reference=wrong.reference,
        recorded_at=clock.now(),
        reverses=wrong,
    )
    amount = Asset(wrong.asset).figure(wrong.amount_cents)
    _announce(actor, "collateral.reverse", reversal, msg("A collateral entry of {amount} was reversed", amount=amount))
    return reversal


def _lock() -> None:
    """One lock for all participants: two files that name them in different orders cannot deadlock."""
    locks.hold("collateral")


def _announce(actor: Actor, action: str, lodging: Lodging, subject: Message) -> None:
    audit.record(actor, action, lodging.pk, lodging.participant_id, asset=lodging.asset, cents=lodging.amount_cents)
    body = Asset(lodging.asset).label
    notices.to_participants([lodging.participant_id], subject, body=body, link=reverse("collateral:holdings"))
