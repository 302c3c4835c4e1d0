"""Invoices, payments, interest and set-off (ASR 61, 62)."""

from datetime import date

import pytest

from mms.core import clock, objections
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Forbidden, Refusal
from mms.core.models import RuleEntry
from settlement.billing import queries as billing
from settlement.defaults.rules.parameters import MONTHLY_PERCENT
from settlement.payments.queries import accounts
from settlement.services.models import ServiceInvoice
from settlement.services.operations import invoices, payments
from settlement.services.queries import invoices as queries
from settlement.statements.rules.items import RunKind
from tests import world
from tests.pages import submit
from tests.settlement.services.february import MARCH, MONTH, go, issue_fees, latest, publish, send


def books(actor):
    return {x.account.value: x.balance_kurus for x in billing.trial_balance(actor=actor) if x.balance_kurus}


def pay(scene, invoice, kurus, reference="B-1"):
    return payments.record_payment(
        actor=scene.operator,
        number=invoice.number,
        amount_kurus=kurus,
        received_at=clock.now(),
        bank_reference=reference,
    )


@pytest.fixture
def three_percent(scene):
    RuleEntry.objects.create(
        key=MONTHLY_PERCENT.key, first_day=MONTH, value="3", source="A test", entered_at=world.MORNING
    )


def test_both_invoices_fall_due_in_15_working_days_and_post_to_the_system_operators_books(scene):
    fees, own = issue_fees(), send(scene)
    assert (fees.number, fees.total_kurus, own.number, own.total_kurus) == (
        "YHC2024000000001",
        7_500,
        "YHA2024000000001",
        120_004,
    )
    assert fees.item.due_at == own.item.due_at == world.at(date(2024, 4, 5), 17)
    assert invoices.issue_fees(actor=TIMETABLE, month=MONTH) == []
    pay(scene, fees, 7_500)
    pay(scene, own, 120_004)
    assert books(scene.operator) == {
        "ancillary_cost": 100_003,
        "vat_deductible": 20_001,
        "non_fulfilment_fees": -6_250,
        "vat_charged": -1_250,
        "bank": -112_504,
    }


def test_the_market_operators_books_and_bank_lists_stay_clear(scene):
    issue_fees(), send(scene)
    market_operator = world.actor(Role.MARKET_OPERATOR)
    assert not billing.postings(actor=market_operator).exists()
    assert not billing.outstanding().exists()
    assert accounts.statement(actor=scene.provider, month=MARCH).movements == []
    with pytest.raises(Forbidden):
        queries.invoices(actor=market_operator)


def test_a_provider_invoices_once_and_from_the_15th(scene):
    publish(RunKind.FINAL)
    with pytest.raises(Refusal, match="from 2024-03-15"):
        send(scene)
    go(3, 15, 0)
    send(scene)
    with pytest.raises(Refusal, match="not yet invoiced"):
        send(scene)


def test_an_invoice_that_differs_by_a_kurus_is_returned_and_its_replacement_starts_the_period(scene):
    issue_fees()
    wrong = send(scene, vat_kurus=20_000)
    assert wrong.status == "returned"
    with pytest.raises(Refusal, match="returned"):
        pay(scene, wrong, 1)
    go(3, 18)
    assert send(scene).item.due_at == world.at(date(2024, 4, 8), 17)


def test_an_invoice_is_returned_or_objected_to_within_seven_working_days(scene):
    fees, own = issue_fees(), send(scene)
    objection = {"actor": scene.provider, "kind": "service_invoice", "subject_id": fees.pk, "grounds": "Too much"}
    go(3, 27, 0)
    with pytest.raises(Refusal, match="until 2024-03-26"):
        invoices.return_invoice(actor=scene.operator, number=own.number, reason="Wrong address")
    with pytest.raises(Refusal, match="closed on 2024-03-26"):
        objections.file(**objection)
    go(3, 26, 23)
    # Twenty working days, without the Ramadan feast of 10–12 April and 23 April.
    assert objections.file(**objection).decide_by == world.at(date(2024, 4, 29), 17)
    assert invoices.return_invoice(actor=scene.operator, number=own.number, reason="Wrong address").status == "returned"
    assert books(scene.operator) == {
        "due_from_participants": 7_500,
        "non_fulfilment_fees": -6_250,
        "vat_charged": -1_250,
    }


