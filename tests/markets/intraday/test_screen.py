"""The trading screen: what it shows of the book, its buttons, and when it has news."""

from datetime import timedelta

import pytest

from markets.intraday import operations
from markets.intraday.models import Order, Trade
from markets.intraday.queries import board, freshness
from markets.intraday.queries.board import BlockLevel, Level
from markets.intraday.rules.contracts import Contract
from mms.core import clock
from mms.core.actors import Role
from registration.models import Zone
from registration.queries import register
from tests import pages, world
from tests.markets.intraday.conftest import NOON, place
from tests.markets.intraday.test_doors import SCREEN, sign_in
from tests.markets.intraday.test_orders import suspend

BLOCKS = "/intraday/blocks/?day=2024-02-01"
BID = {"side": "buy", "price_kurus": "1000", "volume_lots": "50"}


def depth(actor):
    return board.depth_within_reach(actor=actor, contract=NOON, zone_id=register.zone().pk, levels=8)


def line(actor):
    return board.listing(actor=actor, contract=NOON, zone_id=register.zone().pk)


def test_the_depth_shows_only_what_can_be_seen_and_traded_with(traders):
    gas, town, wind = traders
    place(gas, -500, 200_000, peak_lots=20)
    place(town, -7, 200_000)
    place(wind, -9, 150_000, block_hours=2)
    place(wind, -9, 160_000, expires_at=clock.now() + timedelta(minutes=1))
    operations.deactivate(actor=wind, order_id=place(wind, -9, 170_000).pk)
    clock.move_to(clock.now() + timedelta(minutes=1))
    assert depth(town) == ([], [Level(200_000, 27, 2, 7)])
    assert line(town).best_offer_kurus == 200_000
    assert board.blocks(actor=town, day=world.DAY, zone_id=register.zone().pk) == [
        BlockLevel(12, 2, 9, "sell", 150_000, 1, 0)
    ]


def test_a_suspended_participant_s_orders_leave_the_screen_at_once(traders):
    gas, town, _ = traders
    place(gas, -5, 100), place(gas, -5, 100, block_hours=2)
    before = freshness.stamp(actor=town, day=world.DAY)
    suspend(gas)
    assert (depth(town), line(town).best_offer_kurus) == (([], []), None)
    assert board.blocks(actor=town, day=world.DAY, zone_id=register.zone().pk) == []
    assert freshness.stamp(actor=town, day=world.DAY) != before


def test_another_zone_shows_as_far_as_the_trade_limit_has_room(traders, monkeypatch):
    gas, town, _ = traders
    here, there = register.zone().pk, world.zone("TR2").pk
    for lots, price_kurus in ((-10, 100_000), (-10, 110_000), (-10, 120_000), (5, 50_000)):
        place(gas, lots, price_kurus, zone="TR2")
    place(gas, -4, 110_000)
    monkeypatch.setattr(board.capacity, "remaining", lambda day: {(there, here): [13] * 24, (here, there): [0] * 24})
    assert depth(town) == ([], [Level(100_000, 10, 1, 0), Level(110_000, 7, 2, 0)])
    assert (line(town).best_bid_kurus, line(town).best_offer_kurus) == (None, 100_000)


def test_a_block_counts_in_the_position_but_not_in_the_prices(traders):
    gas, town, _ = traders
    place(gas, -10, 100_000), place(town, 10, 100_000)
    place(gas, 30, 200_000, block_hours=2), place(town, -30, 200_000, block_hours=2)
    mine = line(town)
    assert (mine.last_kurus, mine.average_kurus, mine.traded_lots, mine.net_lots) == (100_000, 100_000, 40, -20)
    assert mine.net_kurus == 500_000  # 3 MWh × 2,000 TL − 1 MWh × 1,000 TL


def test_the_ticket_gives_every_option(traders, client):
    sign_in(client, traders[0])
    options = {"peak_lots": "5", "expires_at": "2024-01-31T20:00", "reference": "a-1"}
    pages.submit(client, SCREEN, "Place order", **BID, **options)
    order = Order.objects.get()
    assert (order.peak_lots, order.expires_at, order.reference) == (5, world.at(world.EVE, 20), "a-1")
    assert "Nothing new was placed" in pages.submit(client, SCREEN, "Place order", **BID, **options).text
    for execution in ("ioc", "fok"):
        page = pages.submit(client, SCREEN, "Place order", **BID, execution=execution)
        assert "is cancelled, with 0 lots filled" in page.text


@pytest.mark.parametrize(
    ("url", "button", "typed"),
    [
        (SCREEN, "Place order", {"peak_lots": "-1"}),
        (SCREEN, "Place order", {"expires_at": "9999-12-31T23:59"}),
        (SCREEN, "Place order", {"expires_at": "2024-01-01T00:00"}),
        (BLOCKS, "Place block", {"hour": "22", "block_hours": "3"}),
        (BLOCKS, "Place block", {"hour": "22", "block_hours": "0"}),
        (BLOCKS, "Place block", {"hour": "22", "block_hours": "2000000000"}),
    ],
)
def test_a_bad_ticket_is_refused_and_keeps_what_was_typed(traders, client, url, button, typed):
    sign_in(client, traders[0])
    page = pages.submit(client, url, button, **BID, **typed)
    assert (page.status_code, 'value="50"' in page.text, Order.objects.count()) == (400, True, 0)


