"""DUY 57(4)(b): the limits that a participant and the market operator set on its orders."""

from dataclasses import replace

import pytest

from markets.dayahead import operations
from markets.dayahead.queries import limits
from markets.dayahead.rules.auction import HourlyOrder
from markets.dayahead.rules.own_limits import Limits
from mms.core.actors import Duty, Role
from mms.core.errors import Forbidden, Refusal
from tests import pages, world
from tests.markets.dayahead.trading import CAP, block, curve, flat, flexible, submit


def test_a_volume_limit_is_on_all_that_an_hours_orders_could_sell_together(gas):
    operations.set_order_limits(actor=gas, limits=Limits(max_sell_lots=350))
    submit(gas, curve(9, (0, 900), (CAP, -100)), block())
    submit(gas, flexible(window=(2, 9)))
    with pytest.raises(Refusal, match=r"could sell 351 lots in hour 9, more than 350, your own limit \(DUY 57"):
        submit(gas, flexible(lots=(-51,), window=(2, 9)))
    assert submit(gas, curve(9, (0, 0), (CAP, 0)), flexible(lots=(-150,), window=(2, 9)))


@pytest.mark.parametrize(
    ("order", "words"),
    [
        (block(lots=(5, 5, 5), tl=1501), "buys above 1,500.00"),
        (block(tl=99), "sells below 100.00"),
        (curve(0, (0, 10), (1500, 10), (1501, 0), (CAP, 0)), "buys above 1,500.00"),
        (curve(0, (0, 0), (CAP, -10)), "sells below 100.00"),
    ],
)
def test_an_order_may_trade_at_a_price_limit_but_not_beyond(gas, order, words):
    operations.set_order_limits(actor=gas, limits=Limits(max_buy_price_kurus=1500_00, min_sell_price_kurus=100_00))
    step = HourlyOrder("H", 0, (0, 1500_00, 1500_01, CAP * 100), (10, 10, 0, -10))
    assert submit(gas, step, block("buy", (5, 5, 5), tl=1500), block("sell", tl=100))
    with pytest.raises(Refusal, match=words):
        submit(gas, order)


def test_a_participant_cannot_lift_the_operators_limit_or_see_anothers(gas, town, operator):
    operations.set_order_limits(actor=operator, participant="TOWN", limits=Limits(max_buy_lots=10))
    operations.set_order_limits(actor=town, limits=Limits())
    with pytest.raises(Refusal, match="could buy 11 lots in hour 0, more than 10, the market operator's limit"):
        submit(town, *flat(11, 1))
    assert submit(gas, *flat(11, 1))
    assert (limits.history(actor=gas).count(), limits.in_force(actor=town).count()) == (0, 2)
    with pytest.raises(Refusal, match="only your own"):
        operations.set_order_limits(actor=gas, participant="TOWN", limits=Limits())
    with pytest.raises(Forbidden):
        operations.set_order_limits(actor=replace(gas, duties=frozenset([Duty.TRADE])), limits=Limits())


def test_limits_are_set_on_the_page_and_through_the_api(companies, client, caller):
    address = "/api/v1/day-ahead/order-limits/"
    client.force_login(world.user(companies["GAS"]))
    assert "Give from 0 to" in pages.submit(client, "/day-ahead/order-limits/", "Save", max_buy_lots="-1").text
    pages.submit(client, "/day-ahead/order-limits/", "Save", max_buy_lots="70")
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(client, "/day-ahead/order-limits/?participant=GAS", "Save", max_buy_lots="80")
    assert [row["max_buy_lots"] for row in caller("GAS").get(address).json()["results"]] == [80, 70]
    answer = caller("GAS").post(address, {"max_buy_price": "900.00"}, format="json").json()
    assert (answer["max_buy_price"], answer["max_buy_lots"], answer["set_by"]) == ("900.00", None, "participant")
