from datetime import date
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.planning import imports, operations
from markets.planning.models import Outcome
from markets.planning.queries import final, notified, results
from markets.planning.rules.kinds import OBJECTION_KIND, Offer, OfferKind, Side
from markets.planning.rules.parameters import TAKES_CONGESTIONS
from mms.core import calendar, clock, objections, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import NotFound, Refusal
from mms.core.models import RuleEntry
from tests import pages, world

MWH = 1_000_000
DAY = date(2010, 3, 23)
EVE = DAY - calendar.DAY
SPAN = {"first": DAY, "end": DAY + calendar.DAY}


@pytest.fixture
def firms(db):
    with clock.frozen(world.at(date(2010, 3, 1), 9)):
        world.open_market(DAY)
        gas, shop = world.participant("GAS"), world.participant("SHOP")
        world.unit("G1", gas, mw=200)
        yield gas, shop


def offer(gas, day=DAY, price=12_000, mwh=50, side=Side.SALE):
    offers = [Offer(OfferKind.HOURLY, side, price, mwh, hour) for hour in range(calendar.hours_in_day(day))]
    return operations.submit_offers(actor=world.actor(gas), unit="G1", day=day, offers=offers)


def notify(firms, day=DAY, demand=130):
    gas, shop = firms
    hours = calendar.hours_in_day(day)
    operations.submit_schedule(actor=world.actor(gas), unit="G1", day=day, energy_wh=[100 * MWH] * hours)
    operations.submit_forecast(actor=world.actor(shop), day=day, energy_wh=[demand * MWH] * hours)
    offer(gas, day)


def test_the_timetable_plans_the_day_and_the_money_adds_up(firms):
    notify(firms)
    clock.move_to(world.at(EVE, 9))
    timetable.play_until(world.at(EVE, 14, 1))
    assert final.final_prices(**SPAN) == {DAY: [12_000] * 24}
    assert [row.amount_kurus for row in final.instructed(**SPAN)] == [360_000] * 24
    assert [row.amounts_kurus[0] for row in final.foreseen_imbalances(**SPAN)] == [1_200_000, -1_560_000]
    with pytest.raises(Refusal, match="closed"):
        offer(firms[0])


def test_a_shortage_cuts_all_forecasts_at_one_rate(firms):
    notify(firms, demand=150)
    operations.submit_forecast(actor=world.actor(firms[0]), day=DAY, energy_wh=[50 * MWH] * 24)
    assert operations.make_plan(actor=TIMETABLE, day=DAY).shortage_wh == [50 * MWH] * 24
    assert [row.forecast_wh[0] for row in Outcome.objects.order_by("participant")] == [37_500_000, 112_500_000]


@pytest.mark.parametrize(("side", "allowed", "refused"), [(Side.SALE, 13_200, 13_201), (Side.PURCHASE, 10_800, 10_799)])
def test_prices_move_at_most_a_tenth_between_working_days(firms, side, allowed, refused):
    offer(firms[0], date(2010, 3, 19), side=side)
    offer(firms[0], date(2010, 3, 20), refused, side=side)
    offer(firms[0], EVE, allowed, side=side)
    with pytest.raises(Refusal, match="10%"):
        offer(firms[0], EVE, refused, side=side)


def test_offers_must_fit_the_schedule_the_owner_and_the_era(firms):
    notify(firms)
    with pytest.raises(Refusal, match="room for"):
        offer(firms[0], mwh=101)
    with pytest.raises(NotFound):
        offer(firms[1])
    with pytest.raises(Refusal, match="day-ahead market"):
        offer(firms[0], date(2011, 12, 1))


@pytest.mark.parametrize(("day", "hours"), [(date(2010, 3, 28), 23), (date(2010, 10, 31), 25)])
def test_the_last_like_day_stands_in_across_a_clock_change(firms, day, hours):
    notify(firms, day - 7 * calendar.DAY, demand=110)
    notify(firms, day - 4 * calendar.DAY, demand=140)
    assert operations.close_gate(actor=TIMETABLE, day=day) == 3
    plan = operations.make_plan(actor=TIMETABLE, day=day)
    assert (plan.need_wh, plan.prices_kurus) == ([10 * MWH] * hours, [12_000] * hours)


