from datetime import date

import pytest
from django.utils import translation

from markets.bilateral import operations as bilateral
from markets.bilateral.queries.delivery import confirmed_contracts
from mms.core import clock, notices, timetable
from mms.core.actors import Role
from mms.core.errors import Forbidden, Refusal
from mms.core.models import Run
from registration.models import Meter, Region, UnitMeter
from registration.queries import standing
from registration.rules.kinds import Activity
from settlement.billing.models import OpenItem
from settlement.billing.operations import invoices, set_issuer
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind
from settlement.collateral.operations import make_call
from settlement.collateral.queries import cover, open_calls
from settlement.defaults import operations, pdf, queries
from settlement.defaults.models import Default
from settlement.defaults.rules.stages import Stage
from settlement.statements.models import PassThrough
from settlement.statements.rules.items import Item
from tests import pdfs, world
from tests.pages import submit
from tests.settlement.billing.months import issue, publish
from tests.settlement.defaults import debts
from tests.settlement.defaults.debts import FEBRUARY, MARCH, balance, feb, invoice_interest, lodge, owe, pay, review
from tests.settlement.signing_in import signed_in


@pytest.fixture
def gas(market):
    world.require_collateral()
    debts.enter_rate()
    return world.participant("GAS")


def make_whole(company, extra_kurus=0):
    lodge(company, cover(company.pk).shortfall_kurus + extra_kurus)


def passed_on():
    return list(PassThrough.objects.order_by("id").values_list("item", "amount_kurus"))


def barred(company):
    return {each for each in Activity if company.pk in standing.barred(activity=each, at=clock.now())}


def declare(who=Role.MARKET_OPERATOR, **changes):
    terms = {"starts_at": feb(1, 14), "ends_at": feb(1, 18), "payments_due_at": feb(2), "payouts_due_at": feb(2, 17)}
    return operations.declare_failure(actor=world.actor(who), **{**terms, "reason": "The bank was down.", **changes})


def test_excess_cash_pays_an_advance_without_default_or_interest(gas):
    make_whole(gas, 1_000_000)
    owe(gas, 1_000_000)
    assert review(feb(1, 15, 5)) == 0
    assert not Default.objects.exists()
    assert (balance(Account.BANK), cover(gas.pk).excess_cash_kurus) == (1_000_000, 0)
    assert invoice_interest(FEBRUARY) == []


def test_what_excess_cash_leaves_is_taken_from_collateral_called_and_bears_the_half_rate(gas):
    world.unit("GAS1", gas)
    make_whole(gas, 1_000_000)
    owe(gas, 3_000_000)
    clock.move_to(feb(1, 15, 5))
    step = Run.objects.create(event="defaults.afternoon", day=FEBRUARY, due_at=clock.now())
    assert timetable.execute(step.pk, strict=True)
    assert Default.objects.get().arrears.get().collateral_kurus == 2_000_000
    assert open_calls()[gas.pk].shortfall_kurus == 2_000_000
    make_whole(gas)
    assert review(feb(2, 11, 5)) == 0
    assert not barred(gas)
    assert [x.amount_kurus for x in invoice_interest(FEBRUARY)] == [1_000]  # 20,000 TL at 0.05%.


