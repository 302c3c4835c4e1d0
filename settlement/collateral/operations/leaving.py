"""Collateral that is given back (DUY 131), or taken for a debt (DUY 132/D, 132/E)."""

from django.db import transaction

from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import refusal
from mms.core.text import msg
from settlement.billing.queries import outstanding
from settlement.billing.rules.invoices import Side
from settlement.collateral import queries
from settlement.collateral.models import Lodging
from settlement.collateral.operations import _movements, calls
from settlement.collateral.rules import deadlines
from settlement.collateral.rules.assets import Asset, Movement
from settlement.collateral.rules.parameters import IN_FORCE


@transaction.atomic
def withdraw(*, actor: Actor, asset: Asset, amount_cents: int) -> Lodging:
    """Claim back collateral beyond tomorrow's requirement. It stops counting at once, and its keeper is told."""
    participant_id, asset = actor.require_participant(Duty.FINANCE), Asset(asset)
    _movements.require_amount(asset, amount_cents)
    _movements.lock()
    now, rules = clock.now(), rulebook.on(clock.today())
    opens, closes = deadlines.withdrawal_window(asset, rules)
    if not (calendar.is_working_day(rules.day) and opens <= now < closes):
        start, end = (instant.astimezone(calendar.ISTANBUL).time() for instant in (opens, closes))
        cause = msg("This asset can be withdrawn on working days from {start} to {end}.", start=start, end=end)
        raise refusal(cause, "DUY 131(2)", field="asset")
    tomorrow = rules.day + calendar.DAY
    if rules.on(tomorrow)[IN_FORCE] and not queries.calculations(actor=actor).filter(day=tomorrow).exists():
        raise refusal(msg("Tomorrow's requirement is not calculated yet. Try again when it is."), "DUY 125(3)")
    if outstanding(participant_id=participant_id, side=Side.PAYABLE, due_by=now).exists():
        raise refusal(msg("No collateral is returned while a payment is overdue."), "DUY 124(1)")
    if amount_cents > (free := queries.cover(participant_id).free_cents(asset)):
        cause = msg("At most {free} of this asset is beyond what you must hold.", free=asset.figure(free))
        raise refusal(cause, "DUY 131(1)", field="amount_cents")
    if asset.is_letter and amount_cents not in _whole_letters(participant_id, asset):
        cause = msg("A letter of guarantee is returned whole. Give the amount of one letter, or of all.")
        raise refusal(cause, "DUY 131(1)", field="amount_cents")
    return _remove(actor, participant_id, Movement.WITHDRAWN, asset, amount_cents)


@transaction.atomic
def return_surplus(*, actor: Actor, participant_id: int, everything: bool = False) -> list[Lodging]:
    """Give back what is beyond the requirement or, once a defaulter's debts are paid, all (DUY 132/E(4)(d))."""
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    _movements.lock()
    returned = []
    for asset, held in queries.cover(participant_id).holdings.items():
        cents = held if everything else queries.cover(participant_id).free_cents(asset)
        if cents and (cents == held or not asset.is_letter):
            returned.append(_remove(actor, participant_id, Movement.WITHDRAWN, asset, cents))
    return returned


@transaction.atomic
def take(
    *, actor: Actor, participant_id: int, amount_kurus: int, reference: str, excess_cash_only: bool = False
) -> int:
    """Take up to this amount for a debt, and call for what is then missing. Returns the kuruş raised.

    The caller books them as money received, in the same transaction.
    """
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    _movements.lock()
    cover = queries.cover(participant_id)
    taken, raised_kurus = cover.taking(min(amount_kurus, cover.excess_cash_kurus) if excess_cash_only else amount_kurus)
    for asset, cents in taken.items():
        _remove(actor, participant_id, Movement.TAKEN, asset, cents, reference[: _movements.MAX_REFERENCE_LENGTH])
    if taken and not excess_cash_only:
        calls.review(actor, queries.covers([participant_id]), remind=True)
    return raised_kurus


def _remove(
    actor: Actor, participant_id: int, kind: Movement, asset: Asset, cents: int, reference: str = ""
) -> Lodging:
    row = Lodging(participant_id=participant_id, kind=kind, asset=asset, amount_cents=-cents, reference=reference)
    return _movements.record(actor, row)


def _whole_letters(participant_id: int, asset: Asset) -> set[int]:
    rows = Lodging.objects.filter(participant_id=participant_id, asset=asset)
    amounts = list(rows.values_list("amount_cents", flat=True))
    return {sum(amounts), *(cents for cents in amounts if amounts.count(cents) > amounts.count(-cents))}
