"""Blocks, limits, halts, objections, zones and the feeds, by example."""

from datetime import timedelta

import pytest

from markets.dayahead import operations as dayahead
from markets.dayahead.rules.auction import TradeLimit
from markets.intraday import operations
from markets.intraday.models import Order
from markets.intraday.queries import capacity, feed, trade_columns, trades_for_delivery
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import OBJECTION_KIND
from mms.core import clock, objections
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal
from tests import world
from tests.markets.dayahead.conftest import companies  # noqa: F401
from tests.markets.dayahead.trading import a_lot_per_lira, flat, play_to, submit, two_zones
from tests.markets.intraday.conftest import NOON, place
from tests.markets.intraday.test_doors import API, TICKET, send, sign_in
from tests.markets.intraday.test_orders import suspend
from tests.world import DAY, EVE, at

RANGE = {"first": DAY, "end": DAY + timedelta(1)}


def test_a_block_is_delivered_hour_by_hour_until_an_upheld_objection_cancels_it_whole(traders):
    gas, town, wind = traders
    place(gas, -1, 10_005, block_hours=3), place(town, 1, 11_000, block_hours=3)
    trades = trades_for_delivery(**RANGE)
    assert [(t.hour, t.amount_kurus) for t in trades] == [(12, 1_001), (13, 1_001), (14, 1_001)]  # 100.05 × 0.1
    about = {"kind": OBJECTION_KIND, "subject_id": trades[1].id, "grounds": "A slip."}
    with pytest.raises(NotFound):
        objections.file(actor=wind, **about)
    filed = [objections.file(actor=actor, **about) for actor in (gas, town)]
    clock.move_to(at(EVE, 19, 30))
    with pytest.raises(Refusal, match="taken until"):
        objections.file(actor=gas, **about)
    for each in filed:
        objections.decide(actor=world.actor(Role.MARKET_OPERATOR), objection_id=each.pk, uphold=True, decision="Yes.")
    assert (trades_for_delivery(**RANGE), trade_columns(**RANGE, names=["hour"])) == ([], {})
    told = [(entry["sequence"], entry["kind"]) for entry in feed.trades(actor=town, day=DAY, after=2)]
    assert told == [(3, "trade"), (4, "cancelled"), (5, "cancelled"), (6, "cancelled")]


@pytest.mark.parametrize(
    ("terms", "field"),
    [
        ({"block_hours": 13}, "block_hours"),
        ({"block_hours": -1}, "block_hours"),
        ({"block_hours": 2, "peak_lots": 50}, "peak_lots"),
        ({"peak_lots": 0}, "peak_lots"),
        ({"lots": 101, "peak_lots": 1}, "peak_lots"),
        ({"expires_at": "2024-01-31T19:00"}, "expires_at"),
        ({"expires_at": "2024-02-01T10:31"}, "expires_at"),
        ({"expires_at": "2024-02-01T10:00", "execution": "ioc"}, "expires_at"),
    ],
)
def test_terms_that_cannot_hold_are_refused_at_their_field(traders, client, terms, field):
    sign_in(client, traders[0])
    assert [p["place"]["field"] for p in send(client.post, "orders/", TICKET | terms).json()["problems"]] == [field]


def test_a_retry_returns_the_first_order_even_after_a_change_and_the_gate(traders):
    first = place(traders[0], 5, 100, reference="A")
    operations.change(actor=traders[0], order_id=first.pk, price_kurus=99)
    clock.move_to(at(DAY, 11))
    again = place(traders[0], 5, 100, reference="A")
    assert (again.pk, again.is_repeat, Order.objects.count()) == (first.pk, True, 1)


def test_a_halt_stops_the_contract_and_its_blocks_but_not_withdrawal(traders, client):
    gas, town, _ = traders
    order = place(gas, -10, 100)
    with pytest.raises(Forbidden):
        operations.halt(actor=gas, contract=NOON, reason="Mine.")
    sign_in(client, world.actor(Role.MARKET_OPERATOR))
    assert send(client.post, f"contracts/{NOON}/halt/", {"reason": "A fault."}).status_code == 201
    for terms in ({}, {"contract": Contract(DAY, 11), "block_hours": 2}):
        with pytest.raises(Refusal, match="PH24020112 is halted"):
            place(town, 10, 100, **terms)
    operations.change(actor=gas, order_id=order.pk, volume_lots=4)
    assert client.get(API + "feed/snapshot/", {"day": DAY}).json()["halted"] == [str(NOON)]
    assert send(client.post, f"contracts/{NOON}/resume/").status_code == 204
    assert place(town, 10, 100).filled_lots == 4
    kinds = [entry["kind"] for entry in client.get(API + "feed/book/", {"day": DAY}).json()]
    assert kinds[:4] == ["level", "halted", "level", "resumed"]


def test_own_limits_hold_for_new_and_reactivated_orders_and_cancel_all_ends_only_mine(traders, client):
    gas, town, _ = traders
    order, other = place(gas, 10, 100), place(town, 10, 100)
    sign_in(client, gas)
    assert send(client.post, f"orders/{order.pk}/deactivate/").json()["status"] == "inactive"
    assert send(client.put, "limits/", {"max_buy_lots": 9, "min_sell_price": "2.00"}).status_code == 200
    assert client.get(API + "limits/").json()["min_sell_price"] == "2.00"
    assert "own limit is 9 lots" in send(client.post, f"orders/{order.pk}/reactivate/").text
    with pytest.raises(Refusal, match="own limit is to sell"):
        place(gas, -1, 199)
    place(gas, -1, 200, Contract(EVE, 23))
    assert send(client.post, "orders/cancel-all/").json() == {"cancelled": 2}
    assert list(Order.objects.exclude(status="cancelled")) == [other]


def test_the_feed_shows_no_owner_no_hidden_volume_and_no_suspended_order(traders, client):
    gas, town, _ = traders
    place(gas, -90, 100, peak_lots=10), place(town, 13, 100)
    sign_in(client, town)
    suspend(gas)
    assert not Order.objects.showing(clock.now())
    entries = client.get(API + "feed/book/", {"day": DAY}).json()
    assert [entry["lots"] for entry in entries] == [10, -3, -7]
    assert set(entries[0]) == {
        "sequence",
        "at",
        "kind",
        "contract",
        "block_hours",
        "block_lots",
        "zone",
        "side",
        "price",
        "lots",
    }
    [trade] = client.get(API + "feed/trades/", {"day": DAY}).json()
    assert (trade["sequence"], trade["side"], trade["lots"], trade["amount"]) == (1, "buy", 13, "1.30")


def test_zones_trade_within_what_the_day_ahead_market_left(companies):  # noqa: F811
    two_zones(companies)
    gas, town = world.actor(companies["GAS"]), world.actor(companies["TOWN"])
    submit(gas, *a_lot_per_lira(2), *a_lot_per_lira(2, zone="TR2"))
    submit(town, *flat(200, 2), *flat(1000, 2, zone="TR2"))
    limits = [TradeLimit("TR1", "TR2", 1, 500)]
    dayahead.set_trade_limits(actor=world.actor(Role.SYSTEM_OPERATOR), day=DAY, limits=limits)
    play_to(14)
    clock.move_to(at(EVE, 19))
    contract = Contract(DAY, 1)  # The auction sends 400 of the 500 lots.
    place(gas, -300, 100, contract)
    assert place(town, 150, 100, contract, zone="TR2", execution="ioc").filled_lots == 100
    one, two = world.zone().pk, world.zone("TR2").pk
    assert {line: lots[1] for line, lots in capacity.remaining(DAY).items()} == {(one, two): 0, (two, one): 500}