def test_a_default_from_the_missed_payment_to_the_recovery(gas):
    town, region = world.participant("TOWN", licence="retail"), Region.objects.create(code="R1", name="R1")
    world.meter("PLANT", world.unit("GAS1", gas))
    for unit, sign in (
        (world.unit("SOLD", gas, kind="consumption"), 1),
        (world.unit("R", town, kind="consumption"), -1),
    ):
        world.meter("MILL", unit, sign=sign, grid=False, region=region)
    Meter.objects.filter(code="MILL").update(consumer_number="1234567890")
    for seller, buyer in (("GAS", "TOWN"), ("TOWN", "GAS")):
        terms = {"first_day": date(2024, 2, 9), "last_day": date(2024, 2, 11), "volumes_lots": [10] * 24}
        bilateral.notify(actor=world.actor(gas), seller=seller, buyer=buyer, **terms)
    bilateral.confirm_all(actor=world.actor(town))
    lodge(gas, 3_000_000)
    debt = owe(gas, 10_000_000, kind=ItemKind.INVOICE)
    owe(gas, 1_000_000, kind=ItemKind.INVOICE, side=Side.RECEIVABLE, due_at=feb(20))

    assert review(feb(1, 15, 5)) == 1
    assert not barred(gas)
    review(feb(2, 11, 5))
    assert barred(gas) == {Activity.DAY_AHEAD, Activity.INTRADAY, Activity.BALANCING}
    review(feb(8, 15, 5))
    assert (Default.objects.get().stage, passed_on()) == (Stage.SUSPENDED, [])

    review(feb(9, 11, 5))
    review(feb(9, 15, 5))
    assert passed_on() == [("unpaid_receivables", -6_000_000)]  # 100,000 less 30,000 collateral and 10,000 set off.
    assert barred(gas) == set(Activity)
    contracts = confirmed_contracts(first=FEBRUARY, end=MARCH)
    assert [x.day.day for x in contracts if x.seller_id == gas.pk] == [9]
    assert [x.day.day for x in contracts if x.buyer_id == gas.pk] == [9, 10, 11]
    assert any("are cancelled" in x.subject["en"] for x in notices.inbox(actor=world.actor(town)))
    assert not UnitMeter.objects.on(date(2024, 2, 10)).filter(meter__code="MILL").exists()
    assert [x.meter.code for x in queries.disconnections(actor=world.actor(Role.SYSTEM_OPERATOR))] == ["PLANT"]
    assert not queries.disconnections(actor=world.actor(Role.METER_READER))
    assert "Shared out: 60,000.00 TL" in Default.objects.get().report[2][1]["en"]

    clock.move_to(feb(12))
    pay(debt, 2_000_000)
    review(feb(12, 15, 5))
    # 30,000 × 1 day + 10,000 × 8 + 20,000 × 11 + 40,000 × 28, at 0.1% a day.
    assert [x.amount_kurus for x in invoice_interest(FEBRUARY)] == [145_000]
    assert invoice_interest(FEBRUARY) == []
    clock.move_to(world.at(date(2024, 3, 4), 10))
    pay(debt, 4_000_000)
    pay(OpenItem.objects.get(kind=ItemKind.INTEREST), 145_000)
    make_whole(gas)
    assert review(world.at(date(2024, 3, 4), 11, 5)) == 0
    assert not barred(gas)
    assert [x.amount_kurus for x in invoice_interest(MARCH)] == [16_000]  # 40,000 × 4 days more.
    assert passed_on()[1:] == [
        ("unpaid_receivables", 2_000_000),
        ("unpaid_receivables", 4_000_000),
        ("default_interest", 145_000),
    ]
    assert balance(Account.LOSSES_TO_SHARE) == 0


def test_an_invoice_whose_debt_is_shared_out_is_cancelled_only_once_it_is_collected(gas):
    publish(FEBRUARY, {gas: {Item.RESIDUAL: -1_000_000}})
    wrong = {"actor": world.actor(Role.MARKET_OPERATOR), "number": issue()[0].number, "reason": "Wrong name."}
    review(world.at(date(2024, 3, 26), 11, 5))
    review(world.at(date(2024, 4, 2), 11, 5))
    with pytest.raises(Refusal, match="shared out"):
        invoices.cancel(**wrong)
    review(clock.now())
    assert passed_on() == [("unpaid_receivables", -1_200_000)]
    pay(OpenItem.objects.get(), 1_200_000)
    invoices.cancel(**wrong)
    review(clock.now())
    assert passed_on()[1:] == [("unpaid_receivables", 1_200_000)]


def test_remaining_collateral_is_returned_by_the_next_invoices_due_date(gas):
    lodge(gas, 1_200_000)  # The 2,000 TL that remain are short of the minimum.
    owe(gas, 1_000_000, kind=ItemKind.INVOICE)
    for at in (feb(1, 15, 5), feb(9, 11, 5), world.at(date(2024, 3, 22), 11, 5)):
        review(at)
    assert cover(gas.pk).cash_kurus == 200_000
    review(world.at(date(2024, 3, 25), 11, 5))  # The sixth working day after 15 March.
    assert cover(gas.pk).cash_kurus == 0


def test_the_operator_owes_interest_on_a_late_payout(gas):
    claim = owe(gas, 10_000_000, side=Side.RECEIVABLE, due_at=feb(1, 17))
    clock.move_to(feb(5))
    pay(claim, 10_000_000)
    assert [(x.by_operator, x.amount_kurus) for x in invoice_interest(FEBRUARY)] == [(True, 40_000)]
    assert (balance(Account.INTEREST_OWED), passed_on()) == (40_000, [])


def test_a_system_failure_moves_the_deadline_and_ends_the_default(gas):
    debt = owe(gas, 10_000_000)
    assert review(feb(1, 15, 5)) == 1
    declare()
    assert review(feb(2, 11, 5)) == 0
    pay(debt, 10_000_000)
    assert invoice_interest(FEBRUARY) == []


def test_a_system_failure_moves_the_collateral_calls_that_fell_due_in_it(gas):
    town = world.participant("TOWN")
    make_call(actor=world.actor(Role.MARKET_OPERATOR), participant_id=gas.pk)  # Due on the 1st.
    clock.move_to(feb(1, 12))
    make_call(actor=world.actor(Role.MARKET_OPERATOR), participant_id=town.pk)
    declare(starts_at=feb(1, 10), ends_at=feb(1, 12), payments_due_at=feb(1, 16))
    due = {key: (call.letters_due_at, call.due_at) for key, call in open_calls().items()}
    assert due == {gas.pk: (feb(1, 16), feb(1, 16)), town.pk: (feb(2, 10, 30), feb(2, 11))}


