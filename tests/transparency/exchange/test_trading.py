import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from markets.dayahead import operations
from markets.dayahead.models import Order
from mms.core.actors import Role
from mms.core.models import Objection
from mms.core.tokens import Scope
from tests import world
from tests.markets.dayahead import trading
from tests.transparency.exchange.calling import Software

DAY = "2024-02-01T00:00:00.000+0300"


def detail(first, last, *points, **more):
    prices = [{"index": n, "price": price, "amount": lots} for n, (price, lots) in enumerate(points, 1)]
    return {"startPeriod": first, "endPeriod": last, "offerPrices": prices, **more}


def offer(*details, **more):
    return {"deliveryDay": DAY, "regionCode": "TR1", "currencyCode": "TRY", "offerDetails": details, **more}


CURVE = detail(14, 14, (0, 50), (1250.55, 20), (2700, -10), duration=1)
BLOCK = detail(9, 11, (900, -200), duration=3, block="B1")


def listed(desk, kind):
    return desk.body(f"offer/list/{kind}", start=DAY, end=DAY, offerType=kind.upper(), regionCode="TR1")["offers"]


@pytest.fixture
def dam(market):
    return world.actor(world.participant("DAM"))


@pytest.fixture
def desk(dam):
    return Software(dam)


def test_period_14_is_hour_13_and_prices_are_exact(desk):
    made = desk.body("offer/create/hourly", **offer(CURVE, offerType="HOURLY"))["offers"]
    order = Order.objects.get()
    assert (order.day, order.curves) == (world.DAY, [[13, [[0, 50], [125_055, 20], [270_000, -10]]]])
    stored = {**CURVE, "offerDetailId": order.pk * 100, "block": None, "relatedBlock": None}
    version = {"offerVersion": 1, "user": "dam", "lastModifyDate": "2024-01-31T09:00:00.000+0300"}
    assert made == listed(desk, "hourly") == [offer(offerType="HOURLY", offerDetails=[stored], **version)]


def test_a_range_of_days_is_listed_by_day_with_as_many_queries_as_one(desk):
    later = "2024-02-03T00:00:00.000+0300"
    desk.body("offer/create/block", **offer(BLOCK, deliveryDay=later))
    for price in (900, 950):
        desk.body("offer/create/block", **offer(detail(9, 11, (price, -200), block="B1")))
    counts = []
    for last in (DAY, later):
        with CaptureQueriesContext(connection) as queries:
            found = desk.body("offer/list/block", start=DAY, end=last)["offers"]
        counts.append(len(queries))
    assert [(each["deliveryDay"], each["offerVersion"]) for each in found] == [(DAY, 2), (later, 1)]
    assert counts[0] == counts[1]


def test_deleting_takes_the_days_whole_set_of_one_type(desk):
    child = detail(12, 14, (950, -100), (950, -120), (950, -140), block="B2", relatedBlock="B1")
    desk.body("offer/create/block", **offer(BLOCK, child))
    desk.body("offer/create/flexible", **offer(detail(9, 16, (900, -50), duration=2)))
    assert list(
        Order.objects.order_by("id").values_list("name", "first_hour", "profile_lots", "parent", "window_end")
    ) == [
        ("B1", 8, [-200] * 3, "", None),
        ("B2", 11, [-100, -120, -140], "B1", None),
        ("FLEXIBLE-1", 8, [-50, -50], "", 15),
    ]
    desk.body("offer/delete/block", deliveryDay=DAY, offerType="BLOCK", region="TR1")
    assert (len(listed(desk, "block")), len(listed(desk, "flexible"))) == (0, 1)
    desk.body("offer/create/hourly", **offer(CURVE))
    desk.body("offer/delete/hourly", deliveryDay=DAY)
    assert listed(desk, "hourly") == []


def test_a_flexible_offer_does_not_replace_a_block_of_its_name(desk):
    desk.body("offer/create/block", **offer(BLOCK))
    answer = desk.call("offer/create/flexible", **offer(detail(9, 16, (900, -50), block="B1")))
    assert "another type named B1" in answer["resultDescription"]


def test_a_participant_reaches_only_its_own_offers(desk):
    (made,) = desk.body("offer/create/block", **offer(BLOCK))["offers"]
    other = Software(world.actor(world.participant("TOWN")))
    assert listed(other, "block") == []
    assert other.call("offer/delete/block", deliveryDay=DAY)["resultCode"] == "404"
    number = made["offerDetails"][0]["offerDetailId"]
    assert other.call("objection/create", offerDetailId=number, message="Why?")["resultCode"] == "404"
    for role in (Role.SYSTEM_OPERATOR, Role.MARKET_OPERATOR):
        operator = Software(world.actor(role), [Scope.OPERATE])
        assert operator.call("offer/list/block", start=DAY, end=DAY)["resultType"] == "SECURITYERROR"


