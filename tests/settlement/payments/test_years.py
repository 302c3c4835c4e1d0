"""A market with years of money behind it: pages read the month that they show, and their queries are counted."""

from datetime import date

import pytest
from django.db import connection
from django.db.models import Q
from django.test.utils import CaptureQueriesContext

from mms.core import clock, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Forbidden
from mms.core.models import Run
from settlement.billing import operations, queries
from settlement.billing.models import AdvanceNotice, CarriedBalance, OpenItem
from settlement.billing.operations import ledger
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.open_items import Counterparty
from settlement.defaults.queries import accruals
from settlement.payments.operations.payouts import list_payouts
from tests import world
from tests.settlement.payments.books import FRIDAY, MONDAY, THURSDAY, item, receive

FEBRUARY, MARCH = date(2024, 2, 1), date(2024, 3, 1)


def trade(code, day):
    """A company pays one advance and is listed for another. Each reference begins with its code."""
    company = world.participant(code)
    debt = item(company, f"{code}-OWES", 100, day)
    item(company, f"{code}-GETS", -70, day)
    figures = {"notified_at": clock.now(), "receivable_kurus": 0, "payable_kurus": 100}
    AdvanceNotice.objects.create(number=f"ADV{code}", participant=company, day=day, item=debt, **figures)
    receive(f"{code}-BANK", 100, debt.reference)
    list_payouts(actor=TIMETABLE)


def bank(actor):
    return next((x.debit_kurus, x.credit_kurus) for x in queries.trial_balance(actor=actor) if x.account == "bank")


def post(reference, kurus, books=Counterparty.MARKET_OPERATOR):
    ledger.post([ledger.Entry("test", reference, None, {Account.BANK: kurus, Account.VAT_CHARGED: -kurus}, books)])


def test_carrying_balances_forward_changes_no_trial_balance(operator):
    system = world.actor(Role.SYSTEM_OPERATOR)
    post("A", 100)
    post("B", 7, Counterparty.SYSTEM_OPERATOR)
    operations.carry_forward(actor=TIMETABLE)
    assert (bank(operator), bank(system)) == ((100, 0), (7, 0))
    post("C", -30)
    assert (bank(operator), bank(system)) == ((100, 30), (7, 0))
    operations.carry_forward(actor=TIMETABLE)
    operations.carry_forward(actor=TIMETABLE)
    post("D", 5)
    post("E", -2, Counterparty.SYSTEM_OPERATOR)
    assert (bank(operator), bank(system)) == ((105, 30), (7, 2))
    assert CarriedBalance.objects.count() == 2 * 4


def test_the_timetable_alone_carries_them_forward_when_a_month_has_ended(operator):
    post("A", 100)
    with pytest.raises(Forbidden):
        operations.carry_forward(actor=operator)
    clock.move_to(due_at := timetable.due_at("billing.carry_forward", FEBRUARY))
    assert due_at == world.at(MARCH, 3)
    run = Run.objects.create(event="billing.carry_forward", day=FEBRUARY, due_at=due_at)
    assert timetable.execute(run.pk, strict=True)
    assert CarriedBalance.objects.get(account=Account.BANK).debit_kurus == 100


@pytest.mark.parametrize(
    ("address", "mark"),
    [
        ("/ledger/", "{}-OWES"),
        ("/advances/", "ADV{}"),
        ("/payments/receipts/", "{}-BANK"),
        ("/payments/payouts/?_block=the-months-payouts-table", "{}-GETS"),
    ],
)
def test_a_list_shows_one_month_and_opens_on_the_latest_that_has_rows(operator, client, address, mark):
    trade("OLD", THURSDAY)
    clock.move_to(world.at(MARCH, 10))
    trade("NEW", MARCH)
    clock.move_to(world.at(date(2024, 5, 2), 10))
    client.force_login(world.user(Role.MARKET_OPERATOR))

    def shown(month):
        text = client.get(f"{address}{'&' if '?' in address else '?'}month={month}").text
        return [code for code in ("OLD", "NEW") if mark.format(code) in text]

    assert [shown(month) for month in ("", "2024-02", "2024-03", "2024-04")] == [["NEW"], ["OLD"], ["NEW"], []]


def test_an_unidentified_receipt_is_listed_in_every_month(operator, client):
    receive("STRAY-1", 100, "Nobody's")
    client.force_login(world.user(Role.BANK))
    assert "STRAY-1" in client.get("/payments/receipts/?month=2024-06").text


def test_a_debt_knows_when_its_latest_part_was_paid_in_whatever_order_they_are_reported(shop):
    item(shop, "A-1", 100)
    clock.move_to(world.at(MONDAY, 10))
    receive("B-1", 40, "A-1", world.at(FRIDAY, 10))
    receive("B-2", 60, "A-1", world.at(THURSDAY, 11))
    assert OpenItem.objects.get().last_settled_at == world.at(FRIDAY, 10)


def test_interest_reads_no_debt_that_was_paid_in_time(shop):
    item(shop, "A-1", 100)
    receive("B-1", 100, "A-1")
    with CaptureQueriesContext(connection) as made:
        assert list(accruals(until=world.at(MONDAY, 10), scope=Q())) == []
    assert not any("itemsettlement" in query["sql"] for query in made)


MOST_QUERIES = {
    "/ledger/": 18,
    "/advances/": 15,
    "/payments/receipts/": 15,
    "/payments/payouts/": 16,
    "/payments/exposures/": 25,
    "/collateral/": 23,
    "/collateral/requirements/": 14,
    "/default-interest/": 12,
    "/register/groups/": 17,
    "/register/standing/": 14,
    "/register/new-unit/": 12,
}


def test_the_pages_make_as_many_queries_for_four_participants_as_for_one(operator, client):
    def counts():
        found = {}
        for address in MOST_QUERIES:
            with CaptureQueriesContext(connection) as made:
                assert client.get(address).status_code == 200
            found[address] = len(made)
        return found

    client.force_login(world.user(Role.MARKET_OPERATOR))
    trade("ONE", THURSDAY)
    world.require_collateral()
    client.get("/ledger/")
    few = counts()
    for code in ("TWO", "THREE", "FOUR"):
        trade(code, THURSDAY)
    assert counts() == few
    assert {address: count for address, count in few.items() if count > MOST_QUERIES[address]} == {}