def test_a_schedule_without_offers_means_no_offers(firms):
    notify(firms, EVE)
    operations.submit_schedule(actor=world.actor(firms[0]), unit="G1", day=DAY, energy_wh=[0] * 24)
    operations.close_gate(actor=TIMETABLE, day=DAY)
    assert not notified.offer_sets(actor=world.actor(firms[0]), day=DAY)


def test_an_upheld_objection_has_the_day_planned_again(firms):
    notify(firms)
    clock.move_to(world.at(EVE, 13))
    operations.make_plan(actor=TIMETABLE, day=DAY)
    clock.move_to(world.at(EVE, 13, 10))
    terms = {"kind": OBJECTION_KIND, "subject_id": Outcome.objects.get(participant=firms[0]).pk, "grounds": "Our fax"}
    objection = objections.file(actor=world.actor(firms[0]), **terms)
    with pytest.raises(timetable.NotReady):
        operations.finalise(actor=TIMETABLE, day=DAY)
    offer(Role.MARKET_OPERATOR, price=11_000)
    objections.decide(actor=world.actor(Role.MARKET_OPERATOR), objection_id=objection.pk, uphold=True, decision="So")
    operations.finalise(actor=TIMETABLE, day=DAY)
    assert final.final_prices(**SPAN) == {DAY: [11_000] * 24}
    clock.move_to(world.at(EVE, 13, 30))
    with pytest.raises(Refusal, match="until"):
        objections.file(actor=world.actor(firms[0]), **terms)


def test_congestions_are_taken_only_once_provisional_article_20_is_lifted(firms, client):
    notify(firms)
    terms = {"day": DAY, "unit_codes": ["G1"], "first_hour": 0, "last_hour": 0, "most_wh": 120 * MWH, "reason": "Line"}
    with pytest.raises(Refusal, match="balancing power market"):
        operations.enter_congestion(actor=world.actor(Role.SYSTEM_OPERATOR), **terms)
    RuleEntry.objects.create(key=TAKES_CONGESTIONS.key, first_day=DAY, value="True", source="-", entered_at=clock.now())
    operations.enter_congestion(actor=world.actor(Role.SYSTEM_OPERATOR), **terms)
    assert operations.make_plan(actor=TIMETABLE, day=DAY).unrelieved_wh[:2] == [10 * MWH, 0]
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    assert "Line" in client.get(f"/planning/results/?day={DAY}").text


def test_offers_come_by_file_grid_and_form(firms, client):
    gas = world.actor(firms[0])
    text = b"unit,date,type,side,hour,block_hours,price,mwh\nG1,2010-03-23,block,sale,8,4,99.50,10\n"
    imports.OFFERS.load(gas, SimpleUploadedFile("offers.csv", text), preview=False)
    client.force_login(world.user(firms[0]))
    url = f"/planning/offers/?day={DAY}"
    pages.submit(client, url, "Submit", **{"3-mwh1": "20", "3-price1": "101"})
    pages.submit(client, url, "Add", kind="flexible", side="sale", price="150", mwh="5")
    [stored] = notified.offer_sets(actor=gas, day=DAY)
    assert stored.offers == [
        Offer(OfferKind.BLOCK, Side.SALE, 9_950, 10, 8, 4),
        Offer(OfferKind.HOURLY, Side.SALE, 10_100, 20, 3),
        Offer(OfferKind.FLEXIBLE, Side.SALE, 15_000, 5),
    ]


def test_the_api_takes_a_day_and_shows_each_participant_only_its_own(firms, client):
    def post(who, what, **body):
        client.force_login(world.user(who))
        answer = client.post(f"/api/v1/planning/{what}/", {"day": str(DAY), **body}, "application/json")
        assert answer.status_code == 201, answer.text

    post(firms[0], "schedules", unit="G1", mwh=["100"] * 24)
    post(
        firms[0], "offers", unit="G1", offers=[{"type": "hourly", "side": "sale", "price": "120", "mwh": 9, "hour": 0}]
    )
    post(firms[1], "forecasts", mwh=["105"] * 24)
    operations.make_plan(actor=TIMETABLE, day=DAY)
    assert results.instructions(actor=world.actor(firms[0]), day=DAY).get().energy_wh == 5 * MWH
    for who, sees in zip(firms, (True, False), strict=True):
        client.force_login(world.user(who))
        for path in ("schedules", "offers", "results"):
            assert ("G1" in client.get(f"/planning/{path}/?day={DAY}").text) is sees
        for path in ("schedules", "offers", "instructions"):
            assert ("G1" in client.get(f"/api/v1/planning/{path}/?day={DAY}").text) is sees
        assert client.get(f"/planning/forecasts/?day={DAY}").status_code == 200
        assert ("GAS" in client.get(f"/api/v1/planning/foreseen-imbalances/?day={DAY}").text) is sees
        assert client.get(f"/api/v1/planning/results/?day={DAY}").json()["hours"][0]["price"] == "120.00"