def test_orders_are_deactivated_reactivated_and_cancelled_together(traders, client):
    gas, town, _ = traders
    place(town, 1, 100), place(gas, 1, 100, Contract(world.DAY, 13))
    order = place(gas, 1, 100)
    sign_in(client, gas)
    for button, status in (("Deactivate", "inactive"), ("Reactivate", "open")):
        pages.submit(client, SCREEN, button)
        assert Order.objects.get(pk=order.pk).status == status
    for button in ("Cancel all in this contract", "Cancel all my orders"):
        assert "Orders cancelled: 1." in pages.submit(client, SCREEN, button).text
    assert Order.objects.get(status="open").participant_id == town.participant_id


def test_my_limits_stop_a_slip(traders, client):
    sign_in(client, traders[0])
    assert 'value="49"' in pages.submit(client, "/intraday/limits/", "Save", max_buy_lots="49").text
    assert pages.submit(client, SCREEN, "Place order", **BID).status_code == 400
    pages.submit(client, "/intraday/limits/", "Save", max_buy_lots="")
    assert "50 are in the book" in pages.submit(client, SCREEN, "Place order", **BID).text


def test_the_operator_halts_and_resumes_and_traders_see_why(traders, client):
    operator = world.actor(Role.MARKET_OPERATOR)
    sign_in(client, operator)
    pages.submit(client, "/intraday/halts/", "Halt", contract="PH24020112", reason="A <b>fault</b>")
    sign_in(client, traders[0])
    for url in (SCREEN, BLOCKS):
        assert "PH24020112 is halted: A &lt;b&gt;fault" in client.get(url).text
    sign_in(client, operator)
    assert "is halted" not in pages.submit(client, SCREEN, "Resume").text


def test_a_trade_offers_an_objection_only_while_it_is_in_time(traders, client):
    gas, town, _ = traders
    place(gas, -1, 100), place(town, 1, 100)
    sign_in(client, town)
    link = f"/intraday_trade/{Trade.objects.get().pk}/"
    assert link in client.get(SCREEN).text
    clock.move_to(clock.now() + timedelta(minutes=31))
    assert link not in client.get(SCREEN).text


def test_a_screen_with_no_news_gets_an_empty_answer(traders, client, django_assert_max_num_queries):
    gas, town, _ = traders
    sign_in(client, town)
    seen = {"Screen-Stamp": client.get(SCREEN, headers={"Screen-Stamp": "none"})["Screen-Stamp"]}
    with django_assert_max_num_queries(12):
        assert client.get(SCREEN, headers=seen).status_code == 204
    place(gas, -57, 190_773)
    news = client.get(SCREEN, headers=seen).text
    assert ("1,907.73" in news, "Place order" in news) == (True, False)


def test_every_visible_change_is_news(traders):
    gas, town, wind = traders
    operator, mine = world.actor(Role.MARKET_OPERATOR), place(town, 5, 100)
    for number, change in enumerate(
        [
            lambda: place(gas, -5, 900, expires_at=clock.now() + timedelta(seconds=5)),
            lambda: clock.move_to(clock.now() + timedelta(seconds=5)),
            lambda: place(gas, -5, 900, block_hours=3),
            lambda: place(gas, -50, 900, peak_lots=5),
            lambda: place(wind, 5, 900),
            lambda: operations.deactivate(actor=town, order_id=mine.pk),
            lambda: operations.change(actor=town, order_id=mine.pk, price_kurus=101),
            lambda: operations.halt(actor=operator, contract=NOON, reason="A fault"),
            lambda: operations.resume(actor=operator, contract=NOON),
            lambda: clock.move_to(world.at(world.EVE, 19, 30)),
        ]
    ):
        before = freshness.stamp(actor=town, day=world.DAY)
        change()
        assert freshness.stamp(actor=town, day=world.DAY) != before, number


def test_a_closed_contract_shows_no_depth_even_before_its_orders_are_ended(traders, client):
    place(traders[0], -57, 190_773)
    sign_in(client, traders[1])
    assert "1,907.73" in client.get(SCREEN).text
    clock.move_to(world.at(world.DAY, 10, 30))
    page = client.get(SCREEN).text
    assert ("1,907.73" in page, "This contract has closed." in page) == (False, True)


def test_the_day_s_chart_has_the_hourly_orders_price_and_the_blocks_volume_too(traders):
    gas, town, _ = traders
    for lots, price_kurus, block_hours in ((10, 100_000, 0), (30, 120_000, 0), (5, 200_000, 2)):
        place(gas, -lots, price_kurus, block_hours=block_hours), place(town, lots, price_kurus, block_hours=block_hours)
    assert board.turnover(actor=town, day=world.DAY, zone_id=register.zone().pk) == {12: (45, 115_000), 13: (5, None)}


def test_a_market_without_a_zone_says_so(market, client):
    Zone.objects.all().delete()
    sign_in(client, world.actor(Role.MARKET_OPERATOR))
    for address in ("/intraday/", SCREEN, BLOCKS, "/intraday/prices/"):
        answer = client.get(address)
        assert (answer.status_code, "no trade zone yet" in answer.text) == (404, True)
    assert client.get("/intraday/halts/").status_code == 200
