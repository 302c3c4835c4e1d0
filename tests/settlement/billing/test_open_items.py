from dataclasses import replace
from datetime import date

import pytest

from mms.core import clock, objections
from mms.core.actors import Duty, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.text import in_all_languages
from settlement.billing import objections as billing_objections
from settlement.billing import operations, queries
from settlement.billing.models import OpenItem
from settlement.billing.operations import open_items
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import Means
from tests import pages, world
from tests.settlement.billing.months import FEBRUARY, issue
from tests.settlement.billing.test_doors import FIRST, api_of, text_of
from tests.settlement.billing.test_invoices import balances


def pay(reference, kurus, means=Means.PAYMENT):
    item_id = OpenItem.objects.get(reference=reference).pk
    open_items.settle(
        [open_items.Settling(item_id=item_id, amount_kurus=kurus, means=means, source="B1", against=Account.BANK)]
    )


def owed(company, operator):
    """The company's open items, once the ledger is seen to agree with everybody's."""
    books, totals = balances(operator), [sum(x.outstanding_kurus for x in queries.outstanding(side=s)) for s in Side]
    assert [books[Account.DUE_FROM_PARTICIPANTS], -books[Account.DUE_TO_PARTICIPANTS]] == totals
    return sorted((x.kind, x.side, x.outstanding_kurus) for x in queries.outstanding(participant_id=company.pk))


def send(company, invoice, **changes):
    details = {"number": "GAS2024000000007", "before_tax_kurus": 100_000, "vat_kurus": 20_000} | changes
    return operations.record_creditor_invoice(actor=world.actor(company), invoice=invoice.number, **details)


def payout_time(invoice):
    return OpenItem.objects.get(reference=f"{invoice.number}R").due_at


def test_no_more_than_is_outstanding_can_be_settled(companies):
    number = issue()[0].number
    pay(number, 25_000)
    with pytest.raises(Refusal, match=r"2\.04"):
        pay(number, 205)


def test_what_was_paid_on_a_cancelled_invoice_is_owed_back_and_counts_towards_its_replacement(companies, operator):
    gas, wrong = companies[0], issue()[0]
    send(gas, wrong)
    pay(wrong.number, 10_000)
    pay(f"{wrong.number}R", 120_000)
    before = balances(operator)
    operations.cancel(actor=operator, number=wrong.number, reason="Wrong name.")
    assert owed(gas, operator) == [("refund", "payable", 120_000), ("refund", "receivable", 10_000)]
    replacement = operations.release(actor=operator, month=FEBRUARY, participant="GAS")
    assert owed(gas, operator) == [("invoice", "payable", 15_204)]
    assert balances(operator) == before
    assert send(gas, replacement).returned_at is None


def test_the_operator_pays_seven_working_days_after_a_creditors_invoice_that_agrees(companies, operator):
    gas, invoice = companies[0], issue()[0]
    reason = in_all_languages(send(gas, invoice, vat_kurus=18_000).why_returned)
    assert ("200.00 TL of VAT" in reason["en"], "200,00 TL KDV" in reason["tr"]) == (True, True)
    assert payout_time(invoice) is None
    clock.move_to(world.at(date(2024, 3, 18), 10))
    send(gas, invoice)
    assert payout_time(invoice) == world.at(date(2024, 3, 27), 17)
    with pytest.raises(Refusal, match="already recorded"):
        send(gas, invoice, number="ANOTHER")

    operations.return_creditor_invoice(actor=operator, invoice=invoice.number, reason="Our address is wrong.")
    assert payout_time(invoice) is None
    clock.move_to(world.at(date(2024, 4, 3), 10))
    assert send(gas, invoice).payout_due_on == date(2024, 4, 17)  # 4, 5, 8, 9, the feast, then 15, 16, 17 April.


@pytest.mark.parametrize("bad", [{"number": ""}, {"number": "A\0"}, {"vat_kurus": -1}, {"before_tax_kurus": 10**30}])
def test_a_creditors_invoice_needs_a_number_and_possible_amounts(companies, bad):
    with pytest.raises(Refusal, match="Give"):
        send(companies[0], issue()[0], **bad)


def test_a_participant_invoices_only_for_itself_and_returns_nothing(companies):
    invoice = issue()[0]
    with pytest.raises(NotFound):
        send(companies[1], invoice)
    send(companies[0], invoice)
    assert not queries.creditor_invoices(actor=world.actor(companies[1]))
    with pytest.raises(Forbidden):
        operations.return_creditor_invoice(actor=world.actor(companies[0]), invoice=invoice.number, reason="No.")


def test_a_creditors_invoice_is_sent_and_returned_on_the_pages_and_the_api(companies, client):
    issue()
    client.force_login(world.user(companies[0]))
    assert "Send your invoice" in client.get("/").text
    pages.submit(client, FIRST, "Record the invoice", number="A1", before_tax_kurus="1000", vat_kurus="200")
    assert "Accepted" in client.get("/invoices/creditors/").text
    address = f"/api/v1{FIRST}creditor-invoice/"
    returned = api_of(Role.MARKET_OPERATOR).post(f"{address}return/", {"reason": "Unsigned."}, format="json")
    assert returned.json()["return_reason"] == "Unsigned."
    again = api_of(companies[0]).post(address, {"number": "A2", "before_tax": "1000", "vat": "200"}, format="json")
    assert again.json()["payout_due_on"] == "2024-03-26"
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(client, FIRST, "Return it", reason="Still unsigned.")
    listed = api_of(companies[0]).get("/api/v1/creditor-invoices/").json()["results"]
    assert [row["return_reason"] for row in listed] == ["Still unsigned.", "Unsigned."]


def test_a_name_beyond_the_turkish_alphabet_is_still_printed(companies, operator):
    operations.set_issuer(actor=operator, name="Örnek Société Энерго")
    assert "Örnek Société Энерго" in text_of(issue()[0])


def test_a_trader_without_the_finance_right_neither_invoices_nor_objects_to_an_invoice(market):
    trader = replace(world.actor(world.participant("GAS")), duties=frozenset({Duty.TRADE}))
    with pytest.raises(Forbidden, match="Finance"):
        operations.record_creditor_invoice(actor=trader, invoice=FIRST, number="A1", before_tax_kurus=1, vat_kurus=0)
    with pytest.raises(Forbidden, match="Finance"):
        objections.file(actor=trader, kind=billing_objections.KIND, subject_id=1, grounds="It is too much.")
