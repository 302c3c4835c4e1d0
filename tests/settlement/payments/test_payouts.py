import pytest

from mms.core import clock, timetable
from mms.core.errors import Refusal
from mms.core.models import Run
from settlement.billing.operations import open_items
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.open_items import Means
from settlement.payments.operations import payouts
from settlement.payments.queries import transfers
from settlement.payments.rules.transfers import Confirmation
from tests import world
from tests.settlement.payments.books import BANK, FRIDAY, IBAN, MONDAY, balances, item, outstanding, receive


def confirm(payout, key="OUT-1"):
    made = Confirmation(payout_id=payout.pk, bank_reference=key, paid_at=clock.now())
    return payouts.confirm_payouts(actor=BANK, confirmations=[made])


def test_the_mornings_step_uses_overpayments_and_lists_what_is_due_that_day(operator, gas, shop):
    receive("B-1", 10, "SHOP")
    item(gas, "G-1", -100, FRIDAY), item(gas, "G-2", -200, MONDAY), item(gas, "G-3", -300, None), item(shop, "A-1", 25)
    payouts.set_payout_account(actor=world.actor(gas), iban=IBAN.lower())
    clock.move_to(due_at := timetable.due_at(payouts.LIST_EVENT, FRIDAY))
    assert timetable.execute(Run.objects.create(event=payouts.LIST_EVENT, day=FRIDAY, due_at=due_at).pk, strict=True)
    assert [(x.reference, x.amount_kurus, x.iban) for x in transfers.to_pay(actor=BANK)] == [("G-1", 100, IBAN)]
    assert outstanding()["A-1"] == 15
    assert payouts.list_payouts(actor=operator) == []


def test_a_payout_is_booked_once_however_often_it_is_confirmed(operator, gas):
    item(gas, "G-1", -100)
    [payout] = payouts.list_payouts(actor=operator)
    assert (len(confirm(payout)), confirm(payout)) == (1, [])
    with pytest.raises(Refusal, match="confirmed with other contents"):
        confirm(payout, "OUT-2")
    assert balances() == {"bank": -100, "clearing": 100}


def test_an_overtaken_payout_is_replaced_and_claimed_back_if_the_bank_made_it_anyway(operator, gas):
    owed = item(gas, "G-1", -100)
    [first] = payouts.list_payouts(actor=operator)
    less = open_items.Settling(
        item_id=owed.pk, amount_kurus=30, means=Means.SET_OFF, source="", against=Account.CLEARING
    )
    open_items.settle([less])
    assert not transfers.to_pay(actor=BANK)
    assert [x.amount_kurus for x in payouts.list_payouts(actor=operator)] == [70]
    confirm(first)
    assert outstanding() == {f"PAYOUT-{first.pk}": 30}
    assert not transfers.to_pay(actor=BANK)
    assert balances() == {"bank": -100, "clearing": 70, "due_from_participants": 30}


def test_a_payout_leaves_the_list_when_its_creditors_invoice_is_returned(operator, gas):
    owed = item(gas, "G-1", -100)
    payouts.list_payouts(actor=operator)
    owed.due_at = None
    owed.save(update_fields=["due_at"])
    assert not transfers.to_pay(actor=BANK)
    assert payouts.list_payouts(actor=operator) == []
    assert transfers.payouts(actor=BANK).get().status == "withdrawn"


def test_an_iban_with_a_wrong_check_digit_is_refused(gas):
    with pytest.raises(Refusal, match="not a valid IBAN"):
        payouts.set_payout_account(actor=world.actor(gas), iban=IBAN[:-1] + "7")
