"""The daily cycle: requirement, call, check and withdrawal."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import Sum
from rest_framework.test import APIClient

from markets.dayahead.queries import orders
from mms.core import clock, notices, rulebook, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Refusal
from mms.core.quantities import FACTOR_ONE
from registration.models import Membership, Meter, MeterInspection, Unit
from registration.operations import group_applications, unit_applications, units
from registration.queries import standing
from registration.rules.kinds import Activity, Connection, Fuel, UnitKind
from registration.rules.units import needed_papers
from settlement.billing.models import Posting
from settlement.collateral import operations, queries
from settlement.collateral.queries import exposure
from settlement.collateral.rules.assets import Asset
from tests import pages, world
from tests.markets.dayahead import trading
from tests.settlement.payments import books
from tests.settlement.statements import leap_day
from tests.world import DAY, EVE


@pytest.fixture
def town(market):
    world.require_collateral()
    return world.participant("TOWN", licence="retail")


def lodge(lira, code="TOWN", asset=Asset.CASH_TRY, role=Role.MARKET_OPERATOR):
    return operations.lodge(actor=world.actor(role), participant=code, asset=asset, amount_cents=lira * 100)


def calculate(hour=14, minute=30):
    clock.move_to(world.at(EVE, hour, minute))
    operations.calculate_day(actor=TIMETABLE, day=DAY)


def withdraw(company, lira, asset=Asset.CASH_TRY):
    return operations.withdraw(actor=world.actor(company), asset=asset, amount_cents=lira * 100)


def barred():
    return [set(standing.barred(activity=each, at=clock.now())) for each in (Activity.DAY_AHEAD, Activity.INTRADAY)]


def test_whoever_is_short_is_left_out_told_by_how_much_and_released_when_covered(town):
    gas, shop = world.participant("GAS"), world.participant("SHOP", licence="retail")
    lodge(150_000), lodge(10_000, "GAS"), lodge(200_000, "SHOP")
    trading.submit(world.actor(gas), *trading.a_lot_per_lira())
    for buyer in (town, shop):
        trading.submit(world.actor(buyer), *trading.flat(980))
    timetable.play_until(world.at(EVE, 14, 31))
    assert "short by 50,000.00 TL" in orders.left_out(actor=world.actor(town), day=DAY).get().reason["en"]
    assert barred() == [{town.pk}, {town.pk}]
    # SHOP bought 98 MWh × 24 at 980 TL, which is 2,304,960 TL.
    call = queries.open_calls()[shop.pk]
    assert (call.shortfall_kurus, call.cash_shortfall_kurus) == (2_104_960_00, 952_480_00)
    assert (call.letters_due_at, call.due_at) == (world.at(DAY, 10, 30), world.at(DAY, 11))
    lodge(49_999, role=Role.BANK)
    assert barred() == [{town.pk}, {town.pk}]
    lodge(1, role=Role.BANK)
    assert (barred(), set(queries.open_calls())) == ([set(), set()], {shop.pk})


def test_each_check_names_the_shortfall_of_its_own_day(town):
    operations.check_cover(actor=TIMETABLE)
    lodge(199_000)
    operations.check_cover(actor=TIMETABLE)
    assert "short by 1,000.00 TL" in str(standing.barred(activity=Activity.DAY_AHEAD, at=clock.now())[town.pk])


def test_a_settled_deficit_is_announced_and_then_required_of_the_party_that_answers_for_it(db):
    with clock.frozen(world.MORNING):
        cast = leap_day.trade()
        leap_day.settle_finally()
        world.require_collateral()
        clock.move_to(leap_day.march(15, 14, 30))
        operations.calculate_day(actor=TIMETABLE, day=date(2024, 3, 16))
        told = [notice.subject["en"] for notice in notices.inbox(actor=world.actor(cast.town))]
        # TOWN's group was 14.6 MWh short at 1,200 TL, in its only month: 2 × 14.6 × 1,200 × 1.5.
        assert "Your imbalance collateral rises to 52,560.00 TL on 2024-03-26" in told
        assert queries.cover(cast.town.pk).requirement.imbalance_kurus == 0
        assert exposure.calculate(rulebook.on(date(2024, 3, 25)))[cast.town.pk].imbalance_kurus == 0
        rules = rulebook.on(date(2024, 3, 26))
        found = exposure.calculate(rules)
        assert [found[each.pk].imbalance_kurus for each in (cast.town, cast.gas, cast.shop)] == [52_560_00, 0, 0]
        Membership.objects.create(member=cast.town, leader=cast.gas, valid_from=date(2024, 3, 1))
        # GAS was 4.8 MWh long, so together 2 × 9.8 × 1,200 × 1.5.
        assert exposure.calculate(rules)[cast.gas.pk].imbalance_kurus == 35_280_00


def test_intraday_purchases_count_in_the_risk_period_like_day_ahead_ones(db):
    with clock.frozen(world.MORNING):
        cast = leap_day.trade()
        world.require_collateral()
        last, after = (exposure.calculate(rulebook.on(date(2024, 3, day))) for day in (3, 4))
    # 2,304,960 TL in the auction, and 5 MWh at 1,100 TL.
    assert (last[cast.town.pk].day_ahead_kurus, last[cast.town.pk].cash_floor_kurus) == (2_310_460_00, 1_155_230_00)
    assert last[cast.gas.pk].day_ahead_kurus == after[cast.town.pk].day_ahead_kurus == 0


def test_a_new_member_needs_its_leader_s_collateral_first(town):
    member, operator = world.participant("M"), world.actor(Role.MARKET_OPERATOR)
    world.meter("M1", world.unit("U1", member))
    number = group_applications.propose(actor=world.actor(town), member="M", leader="TOWN").pk
    group_applications.agree(actor=world.actor(member), application_id=number)
    with pytest.raises(Refusal, match=r"short by 200,000\.00 TL"):
        group_applications.approve(actor=operator, application_id=number)
    lodge(200_000)
    group_applications.approve(actor=operator, application_id=number)
    assert Membership.objects.get().leader == town


def test_a_new_unit_needs_its_collateral_first(town):
    gas, operator = world.participant("GAS"), world.actor(Role.MARKET_OPERATOR)
    lodge(10_000, "GAS")
    MeterInspection.objects.create(
        meter=Meter.objects.create(code="M", valid_from=world.SINCE), tested_on=EVE, expires_on=date(2034, 1, 1),
        conforms=True, is_remote=True, supply_index_wh=0, withdrawal_index_wh=0,
    )  # fmt: skip
    papers = {paper: SimpleUploadedFile("paper.pdf", b"%PDF-1.4") for paper in needed_papers(UnitKind.GENERATION)}
    application = unit_applications.apply(
        actor=world.actor(gas), code="U", name="U", kind=UnitKind.GENERATION, connection=Connection.TRANSMISSION,
        fuel=Fuel.GAS, capacity_kw=300_000, valid_from=DAY, papers=papers,
    )  # fmt: skip
    completion = {"actor": operator, "application_id": application.pk, "valid_from": DAY, "added": ["M"]}
    with pytest.raises(Refusal, match=r"short by 50,000\.00 TL"):  # 300 MW × 200 TL, less 10,000 TL.
        unit_applications.complete(**completion)
    assert not Unit.objects.exists()
    lodge(50_000, "GAS")
    unit_applications.complete(**completion)
    assert Unit.objects.get().code == "U"


def test_a_rise_in_capacity_counts_six_working_days_after_its_months_invoice_and_a_fall_at_once(town):
    gas, operator = world.participant("GAS"), world.actor(Role.MARKET_OPERATOR)
    world.unit("U", gas, mw=100, balancing=False)
    for day, mw in ((date(2024, 2, 29), 300), (date(2024, 3, 1), 400), (date(2024, 5, 2), 60)):
        terms = {"capacity_kw": mw * 1000, "is_balancing": False, "valid_from": day}
        units.change_unit(actor=operator, code="U", participant="GAS", **terms)
    # The sixth working days after the 15th are 25 March and, past a holiday, 24 April.
    expected = {(2, 29): 100, (3, 25): 100, (3, 26): 300, (4, 24): 300, (4, 25): 400, (5, 2): 60}
    for day, mw in expected.items():
        assert exposure.calculate(rulebook.on(date(2024, *day)))[gas.pk].total_kurus == mw * 200_00, day
    clock.move_to(leap_day.march(15, 14, 30))
    operations.calculate_day(actor=TIMETABLE, day=date(2024, 3, 16))
    told = [notice.subject["en"] for notice in notices.inbox(actor=world.actor(gas))]
    assert "Your minimum collateral rises to 60,000.00 TL on 2024-03-26" in told


def test_nothing_is_withdrawn_while_a_payment_is_overdue(town):
    lodge(250_000)
    books.item(town, "ADV1", 100, EVE)
    calculate()
    withdraw(town, 1)
    clock.move_to(world.at(EVE, 15, 1))
    with pytest.raises(Refusal, match="overdue"):
        withdraw(town, 1)
    books.receive("B1", 100, "ADV1")
    withdraw(town, 1)
    assert queries.cover(town.pk).cash_kurus == 249_998_00


def test_withdrawals_keep_to_their_windows_and_to_the_surplus(town):
    lodge(250_000), lodge(30_000, asset=Asset.LETTER_TRY)
    with pytest.raises(Refusal, match="from 14:30 to 15:40"):
        withdraw(town, 1)
    clock.move_to(world.at(EVE, 14, 30))
    with pytest.raises(Refusal, match="not calculated yet"):
        withdraw(town, 1)
    calculate()
    with pytest.raises(Refusal, match=r"At most 80,000\.00 TL"):
        withdraw(town, 80_001)
    withdraw(town, 50_000)
    clock.move_to(world.at(EVE, 15, 40))
    with pytest.raises(Refusal, match="to 15:40"):
        withdraw(town, 1)
    with pytest.raises(Refusal, match="returned whole"):
        withdraw(town, 10_000, Asset.LETTER_TRY)
    withdraw(town, 30_000, Asset.LETTER_TRY)
    assert queries.cover(town.pk).holdings == {Asset.CASH_TRY: 200_000_00}


def test_taking_excess_cash_makes_no_call_and_taking_more_does(town):
    lodging = lodge(210_000)
    debt = {"actor": TIMETABLE, "participant_id": town.pk, "amount_kurus": 15_000_00, "reference": "A1"}
    assert (operations.take(**debt, excess_cash_only=True), queries.open_calls()) == (10_000_00, {})
    assert operations.take(**debt) == queries.open_calls()[town.pk].shortfall_kurus == 15_000_00
    balances = dict(Posting.objects.order_by().values_list("account").annotate(Sum("amount_kurus")))
    assert balances == {"collateral_bank": 185_000_00, "cash_collateral": -185_000_00}
    with pytest.raises(Refusal, match="still held"):
        operations.reverse_lodging(actor=world.actor(Role.MARKET_OPERATOR), lodging_id=lodging.pk)


def test_the_bank_records_no_letters(town):
    with pytest.raises(Refusal, match="kept by the market operator"):
        lodge(1, asset=Asset.LETTER_TRY, role=Role.BANK)


def test_rates_and_increases_are_entered_and_explained_through_the_api(town):
    api = APIClient()
    api.force_authenticate(world.user(Role.MARKET_OPERATOR))
    lodge(10_000, asset=Asset.CASH_USD)
    for rate, value, status in (
        ("usd", "30", 201),
        ("cash_usd_coefficient", "0.9", 201),
        ("bond_coefficient", "2", 400),
    ):
        body = {"rate": rate, "value": value, "source": "A bulletin"}
        assert api.post("/api/v1/collateral/rates/", body, format="json").status_code == status
    calculate()
    api.post(
        "/api/v1/collateral/increase-rates/", {"participant": "TOWN", "rate": "1.5", "reason": "Risk"}, format="json"
    )
    api.force_authenticate(world.user(town))
    [own] = api.get("/api/v1/collateral/cover/").json()
    assert (own["requirement"], own["counted"], own["call"]["shortfall"]) == ("300000.00", "270000.00", "30000.00")
    latest = api.get("/api/v1/collateral/requirements/").json()["results"][0]["id"]
    total = api.get(f"/api/v1/collateral/requirements/{latest}/").json()["steps"][3]
    assert total["formula"] == "max(0.00 TL + 0.00 TL; 200,000.00 TL) × increase rate 1.5"


def test_a_participant_withdraws_and_the_operator_raises_its_rate_on_the_pages(town, client):
    lodge(250_000)
    calculate()
    client.force_login(world.user(town))
    pages.submit(client, "/collateral/", "Withdraw", asset="cash_try", amount_cents="50000")
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(client, "/collateral/cover/TOWN/", "Set the rate", rate_e8="1.25", reason="Risk")
    assert queries.cover(town.pk).requirement.increase_e8 == FACTOR_ONE * 5 // 4
    for role in (Role.MARKET_OPERATOR, Role.BANK):
        client.force_login(world.user(role))
        for address in ("", "cover/TOWN/", "movements/", "requirements/"):
            assert "50,000.00" in client.get(f"/collateral/{address}").text
