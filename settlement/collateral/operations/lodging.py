"""Recording the collateral that participants lodge (DUY 125, 126)."""

from django.db import transaction

from mms.core.actors import Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.text import msg
from registration.queries import register
from settlement.collateral import queries
from settlement.collateral.models import Lodging
from settlement.collateral.operations import _movements, calls
from settlement.collateral.rules.assets import Asset, Movement


@transaction.atomic
def lodge(*, actor: Actor, participant: str, asset: Asset, amount_cents: int, reference: str = "") -> Lodging:
    """Record an asset that was received. A reference, where given, keeps it from being recorded twice."""
    actor.require(Role.MARKET_OPERATOR, Role.BANK)
    owner, asset, reference = register.participant(participant), Asset(asset), reference.strip()
    _require_keeper(actor, asset)
    _movements.require_amount(asset, amount_cents)
    if len(reference) > _movements.MAX_REFERENCE_LENGTH or not reference.isprintable():
        cause = msg("Give plain text of at most {limit} characters.", limit=_movements.MAX_REFERENCE_LENGTH)
        raise refusal(cause, field="reference")
    _movements.lock()
    if reference and owner.lodgings.filter(reference=reference, kind=Movement.LODGED, reversal=None).exists():
        cause = msg("{code} already has a lodging with the reference {reference}.", code=owner, reference=reference)
        raise refusal(cause, field="reference")
    row = Lodging(participant=owner, asset=asset, amount_cents=amount_cents, reference=reference)
    _movements.record(actor, row)
    if owner.collateral_calls.filter(met_at=None).exists():
        calls.review(actor, queries.covers([owner.pk]))
    return row


@transaction.atomic
def reverse_lodging(*, actor: Actor, lodging_id: int) -> Lodging:
    """Undo a lodging that was entered by mistake, by a row of the opposite amount."""
    actor.require(Role.MARKET_OPERATOR, Role.BANK)
    _movements.lock()
    wrong = queries.lodgings(actor=actor).filter(pk=lodging_id).first()
    if wrong is None:
        raise not_found(msg("There is no lodging {number}.", number=lodging_id))
    if not wrong.stands:
        raise refusal(msg("Entry {number} is already reversed, or is not a lodging.", number=lodging_id))
    asset, owner = Asset(wrong.asset), wrong.participant
    _require_keeper(actor, asset)
    if (held := queries.cover(owner.pk).holdings.get(asset, 0)) < wrong.amount_cents:
        raise refusal(msg("Only {held} is still held, so this cannot be reversed.", held=asset.figure(held)))
    row = Lodging(participant=owner, asset=asset, amount_cents=-wrong.amount_cents, reference=wrong.reference)
    row.kind, row.reverses = Movement.REVERSED, wrong
    _movements.record(actor, row)
    calls.review(actor, queries.covers([owner.pk]))
    return row


def _require_keeper(actor: Actor, asset: Asset) -> None:
    if asset.is_letter and actor.role is Role.BANK:
        raise refusal(msg("Letters of guarantee are kept by the market operator."), "DUY 125(2)", field="asset")
