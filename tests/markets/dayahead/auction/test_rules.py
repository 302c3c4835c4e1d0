"""Days small enough for a pencil. Prices are in kuruş, between 0 and 1,000.00 TL."""

from fractions import Fraction

import pytest

from markets.dayahead.rules.auction import (
    Book,
    HourlyOrder,
    IndivisibleOrder,
    Status,
    TradeLimit,
    acceptance_price_kurus,
    clear,
    hour_curves,
    is_in_the_money,
)

CAP = 100_000


def line(name, *points, hour=0, zone="TR1"):
    prices, lots = zip(*points, strict=True)
    return HourlyOrder(name, hour, prices, lots, zone)


def fixed(name, lots, **where):
    return line(name, (0, lots), (CAP, lots), **where)


def plain_hour(hour=0, demand=400, zone="TR1"):
    """Supply is one lot per TL, so the price in TL is the demand that is left for it."""
    where = {"hour": hour, "zone": zone}
    return [fixed(f"D{zone}{hour}", demand, **where), line(f"S{zone}{hour}", (0, 0), (CAP, -1000), **where)]


def day(hourly, indivisible=(), limits=(), hours=1):
    return Book(hours, 0, CAP, tuple(hourly), tuple(indivisible), tuple(limits))


def test_the_price_is_where_the_curves_cross():
    result = clear(day(plain_hour()))
    assert result.prices_kurus == {"TR1": (40_000,)}
    assert result.lots == {"DTR10": 400, "STR10": -400}
    # 40 MWh × 600 TL for the buyer, and half of 40 MWh × 400 TL for the seller.
    assert (result.status, result.surplus_kurus, result.bound_kurus) == (Status.OPTIMAL, 3_200_000, 3_200_000)


def test_curves_that_overlap_clear_at_the_middle_and_half_a_kurus_rounds_up():
    seller = line("S", (0, 0), (10_000, -50), (20_001, -50), (CAP, -90))
    assert clear(day([fixed("D", 50), seller])).prices_kurus["TR1"] == (15_001,)


def test_half_a_kurus_below_zero_rounds_away_from_zero():
    book = Book(1, -1000, 1000, (line("A", (-1000, 1), (-3, 1), (-2, -1), (1000, -1)),))
    assert clear(book).prices_kurus["TR1"] == (-3,)


def test_slopes_that_floats_cannot_add_still_give_an_exact_half_kurus():
    # Ten sellers of a tenth of a lot per kuruş, and one of a whole lot, meet 7 lots at 3.5 kuruş.
    sellers = [line(f"S{n}", (0, 0), (10, -1), (CAP, -1)) for n in range(10)]
    result = clear(day([fixed("D", 7), line("T", (0, 0), (10, -10), (CAP, -10)), *sellers]))
    assert (result.levels["TR1"], result.prices_kurus["TR1"]) == ((Fraction(7, 2),), (4,))


def test_lots_go_by_largest_signed_remainder_and_ties_to_the_earlier_order():
    sellers = [line(name, (0, 0), (CAP, -100)) for name in "ABC"]
    # Each is due −33⅓, which is −34 and a remainder of ⅔; two lots are left to hand out.
    assert clear(day([fixed("D", 100), *sellers])).lots == {"D": 100, "A": -33, "B": -33, "C": -34}


def test_purchases_at_the_cap_are_cut_pro_rata():
    result = clear(day([fixed("A", 300), fixed("B", 100), line("S", (0, 0), (CAP, -200))]))
    assert result.prices_kurus["TR1"] == (CAP,)
    assert (result.lots, result.curtailed_lots) == ({"A": 150, "B": 50, "S": -200}, {"TR1": (200,)})


def test_sales_at_the_floor_are_cut_pro_rata_and_a_block_never():
    block = IndivisibleOrder("K", 0, 0, (-60,))
    result = clear(day([fixed("A", -300), fixed("B", -100), fixed("D", 100)], [block]))
    assert (result.prices_kurus["TR1"], result.accepted) == ((0,), {"K": 0})
    assert (result.lots, result.curtailed_lots) == ({"A": -30, "B": -10, "D": 100}, {"TR1": (-360,)})


def test_an_hour_without_orders_clears_midway_and_a_one_sided_hour_at_its_limit():
    result = clear(day([fixed("D", 10, hour=1), fixed("S", -10, hour=2), fixed("Z", 0, hour=3)], hours=4))
    assert result.prices_kurus["TR1"] == (50_000, CAP, 0, 50_000)
    assert (result.lots, result.surplus_kurus) == ({"D": 0, "S": 0, "Z": 0}, 0)


@pytest.mark.parametrize("hours", [23, 24, 25])
def test_an_empty_day_has_a_price_for_each_of_its_hours(hours):
    result = clear(day([], hours=hours))
    assert (result.status, result.prices_kurus) == (Status.OPTIMAL, {"TR1": (50_000,) * hours})


@pytest.mark.parametrize(("price", "accepted"), [(39_000, True), (40_000, True), (40_001, False)])
def test_a_block_in_the_money_is_accepted_even_if_surplus_falls(price, accepted):
    # Without it the price is 400 TL and with it 300: it saves 350 TL/MWh, less than it asks.
    result = clear(day(plain_hour(), [IndivisibleOrder("K", 0, price, (-100,))]))
    assert ("K" in result.accepted, result.prices_kurus["TR1"]) == (accepted, (30_000 if accepted else 40_000,))


