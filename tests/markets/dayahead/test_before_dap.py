"""The market of 2011 to 2016: DUY 53 to 56, 61, 62, 94 and 96."""

import random
from datetime import date

import pytest

from markets.dayahead.models import Auction, Order
from markets.dayahead.queries.book import book_of
from markets.dayahead.rules.amounts import Account, day_amounts
from markets.dayahead.rules.auction import Book, HourlyOrder, clear
from mms.core import clock, timetable
from mms.core.actors import Role
from mms.core.errors import Refusal
from tests import pages, world
from tests.markets.dayahead.trading import a_lot_per_lira, block, flat, flexible, submit

DAY, EVE = date(2013, 2, 28), date(2013, 2, 27)
WHOLE_DAY = (0, 23)


@pytest.fixture
def seller(db):
    with clock.frozen(world.at(EVE, 9)):
        world.open_market(DAY)
        yield world.participant("DAM")


def cleared(demand, *orders):
    """Without other orders, an hour's price in lira is its demand in lots."""
    curves = []
    for hour, lots in enumerate(demand):
        curves.append(HourlyOrder(f"S{hour}", hour, (0, 2000_00), (0, -2000)))
        curves.append(HourlyOrder(f"D{hour}", hour, (0, 2000_00), (lots, lots)))
    book = Book(len(demand), 0, 2000_00, tuple(curves), orders, in_turn=True)
    result = clear(book)
    owners = {curve.name: 1 if curve.name[0] == "S" else 2 for curve in curves} | {order.name: 3 for order in orders}
    return result, day_amounts(book, result, owners)


def test_a_block_sells_at_the_mean_price_in_every_hour():
    _, amounts = cleared([500, 700, 900, 1100], block(lots=[-100] * 4, tl=300, hour=0))
    assert amounts.accounts[Account(3, "TR1")].sales_kurus == [7000_00] * 4  # 10 MWh × (400 + 600 + 800 + 1000) / 4
    assert amounts.shortfalls_kurus == {"B1": 0}


def test_a_block_buys_at_its_own_price_where_the_mean_is_higher():
    _, amounts = cleared([500, 700, 900, 1100], block(lots=[100] * 4, tl=850, hour=0))
    assert amounts.accounts[Account(3, "TR1")].purchases_kurus == [-8500_00] * 4  # The mean rose from 800 to 900.
    assert amounts.accounts[Account(1, "TR1")].purchases_funding_kurus == -2000_00


def test_a_childs_gain_does_not_cover_its_parents_loss():
    parent, child = block("P", [-100] * 4, 950, 0), block("C", [-100] * 4, 100, 0, parent="P")
    assert cleared([1000] * 4, parent, child)[1].shortfalls_kurus == {"P": 6000_00, "C": 0}  # 40 MWh × (950 − 800)


def test_a_cheap_child_does_not_bring_in_a_parent_that_misses_the_price():
    parent, child = block("P", [-100] * 4, 1001, 0), block("C", [-100] * 4, 0, 0, parent="P")
    assert cleared([1000] * 4, parent, child)[0].accepted == {}


def test_the_cheaper_sale_block_has_the_first_turn():
    dear, cheap = block("dear", [-100] * 4, 950, 0), block("cheap", [-100] * 4, 940, 0)
    assert cleared([1000] * 4, dear, cheap)[0].accepted == {"cheap": 0}


@pytest.mark.parametrize(("lots", "accepted"), [(-300, {"B", "P"}), (-100, {"A", "P"})])
def test_of_the_two_sequences_the_one_with_lower_prices_holds(lots, accepted):
    """Purchases first: P lets A in, and both halves of the day end at 1,000. Sales first: B shuts A out, and they end
    at 1,100 and, by B's size, 800 or 1,000."""
    orders = block("A", [-100] * 8, 1080, 0), block("B", [lots] * 4, 1090, 4), block("P", [100] * 4, 1000, 0)
    assert cleared([1000] * 4 + [1100] * 4, *orders)[0].accepted.keys() == accepted


def test_flexible_sales_take_the_dearest_hour_by_price_and_then_by_entry():
    orders = [flexible(name, [-200], tl, (0, 3)) for name, tl in (("A", 600), ("B", 500), ("C", 600), ("D", 801))]
    assert cleared([700, 1000, 900, 850], *orders)[0].accepted == {"B": 1, "A": 2, "C": 3}


def test_blocks_come_before_a_cheaper_flexible_sale():
    result, _ = cleared([1000] * 4, flexible("F", [-100], 950, (0, 3)), block("B", [-100] * 4, 990, 0))
    assert result.accepted == {"B": 0}