def test_the_grid_keeps_a_schedule_to_the_watt_hour(firms, client):
    gas = world.actor(firms[0])
    operations.submit_schedule(actor=gas, unit="G1", day=DAY, energy_wh=[12_345_678] * 24)
    client.force_login(world.user(firms[0]))
    pages.submit(client, f"/planning/schedules/?day={DAY}", "Submit", **{"0-mwh": "7"})
    [stored] = notified.schedules(actor=gas, day=DAY)
    assert stored.energy_wh == [7 * MWH] + [12_345_678] * 23


def test_a_delayed_plan_leaves_as_long_to_object(firms):
    notify(firms)
    clock.move_to(world.at(EVE, 16))
    timetable.run_due()
    timetable.play_until(world.at(EVE, 16, 29))
    assert final.final_prices(**SPAN) == {}
    terms = {"kind": OBJECTION_KIND, "subject_id": Outcome.objects.get(participant=firms[0]).pk, "grounds": "Our fax"}
    objection = objections.file(actor=world.actor(firms[0]), **terms)
    objections.decide(actor=world.actor(Role.MARKET_OPERATOR), objection_id=objection.pk, uphold=False, decision="No")
    timetable.play_until(world.at(EVE, 16, 31))
    timetable.run_due()
    assert final.final_prices(**SPAN) == {DAY: [12_000] * 24}


def test_a_plan_made_after_delivery_has_begun_is_final_at_once(firms):
    notify(firms)
    clock.move_to(world.at(DAY, 0, 1))
    operations.finalise(actor=TIMETABLE, day=DAY)
    assert final.final_prices(**SPAN) == {DAY: [12_000] * 24}


def test_planning_takes_nothing_while_a_second_zone_is_in_use(firms):
    world.zone("TR2")
    notify(firms)
    world.unit("G2", firms[0], area="TR2")
    with pytest.raises(Refusal, match="units or contracts in TR2"):
        offer(firms[0])
    with pytest.raises(Refusal, match="units or contracts in TR2"):
        operations.make_plan(actor=TIMETABLE, day=DAY)


def test_a_page_left_open_withdraws_no_other_offer(firms, client):
    gas, url = world.actor(firms[0]), f"/planning/offers/?day={DAY}"
    first, second = (Offer(OfferKind.FLEXIBLE, Side.SALE, kurus, 5) for kurus in (15_000, 16_000))
    operations.submit_offers(actor=gas, unit="G1", day=DAY, offers=[first])
    client.force_login(world.user(firms[0]))
    left_open = client.get(url)
    operations.submit_offers(actor=gas, unit="G1", day=DAY, offers=[second, first])
    with mock.patch.object(client, "get", return_value=left_open):
        pages.submit(client, url, "Withdraw")
    assert notified.offer_sets(actor=gas, day=DAY).get().offers == [second]


def test_the_plan_offers_an_objection_only_while_it_is_taken(firms, client):
    notify(firms)
    clock.move_to(world.at(EVE, 13))
    operations.make_plan(actor=TIMETABLE, day=DAY)
    client.force_login(world.user(firms[0]))
    assert OBJECTION_KIND in client.get("/planning/results/").text
    clock.move_to(world.at(EVE, 13, 30))
    assert OBJECTION_KIND not in client.get("/planning/results/").text


def test_a_grid_that_just_misses_the_gate_is_told_why(firms, client):
    client.force_login(world.user(firms[0]))
    left_open = client.get(url := f"/planning/schedules/?day={DAY}")
    clock.move_to(world.at(EVE, 11, 30))
    with mock.patch.object(client, "get", return_value=left_open):
        assert "The planning gate" in pages.submit(client, url, "Submit", **{"0-mwh": "7"}).text