def test_the_acceptance_condition_is_tested_on_the_rounded_price():
    # The curves cross at 666.66⅔ TL, which is published as 666.67.
    hourly = [fixed("D", 200), line("S", (0, 0), (CAP, -300))]
    assert clear(day(hourly, [IndivisibleOrder("K", 0, 66_667, (-100,))])).accepted == {"K": 0}


def test_the_earlier_of_two_identical_blocks_is_accepted():
    twins = [IndivisibleOrder(name, 0, 34_000, (-100,)) for name in ("first", "second")]
    assert clear(day(plain_hour(), twins)).accepted == {"first": 0}


@pytest.mark.parametrize(("parent_price", "accepted"), [(45_000, {"P": 0, "C": 0}), (90_000, {})])
def test_a_child_is_accepted_only_with_its_parent_and_may_carry_it(parent_price, accepted):
    # Together they save 20 MWh × 300 TL, and ask 10 MWh × (100 TL + the parent's price).
    family = [IndivisibleOrder("P", 0, parent_price, (-100,)), IndivisibleOrder("C", 0, 10_000, (-100,), "P")]
    assert clear(day(plain_hour(), family)).accepted == accepted


def test_a_flexible_order_goes_where_the_total_surplus_is_highest():
    hourly = [order for hour, demand in enumerate([900, 300, 500, 600, 100]) for order in plain_hour(hour, demand)]
    flexible = IndivisibleOrder("F", 1, 20_000, (-10, -20), window_end=4)
    assert clear(day(hourly, [flexible], hours=5)).accepted == {"F": 2}


def test_the_must_accept_rule_is_waived_where_cuts_cannot_balance_the_hour():
    result = clear(day(plain_hour(), [IndivisibleOrder("K", 0, 100, (-401,))]))
    assert (result.accepted, result.waived, result.waived_hours) == ({}, ("K",), (0,))
    assert result.status is Status.OPTIMAL


def test_the_rule_is_not_waived_while_another_choice_balances_the_hour():
    # Both together lose surplus, but they need no waiver.
    blocks = [IndivisibleOrder("sale", 0, 39_000, (-500,)), IndivisibleOrder("purchase", 0, 0, (200,))]
    result = clear(day(plain_hour(), blocks))
    assert (result.accepted, result.waived) == ({"sale": 0, "purchase": 0}, ())


@pytest.mark.parametrize(
    ("limit", "flow", "prices"),
    [(500, 200, (40_000, 40_000)), (200, 200, (40_000, 40_000)), (50, 50, (25_000, 55_000))],
)
def test_zones_share_a_price_unless_the_line_is_too_small(limit, flow, prices):
    hourly = [*plain_hour(demand=200, zone="E"), *plain_hour(demand=600, zone="W")]
    result = clear(day(hourly, limits=[TradeLimit("E", "W", 0, limit), TradeLimit("W", "E", 0, 999)]))
    assert result.prices_kurus == {"E": prices[:1], "W": prices[1:]}
    assert (result.flows_lots, result.unconstrained_kurus) == ({("E", "W"): (flow,), ("W", "E"): (0,)}, (40_000,))


def test_energy_passes_through_a_zone_without_orders():
    hourly = [*plain_hour(demand=200, zone="E"), *plain_hour(demand=600, zone="W")]
    result = clear(day(hourly, limits=[TradeLimit("E", "M", 0, 500), TradeLimit("M", "W", 0, 50)]))
    assert result.prices_kurus == {"E": (25_000,), "M": (25_000,), "W": (55_000,)}
    assert result.flows_lots == {("E", "M"): (50,), ("M", "W"): (50,)}


def test_rounding_never_overloads_a_line():
    # Four buyers in W are due ¾ lot each and three in E ⅓; the line carries just W's 3 lots.
    west = [line(f"W{n}", (0, 1), (CAP, 0), zone="W") for n in range(4)]
    east = [line(f"E{n}", (0, 1), (37_500, 0), (CAP, 0), zone="E") for n in range(3)]
    result = clear(day([*west, *east, fixed("S", -4, zone="E")], limits=[TradeLimit("E", "W", 0, 3)]))
    assert [name for name, lots in result.lots.items() if lots == 1] == ["W0", "W1", "W2", "E0"]


def test_the_acceptance_condition_price_is_weighted_by_volume_at_the_best_start():
    prices = (100, 400, 200, 700)
    assert acceptance_price_kurus(IndivisibleOrder("B", 1, 0, (-10, -20)), prices) == Fraction(800, 3)
    sale = IndivisibleOrder("F", 0, 534, (-10, -20), window_end=3)
    purchase = IndivisibleOrder("G", 0, 267, (10, 20), window_end=3)
    assert (acceptance_price_kurus(sale, prices), is_in_the_money(sale, prices)) == (Fraction(1600, 3), False)
    assert (acceptance_price_kurus(purchase, prices), is_in_the_money(purchase, prices)) == (Fraction(800, 3), True)


def test_an_hours_curves_split_a_line_at_zero_and_include_accepted_blocks():
    book = day([line("A", (0, 100), (CAP, -300))], [IndivisibleOrder("K", 0, 0, (-20,))])
    curves = hour_curves(book, 0, result=clear(book))
    assert curves.prices_kurus == (0, 25_000, CAP)
    assert (curves.demand_lots, curves.supply_lots) == ((100, 0, 0), (20, 20, 320))
