import random
from datetime import timedelta

import pytest

from mms.core import clock
from mms.core.errors import Forbidden, Refusal
from settlement.payments.models import Receipt
from settlement.payments.operations import payouts, receipts
from settlement.payments.queries import accounts, positions, transfers
from settlement.payments.rules.transfers import Confirmation
from tests import world
from tests.settlement.payments.books import (
    BANK,
    FRIDAY,
    MONDAY,
    THURSDAY,
    balances,
    incoming,
    item,
    outstanding,
    receive,
)


def pay_out():
    listed = transfers.to_pay(actor=BANK)
    made = [Confirmation(payout_id=x.pk, bank_reference="OUT", paid_at=clock.now()) for x in listed]
    payouts.confirm_payouts(actor=BANK, confirmations=made)


def test_a_part_payment_leaves_the_rest_open_and_keeps_the_banks_time(shop):
    debt = item(shop, "A-1", 100_000)
    clock.move_to(world.at(THURSDAY, 16))
    receive("B-1", 30_001, "advance a-1, thank you", at=world.at(THURSDAY, 14, 59))
    assert outstanding() == {"A-1": 69_999}
    assert debt.settlements.get().at == world.at(THURSDAY, 14, 59)
    assert balances() == {"bank": 30_001, "due_from_participants": 69_999, "clearing": -100_000}


def test_a_receipt_pays_the_quoted_debt_and_then_the_earliest_due(gas, shop):
    item(shop, "A-3", 300, MONDAY), item(shop, "A-2", 200, FRIDAY), item(shop, "A-1", 100), item(gas, "G-1", 50)
    receive("B-1", 450, "A-3")
    assert outstanding() == {"A-2": 150, "G-1": 50}


def test_an_overpayment_goes_against_the_next_debt_and_the_rest_can_be_refunded(operator, shop):
    item(shop, "A-1", 100)
    receive("B-1", 175, "SHOP")
    item(shop, "A-2", 30, FRIDAY)
    assert receipts.use_overpayments(actor=operator) == 30
    item(shop, "A-3", 5, MONDAY)
    refund = receipts.request_refund(actor=world.actor(shop))
    assert (outstanding(), refund.due_at) == ({"REFUND-1": 40}, world.at(FRIDAY, 17))
    with pytest.raises(Refusal, match="nothing to refund"):
        receipts.request_refund(actor=world.actor(shop))


def test_a_repeat_is_ignored_and_one_with_other_contents_refuses_its_whole_report(shop):
    item(shop, "A-1", 100)
    first = incoming("B-1", 40, "A-1")
    assert receipts.report_receipts(actor=BANK, receipts=[first, first]).repeats == 1
    assert receive("B-1", 40, "A-1").new == []
    with pytest.raises(Refusal, match="B-1 has already been reported with other contents"):
        receipts.report_receipts(actor=BANK, receipts=[incoming("B-2", 1, "A-1"), incoming("B-1", 41, "A-1")])
    assert (outstanding(), Receipt.objects.count()) == ({"A-1": 60}, 1)


@pytest.mark.parametrize("reference", ["", "rent", "A-1 G-1"])
def test_a_receipt_that_names_no_one_participant_waits_until_it_is_assigned(operator, gas, shop, reference):
    debt, _ = item(shop, "A-1", 100), item(gas, "G-1", 100)
    [stray] = receive("B-1", 120, reference).new
    assert balances()["unidentified_receipts"] == -120
    clock.move_to(world.at(FRIDAY, 10))
    with pytest.raises(Refusal, match="SHOP owes nothing under the reference G-1"):
        receipts.assign_receipt(actor=operator, receipt_id=stray.pk, participant="SHOP", reference="G-1")
    receipts.assign_receipt(actor=operator, receipt_id=stray.pk, participant="SHOP")
    assert debt.settlements.get().at == world.at(THURSDAY, 10)
    assert balances() == {"bank": 120, "due_from_participants": 100, "overpayments": -20, "clearing": -200}
    with pytest.raises(Refusal, match="already been dealt with"):
        receipts.return_receipt(actor=operator, receipt_id=stray.pk)


def test_a_returned_receipt_leaves_the_books_when_the_bank_has_sent_it(operator):
    receipts.return_receipt(actor=operator, receipt_id=receive("B-1", 120, "rent").new[0].pk)
    assert balances() == {"bank": 120, "unidentified_receipts": -120}
    pay_out()
    assert balances() == {}


@pytest.mark.parametrize(
    ("key", "kurus", "reference", "seconds", "field"),
    [
        (" ", 1, "", 0, "bank_reference"),
        ("B" * 65, 1, "", 0, "bank_reference"),
        ("B", 0, "", 0, "amount_kurus"),
        ("B", 10**20, "", 0, "amount_kurus"),
        ("B", 1, "\0", 0, "reference"),
        ("B", 1, "", 1, "received_at"),
    ],
)
def test_a_bad_receipt_is_refused_at_its_field(operator, key, kurus, reference, seconds, field):
    with pytest.raises(Refusal) as refused:
        receive(key, kurus, reference, at=clock.now() + timedelta(seconds=seconds))
    assert [problem.place["field"] for problem in refused.value.problems] == [field]


def test_only_the_bank_reports_receipts(operator, shop):
    for actor in (operator, world.actor(shop)):
        with pytest.raises(Forbidden):
            receipts.report_receipts(actor=actor, receipts=[incoming("B-1", 1, "SHOP")])


@pytest.mark.parametrize("seed", [1, 2])
def test_after_any_payments_each_account_equals_its_open_items_and_the_bank_what_moved(operator, gas, shop, seed):
    dice, received = random.Random(seed), 0
    for n in range(20):
        item(dice.choice([gas, shop]), f"A-{n}", dice.choice([1, -1]) * dice.randint(1, 999))
        received += (kurus := dice.randint(1, 600))
        receive(f"B-{n}", kurus, dice.choice(["GAS", "SHOP", "rent", f"A-{dice.randint(0, n)}"]))
        dice.choice([receipts.use_overpayments, payouts.list_payouts])(actor=operator)
        if dice.random() < 0.3:
            pay_out()
    paid = sum(payout.amount_kurus for payout in transfers.payouts(actor=BANK, status="paid"))
    assert balances()["bank"] == received - paid
    for x in positions.exposures(actor=operator):
        statement = accounts.statement(actor=operator, month=THURSDAY, participant=x.participant.code)
        assert statement.closing_kurus == x.receivable.total_kurus + x.overpaid_kurus - x.payable.total_kurus
