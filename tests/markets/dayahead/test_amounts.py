"""Shortfall payments and their funding, checked with a pencil."""

from hypothesis import given
from hypothesis import strategies as st

from markets.dayahead.rules.amounts import Account, day_amounts, shortfalls
from markets.dayahead.rules.auction import Book, HourlyOrder, IndivisibleOrder, Result, Status
from tests.markets.dayahead.trading import block, flexible

PRICES = {"TR1": [100_00, 200_00, 300_00]}


def paid(*orders, rejected=()):
    return shortfalls(orders, {o.name: o.first_hour for o in orders if o.name not in rejected}, PRICES)


def sale(name, tl, parent=None):
    """3 MWh at an average price of 200 TL."""
    return block(name, (-10, -10, -10), tl, hour=0, parent=parent)


def test_a_sale_above_its_weighted_average_price_is_paid_the_shortfall():
    # 1, 2 and 3 MWh earn 100 + 400 + 900 = 1,400 TL, and 6 MWh at 250 TL are 1,500 TL.
    assert paid(block("A", (-10, -20, -30), 250, hour=0)) == {"A": 100_00}


def test_a_purchase_below_its_weighted_average_price_is_paid_the_shortfall():
    assert paid(block("A", (10, 20, 30), 200, hour=0)) == {"A": 200_00}


def test_an_order_that_gains_or_is_rejected_is_paid_nothing():
    assert paid(sale("A", 150), sale("B", 900), rejected=["B"]) == {"A": 0}


def test_a_flexible_order_is_valued_where_it_was_placed():
    assert shortfalls([flexible("F", (-10,), 250, (0, 2))], {"F": 1}, PRICES) == {"F": 50_00}


def test_a_childs_gain_offsets_its_parents_loss_but_a_childs_loss_is_its_own():
    assert paid(sale("A", 300), sale("B", 170, "A"), sale("C", 210, "A")) == {"A": 210_00, "B": 0, "C": 30_00}


def test_a_gain_on_the_third_level_reaches_the_first_less_the_seconds_loss():
    # C gains 150, B loses 30 and passes on 120, A loses 300.
    assert paid(sale("A", 300), sale("B", 210, "A"), sale("C", 150, "B")) == {"A": 180_00, "B": 0, "C": 0}


def test_a_parents_gain_does_not_offset_its_childs_loss():
    assert paid(sale("A", 100), sale("B", 210, "A")) == {"A": 0, "B": 30_00}


def test_the_amount_is_rounded_and_not_the_unit_price():
    # 100 lots lose 1 kuruş/MWh and 200 lose nothing: a third of a kuruş per MWh, and 10 kuruş in all.
    order = IndivisibleOrder("A", 0, 100_01, (-100, -200))
    assert shortfalls([order], {"A": 0}, {"TR1": [100_00, 100_01]}) == {"A": 10}


def one_hour(prices, trades, blocks=()):
    """`trades` are (participant, zone, lots); `blocks` are (participant, order), all accepted."""
    hourly = tuple(HourlyOrder(str(n), 0, (0,), (lots,), zone) for n, (_, zone, lots) in enumerate(trades))
    owners = {str(n): trade[0] for n, trade in enumerate(trades)} | {order.name: who for who, order in blocks}
    accepted, lots = {order.name: 0 for _, order in blocks}, {order.name: order.lots[0] for order in hourly}
    result = Result(Status.OPTIMAL, 0, 0, {zone: (kurus,) for zone, kurus in prices.items()}, (0,), accepted, lots)
    return day_amounts(Book(1, 0, 10**6, hourly, tuple(order for _, order in blocks)), result, owners)


def test_buyers_fund_shortfalls_on_sales_and_sellers_those_on_purchases():
    blocks = [(3, block("S", (-10,), 200, hour=0)), (2, block("P", (10,), 70, hour=0))]
    day = one_hour({"TR1": 100_00}, [(1, "TR1", 20), (4, "TR1", -20)], blocks)
    accounts = list(day.accounts.values())
    assert [a.sales_funding_kurus for a in accounts] == [-66_67, -33_33, 0, 0]
    assert [a.purchases_funding_kurus for a in accounts] == [0, 0, -10_00, -20_00]
    assert (accounts[2].sales_kurus, accounts[2].sales_shortfall_kurus) == ([200_00], [100_00])
    assert (accounts[1].purchases_kurus, accounts[1].purchases_shortfall_kurus) == ([-70_00], [30_00])


def test_the_rounding_difference_is_shared_by_lots_traded():
    # Each buyer's lot costs 10.005 TL, rounded to 10.01; the seller's two earn 20.01. One kuruş is left over.
    day = one_hour({"TR1": 100_05}, [(1, "TR1", 1), (2, "TR1", 1), (3, "TR1", -2)])
    assert [a.rounding_kurus for a in day.accounts.values()] == [0, 0, 1]
    assert day.congestion_income_kurus == 0


def test_a_price_difference_between_zones_is_the_system_operators():
    day = one_hour({"TR1": 100_00, "TR2": 150_00}, [(1, "TR1", -40), (2, "TR2", 40)])
    assert day.congestion_income_kurus == 200_00
    assert day.accounts[Account(2, "TR2")].purchases_kurus == [-600_00]


@given(
    st.lists(st.tuples(st.integers(1, 5), st.sampled_from(["A", "B"]), st.integers(-999, 999)), max_size=8),
    st.lists(st.tuples(st.integers(1, 5), st.integers(-99, 99).filter(bool), st.integers(0, 9999)), max_size=4),
    st.tuples(st.integers(0, 9999), st.integers(0, 9999)),
)
def test_a_days_amounts_add_up_to_what_the_system_operator_gets(trades, wholes, prices):
    blocks = [
        (who, IndivisibleOrder(f"B{n}", 0, kurus, (lots,), zone="A")) for n, (who, lots, kurus) in enumerate(wholes)
    ]
    rest = -sum(trade[2] for trade in trades) - sum(whole[1] for whole in wholes)
    day = one_hour(dict(zip("AB", prices, strict=True)), [*trades, (6, "A", rest)], blocks)
    total = sum(
        a.sales_kurus[0] + a.purchases_kurus[0] + a.sales_funding_kurus + a.purchases_funding_kurus + a.rounding_kurus
        for a in day.accounts.values()
    )
    assert total == -day.congestion_income_kurus