@pytest.mark.parametrize("paid_kurus", [0, 4_000])
def test_a_failure_declared_later_takes_invoiced_interest_back(gas, paid_kurus):
    debt = owe(gas, 10_000_000)
    clock.move_to(feb(2, 10))
    pay(debt, 10_000_000)
    invoice_interest(FEBRUARY)
    if paid_kurus:
        pay(OpenItem.objects.get(kind=ItemKind.INTEREST), paid_kurus)
    declare()
    assert [x.amount_kurus for x in invoice_interest(MARCH)] == [-10_000]
    assert balance(Account.DUE_FROM_PARTICIPANTS) == balance(Account.INTEREST_CHARGED) == 0
    assert (balance(Account.DUE_TO_PARTICIPANTS), passed_on()) == (-paid_kurus, [])


def test_only_the_operator_declares_a_failure_and_only_a_possible_one(gas):
    clock.move_to(feb(1, 16))
    with pytest.raises(Forbidden):
        declare(gas)
    for wrong in ({"starts_at": feb(2)}, {"ends_at": feb(1, 13)}, {"payouts_due_at": feb(1)}, {"reason": " "}):
        with pytest.raises(Refusal) as refused:
            declare(**wrong)
        assert [problem.place["field"] for problem in refused.value.problems] == list(wrong)


def test_pages_and_api_show_a_default_to_its_owner_and_the_operator_alone(gas, client):
    world.meter("PLANT", world.unit("GAS1", gas))
    owe(gas, 10_000_000)
    clock.move_to(feb(1, 15, 5))
    operator, own = signed_in(world.user(Role.MARKET_OPERATOR)), signed_in(world.user(gas))
    other = signed_in(world.user(world.participant("TOWN")))
    client.force_login(world.user(Role.MARKET_OPERATOR))
    submit(client, "/defaults/", "Review now")
    assert Default.objects.get().stage is Stage.CALLED
    review(feb(9, 11, 5))
    assert own.get("/api/v1/default-interest/accrued/").json()[0]["amount"] == "800.00"
    assert "100,000.00 TL × 3% × 8/30 = 800.00 TL" in own.get("/default-interest/").text
    assert other.get("/api/v1/default-interest/accrued/").json() == []
    invoice, case = f"/default-interest/invoices/{invoice_interest(FEBRUARY)[0].number}/", Default.objects.get().pk
    files = [f"/defaults/{case}/report/", f"{invoice}pdf/"]
    for address in (f"/defaults/{case}/", invoice, *files, *(f"/api/v1{each}" for each in files)):
        assert [who.get(address).status_code for who in (own, operator, other)] == [200, 200, 404]
    assert own.get("/api/v1/defaults/").json()["results"][0]["arrears"][0]["shared"] == "100000.00"
    assert own.get("/api/v1/default-interest/invoices/").json()["results"][0]["lines"][0]["amount"] == "2800.00"
    assert operator.get("/api/v1/disconnections/").json()["results"][0]["meter"] == "PLANT"
    times = {"starts_at": feb(5), "ends_at": feb(6), "payments_due_at": feb(7), "payouts_due_at": feb(8)}
    assert operator.post("/api/v1/system-failures/", {**times, "reason": "Down"}, format="json").status_code == 201
    assert "Down" in other.get("/system-failures/").text
    assert operator.post("/api/v1/defaults/review/").json() == {"in_default": 1}


def test_an_interest_invoice_keeps_its_names_and_reads_in_turkish_like_the_notice_to_the_authority(gas):
    operator = world.actor(Role.MARKET_OPERATOR)
    set_issuer(actor=operator, name="Örnek Piyasa A.Ş.", tax_number="1234567890")
    owe(gas, 10_000_000)
    review(feb(1, 15, 5))
    review(feb(9, 11, 5))
    (invoice,) = invoice_interest(FEBRUARY)
    set_issuer(actor=operator, name="Another")
    gas.name = "Renamed"
    gas.save()
    with translation.override("tr"):
        printed = pdf.interest_invoice(queries.interest_invoice(actor=operator, number=invoice.number))
        notice = pdf.report(Default.objects.get())
    for expected in ("Örnek Piyasa A.Ş., VKN 1234567890", "Örnek GAS A.Ş.", "Şubat 2024", "× %3 × 28/30 = 2.800,00 TL"):
        assert expected in pdfs.text_of(printed)
    assert "Ödenmeyen: 100.000,00 TL" in pdfs.text_of(notice)