def test_a_payment_counts_once_and_never_beyond_the_debt(scene):
    fees = issue_fees()
    pay(scene, fees, 5_000)
    assert pay(scene, fees, 5_000).outstanding_kurus == 2_500
    with pytest.raises(Refusal, match="another amount"):
        pay(scene, fees, 2_500)
    with pytest.raises(Refusal, match="outstanding"):
        pay(scene, fees, 2_501, "B-2")


def test_only_what_is_paid_late_bears_interest(scene, three_percent):
    issue_fees()
    own = send(scene)
    go(4, 5, 17)
    pay(scene, own, 20_004)
    go(4, 15)
    pay(scene, own, 100_000, "B-2")
    interest = ServiceInvoice.objects.get(interest_on=own)
    # 1,000.00 × 3% × 10/30.
    assert (interest.number, interest.side, interest.total_kurus) == ("YHT2024000000001", "receivable", 1_000)


def test_an_overdue_fee_is_deducted_from_what_the_provider_is_owed(scene, three_percent):
    fees = issue_fees()
    go(3, 21)
    own = send(scene)
    go(4, 5, 17)
    payments.set_off(actor=TIMETABLE)
    assert books(scene.operator)["due_to_participants"] == -120_004
    go(4, 8, 9)
    payments.set_off(actor=TIMETABLE)
    assert queries.invoice(actor=scene.provider, number=own.number).outstanding_kurus == 112_504
    # 75.00 × 3% × 3/30 = 0.225.
    assert ServiceInvoice.objects.get(interest_on=fees).total_kurus == 23
    assert (books(scene.operator)["due_from_participants"], books(scene.operator)["due_to_participants"]) == (
        23,
        -112_504,
    )


def test_a_provider_invoices_and_the_system_operator_pays_on_the_pages(scene, client):
    issue_fees()
    client.force_login(world.user(scene.gas))
    typed = {"own_number": "GAS-1", "before_tax_kurus": "1000.03", "vat_kurus": "200.01"}
    submit(client, f"/ancillary/notices/{latest(scene.gas).pk}/", "Record invoice", **typed)
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    submit(client, "/ancillary/invoices/YHA2024000000001/", "Record payment", bank_reference="B-1")
    assert queries.invoice(actor=scene.provider, number="YHA2024000000001").status == "paid"
    assert client.get("/ancillary/invoices/YHC2024000000001/pdf/").content.startswith(b"%PDF")


def test_the_api_leads_from_a_notice_to_its_payment(scene, client):
    issue_fees()
    client.force_login(world.user(Role.SYSTEM_OPERATOR))

    def call(path, **body):
        address = f"/api/v1/ancillary/{path}/"
        response = client.post(address, body, content_type="application/json") if body else client.get(address)
        assert response.status_code in (200, 201), response.content
        return response.json()

    notice = call("notices")["results"][0]
    assert (notice["participant"], notice["payments"], notice["payments_vat"]) == ("GAS", "1000.03", "200.01")
    here = f"notices/{notice['id']}"
    assert [x["amount"] for x in call(f"{here}/lines/{call(f'{here}/lines')[0]['id']}")] == ["350.00", "400.03"]
    assert call(f"{here}/invoice", own_number="1", before_tax="1.00", vat="0.20")["due_at"] is None
    number = call(f"{here}/invoice", own_number="2", before_tax="1000.03", vat="200.01")["number"]
    paid = call(f"invoices/{number}/payments", amount="200.04", received_at=clock.now().isoformat(), bank_reference="B")
    assert paid["outstanding"] == "1000.00"
    assert [x["status"] for x in call("invoices")["results"]] == ["open", "returned", "open"]
    assert call("runs", month="2024-02", reason="A check") == {"run": None}
    assert len(call("ledger/trial-balance")) == 9


def test_the_list_filters_by_the_status_that_each_invoice_shows(scene):
    fees = issue_fees()
    send(scene, vat_kurus=0)
    go(3, 21)
    send(scene)

    def states():
        rows = queries.with_status(queries.invoices(actor=scene.operator))
        assert [row.state for row in rows] == [row.status for row in rows]
        return [row.state for row in rows.exclude(kind="interest")]

    go(4, 8)
    assert states() == ["open", "returned", "overdue"]
    pay(scene, fees, 7_500)
    assert states() == ["open", "returned", "paid"]
