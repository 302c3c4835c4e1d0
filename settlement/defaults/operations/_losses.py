"""Passing a loss to the other participants, and paying it back (DUY 132/E(4)(e), (g)).

The statements carry both, and their invoices post them to clearing. The postings here are the other half.
"""

from django.db.models import F

from mms.core import calendar, clock
from mms.core.actors import Actor
from settlement.billing.operations import ledger, open_items
from settlement.billing.queries import outstanding
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind, Means
from settlement.defaults.models import Arrear, Default
from settlement.statements import operations as statements


def share_out(actor: Actor, case: Default) -> None:
    """Share what neither collateral nor the debtor's own claims cover. Unpaid interest is nobody's loss."""
    _set_off(case)
    unpaid = case.arrears.filter(item__outstanding_kurus__gt=0, item__due_at__lt=clock.now())
    unshared = unpaid.exclude(item__kind=ItemKind.INTEREST).exclude(item__arrears__shared_kurus__gt=0)
    for arrear in unshared.select_related("item").order_by("id"):
        arrear.shared_kurus, reference = arrear.item.outstanding_kurus, f"Z{arrear.pk}"
        arrear.loss = statements.share_unpaid(
            actor=actor,
            month=calendar.month_of(clock.today()),
            debtor_id=case.participant_id,
            amount_kurus=arrear.shared_kurus,
            reference=reference,
        )
        arrear.save()
        open_items.mark_shared_out(arrear.item_id)
        _post(ItemKind.LOSS_SHARE, reference, case.participant_id, arrear.shared_kurus)


def pay_back_recoveries(actor: Actor) -> None:
    collected = Arrear.objects.filter(shared_kurus__gt=F("recovered_kurus") + F("item__outstanding_kurus"))
    for arrear in collected.select_related("item").order_by("id"):
        assert arrear.loss is not None
        amount = arrear.shared_kurus - arrear.recovered_kurus - arrear.item.outstanding_kurus
        reference = f"{arrear.loss.reference}/{arrear.loss.recoveries.count() + 1}"
        month = calendar.month_of(clock.today())
        statements.return_collected(
            actor=actor, month=month, unpaid_id=arrear.loss.pk, amount_kurus=amount, reference=reference
        )
        arrear.recovered_kurus += amount
        arrear.save()
        _post(ItemKind.RECOVERY, reference, arrear.item.participant_id, -amount)


def _set_off(case: Default) -> None:
    claims = list(outstanding(participant_id=case.participant_id, side=Side.RECEIVABLE).select_for_update())
    debts = outstanding(participant_id=case.participant_id, side=Side.PAYABLE).filter(due_at__lt=clock.now())
    settlings: list[open_items.Settling] = []
    for debt in debts.select_for_update():
        for claim in claims:
            if amount := min(debt.outstanding_kurus, claim.outstanding_kurus):
                debt.outstanding_kurus -= amount
                claim.outstanding_kurus -= amount
                settlings += (
                    open_items.Settling(
                        item_id=one.pk,
                        amount_kurus=amount,
                        means=Means.SET_OFF,
                        source=other.reference,
                        against=Account.CLEARING,
                    )
                    for one, other in ((debt, claim), (claim, debt))
                )
    open_items.settle(settlings)


def _post(kind: ItemKind, reference: str, debtor_id: int, amount_kurus: int) -> None:
    postings = {Account.CLEARING: amount_kurus, Account.LOSSES_TO_SHARE: -amount_kurus}
    ledger.post([ledger.Entry(kind, reference, debtor_id, postings)])