@pytest.mark.parametrize("scope", [Scope.READ, Scope.FINANCE])
def test_a_token_without_the_trade_scope_only_reads(dam, desk, scope):
    desk.body("offer/create/block", **offer(BLOCK))
    reader = Software(dam, [scope])
    assert reader.call("offer/create/hourly", **offer(CURVE))["resultType"] == "SECURITYERROR"
    assert reader.call("offer/delete/block", deliveryDay=DAY)["resultType"] == "SECURITYERROR"
    assert len(listed(reader, "block")) == Order.objects.count() == 1


def test_bad_input_is_a_business_error_that_names_the_place(desk):
    for kind, body, said in [
        ("hourly", offer(detail(14, 14, (0, 5), (2700, 9))), "Period 14: "),
        ("hourly", offer(detail(1, 2, (0, 5), (2700, 5))), "offerDetails[0].endPeriod"),
        ("hourly", offer(detail(1, 1, (0.001, 5))), "offerDetails[0].offerPrices[0].price"),
        ("hourly", offer(detail(1, 1, (0, 10**30))), "offerPrices[0].amount"),
        ("hourly", offer(CURVE, deliveryDay="9999-12-31T23:00:00.000-0300"), "deliveryDay"),
        ("hourly", offer(CURVE, currencyCode="EUR"), "currencyCode"),
        ("hourly", offer(CURVE, regionCode="TR\0"), "regionCode"),
        ("hourly", offer(CURVE, regionCode="TR9"), "TR9"),
        ("hourly", offer(CURVE, offerType="BLOCK"), "offerType"),
        ("hourly", {}, "offerDetails"),
        ("weekly", offer(CURVE), "hourly, block or flexible"),
        ("block", offer(BLOCK | {"duration": 4}), "last 3 hours"),
        ("block", offer(detail(9, 11, (900, -1), (901, -1), (902, -1))), "same price"),
    ]:
        answer = desk.call(f"offer/create/{kind}", **body)
        assert (answer["resultType"], answer["body"]) == ("BUSINESSERROR", None), answer
        assert said in answer["resultDescription"]
    for request in ("{", "[]", '{"body": 7}'):
        assert desk.send("offer/create/hourly", request).json()["resultType"] == "BUSINESSERROR"
    assert not Order.objects.exists()


def test_our_own_failure_is_a_system_error_and_stores_nothing(desk, monkeypatch, caplog):
    def fail_halfway(submit=operations.submit_orders, **given):
        submit(**given)
        raise RuntimeError("a private detail")

    monkeypatch.setattr(operations, "submit_orders", fail_halfway)
    answer = desk.send("offer/create/hourly", {"body": offer(CURVE)})
    assert (answer.status_code, answer.json()["resultType"]) == (503, "SYSTEMERROR")
    assert "a private detail" in caplog.text
    assert "a private detail" not in answer.text
    assert not Order.objects.exists()


def test_the_price_limits_are_those_of_the_day_being_traded(desk):
    limits = desk.body("minmaxprice/list/effective")
    assert (limits["minimumPrice"], limits["maximumPrice"]) == (0, 2700)
    assert limits["startDate"] < DAY < limits["endDate"]


def test_results_come_at_publication_and_can_be_objected_to(desk):
    """TOWN's 1,000 lots, less the block's 200, leave 800 for GAS, which sells a lot for each lira."""
    gas = world.actor(world.participant("GAS"))
    trading.submit(gas, *trading.a_lot_per_lira())
    trading.submit(world.actor(world.participant("TOWN")), *trading.flat(1000))
    made = desk.body("offer/create/block", **offer(BLOCK, detail(1, 3, (2000, -10), block="DEAR")))["offers"]
    trading.play_to(12, 45)
    assert desk.call("offer/offerresult", deliveryDay=DAY)["resultCode"] == "404"
    assert desk.call("offer/create/hourly", **offer(CURVE))["resultType"] == "BUSINESSERROR"
    trading.play_to(13, 35)

    def results(software):
        rows = software.body("offer/offerresult", deliveryDay=DAY, region="TR1")["optimizationSummaryByOrganizations"]
        return [(row["offerName"], row["matchedPeriod"], row["volume"], row["marketTradePrice"]) for row in rows]

    assert results(desk) == [*(("B1", period, -200, 800) for period in (9, 10, 11)), ("DEAR", None, 0, None)]
    assert results(Software(gas))[7:9] == [(None, 8, -1000, 1000), (None, 9, -800, 800)]
    filed = desk.body("objection/create", offerDetailId=made[1]["offerDetails"][0]["offerDetailId"], message="Why not?")
    assert Objection.objects.get(pk=filed["objectionId"]).grounds == "Why not?"