def test_a_flexible_sale_is_not_moved_to_an_hour_below_its_price():
    result, _ = cleared([50, 400], flexible("F", [-500], 300, (0, 1)))
    assert (result.accepted, result.waived, result.waived_hours) == ({}, ("F",), (1,))


@pytest.mark.parametrize("seed", range(20))
def test_any_day_passes_the_checker_and_its_money_balances(seed):
    draw = random.Random(seed).randint
    blocks = [block(f"B{n}", [draw(1, 40) * (-10, 10)[n % 2]] * 4, draw(0, 1500), draw(0, 2)) for n in range(6)]
    sales = [flexible(f"F{n}", [-10 * draw(1, 60)], draw(0, 1500), (0, 5)) for n in range(3)]
    _, amounts = cleared([10 * draw(0, 150) for _ in range(6)], *blocks, *sales)
    shares = sum(
        a.sales_funding_kurus + a.purchases_funding_kurus + a.rounding_kurus for a in amounts.accounts.values()
    )
    assert shares + sum(sum(a.sales_kurus) + sum(a.purchases_kurus) for a in amounts.accounts.values()) == 0


@pytest.mark.parametrize(
    ("orders", "rule"),
    [
        ([block(lots=[-15] * 4)], "DUY 53(2)"),
        ([block(lots=[-10] * 3)], "DUY 55(4)"),
        ([block(lots=[-10, -10, -20, -20])], "DUY 55(2)"),
        ([block(lots=[-10] * 4, parent="X")], "DUY 55(6)"),
        ([block(f"B{n}", [-10] * 4, parent=f"B{n - 1}" if n else None) for n in range(4)], "DUY 55(6)"),
        ([block(f"B{n}", [-10] * 4, parent="B0" if n else None) for n in range(3)], "DUY 55(6)"),
        ([flexible(lots=[10], window=WHOLE_DAY)], "DUY 56"),
        ([flexible(lots=[-10, -10], window=WHOLE_DAY)], "DUY 56"),
        ([flexible(window=(8, 20))], "DUY 56"),
    ],
)
def test_orders_keep_to_the_regulations_types(seller, orders, rule):
    with pytest.raises(Refusal) as refused:
        submit(world.actor(seller), *orders, day=DAY)
    assert {problem.rule for problem in refused.value.problems} == {rule}


def test_the_later_limits_on_size_and_count_do_not_hold(seller):
    sales = [flexible(f"F{n}", [-2000], window=WHOLE_DAY) for n in range(7)]
    assert len(submit(world.actor(seller), block(lots=[-7000] * 4), *sales, day=DAY)) == 8


def test_no_order_is_taken_under_planning(db):
    with clock.frozen(world.at(date(2011, 11, 29), 9)):
        world.open_market(date(2011, 11, 30))
        actor = world.actor(world.participant("DAM"))
        assert submit(actor, block(lots=[-10] * 4), day=date(2011, 12, 1))
        with pytest.raises(Refusal, match="planning"):
            submit(actor, block(lots=[-10] * 4), day=date(2011, 11, 30))


def test_the_pages_follow_the_days_rules(seller, client):
    client.force_login(world.user(seller))
    address = f"/day-ahead/orders/flexible/?day={DAY}"
    assert "First hour of the window" not in client.get(address).text
    pages.submit(client, address, "Submit", price_kurus="1500", **{"0-lots": "-50"})
    assert Order.objects.values_list("first_hour", "window_end").get() == WHOLE_DAY
    blocks = client.get(f"/day-ahead/orders/blocks/?day={DAY}").text
    assert "at least 4 consecutive hours with the same volume" in blocks
    assert "multiples of 10 lots" in blocks

    submit(world.actor(seller), block(lots=[-200] * 4), day=DAY)
    submit(world.actor(world.participant("GAS")), *a_lot_per_lira(cap=2000), day=DAY)
    submit(world.actor(world.participant("TOWN")), *flat(1000, cap=2000), day=DAY)
    timetable.play_until(world.at(EVE, 13))
    confirmation = client.get(f"/day-ahead/confirmations/?day={DAY}").text
    assert "8,000.00 TL in your favour (DUY 61, 94(3))" in confirmation  # 80 MWh × (900 − 800)
    assert "DAP" not in confirmation
    assert book_of(Auction.objects.get()).book.in_turn
    client.force_login(world.user(Role.MARKET_OPERATOR))
    assert "Evaluated in turn" in client.get(f"/day-ahead/console/?day={DAY}").text
