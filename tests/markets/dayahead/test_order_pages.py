"""Copying, families, windows, curves and reasons, as a trader meets them."""

from datetime import date

import pytest
from rest_framework.test import APIClient

from markets.dayahead import operations
from markets.dayahead.models import Order
from markets.dayahead.queries import book
from markets.dayahead.rules.auction import TradeLimit
from markets.dayahead.views.curves import between, price_window
from markets.dayahead.views.timeline import as_tree
from mms.core.actors import Role
from tests import pages, world
from tests.markets.dayahead.test_day import bar
from tests.markets.dayahead.trading import a_lot_per_lira, block, flat, flexible, play_to, submit, two_zones

NEXT_DAY = date(2024, 2, 2)
FLEXIBLE = "/day-ahead/orders/flexible/?day=2024-02-01"


@pytest.fixture
def trader(client, companies):
    client.force_login(world.user(companies["DAM"]))
    return client


def outcomes(who):
    client = APIClient()
    client.force_authenticate(world.user(who))
    return client.get("/api/v1/day-ahead/outcomes/", {"day": "2024-02-01"})


@pytest.mark.parametrize(
    ("page", "copied"), [("", ["", "B1", "C", "F1"]), ("blocks/", ["B1", "C"]), ("flexible/", ["F1"])]
)
def test_each_page_copies_its_own_kinds_from_the_day_before(trader, dam, page, copied):
    submit(dam, *flat(5), block(), block("C", parent="B1"), flexible())
    pages.submit(trader, f"/day-ahead/orders/{page}?day={NEXT_DAY}", "Copy and submit")
    terms = book.in_force(NEXT_DAY).values_list("name", "curves", "price_kurus", "profile_lots", "parent", "window_end")
    assert list(terms) == list(book.in_force(world.DAY).filter(name__in=copied).values_list(*terms._fields))


def test_another_participants_orders_are_not_there_to_copy(trader, gas):
    submit(gas, block())
    page = pages.submit(trader, f"/day-ahead/orders/?day={NEXT_DAY}", "Copy and submit")
    assert "There is nothing to copy from 2024-02-01" in page.text


def test_a_family_is_drawn_as_a_tree_whatever_the_order_of_entry():
    links = [("grand", "first"), ("head", ""), ("alone", ""), ("first", "head"), ("second", "head")]
    tree = as_tree([Order(name=name, parent=parent) for name, parent in links])
    assert [twig.branch for twig in tree] == ["head", "├ first", "│ └ grand", "└ second", "alone"]


def test_a_flexible_order_is_drawn_in_its_window(trader, dam):
    submit(dam, flexible(lots=(-50, -40), window=(8, 15)))
    page = trader.get(FLEXIBLE).text
    assert page.count('<span class="window">') == 6
    assert '<span class="sells">4.0</span>' in page


def test_a_flexible_orders_fault_is_marked_in_its_own_row(trader):
    typed = {"price_kurus": "900", "first_hour": "6", "1-lots": "-50", "2-lots": "-1001"}
    cells = pages.submit(trader, FLEXIBLE, "Submit", **typed).text.split("<input ")
    assert [cell.split('"')[1] for cell in cells if 'aria-invalid="true"' in cell] == ["2-lots"]


def test_the_zoom_keeps_within_the_price_limits_and_on_the_line():
    assert price_window(1000_00, 0, 2700_00) == (700_00, 1300_00)
    assert price_window(2700_00, 0, 2700_00) == (2400_00, 2700_00)
    assert between([(0, 0), (100, 1000), (100, 2000)], 500, 1500) == [(50, 500), (100, 1000), (100, 1500)]


def test_the_full_range_of_the_curves_is_shown_on_request(trader, pencil_day):
    play_to(13, 30)
    assert "2,700.00 TL/MWh" not in trader.get("/day-ahead/results/?hour=8").text
    assert "2,700.00 TL/MWh" in trader.get("/day-ahead/results/?hour=8&range=full").text


def test_an_order_says_how_it_fared_only_once_that_is_published(trader, companies, pencil_day):
    url = f"/day-ahead/orders/{pencil_day[2].pk}/"
    play_to(13, 29)
    assert "at a loss" not in trader.get(url).text
    assert outcomes(companies["DAM"]).json() == []
    play_to(13, 30)
    assert "The shortfall of 6,000.00 TL is paid" in trader.get(url).text
    (fate,) = outcomes(companies["DAM"]).json()
    assert (fate["verdict"], fate["condition_price"], fate["shortfall"]) == ("at_a_loss", "800.00", "6000.00")
    assert outcomes(companies["GAS"]).json() == []
    assert outcomes(Role.SYSTEM_OPERATOR).status_code == 403


def test_an_order_left_out_is_explained_though_there_is_no_confirmation(trader, companies, dam, pencil_day):
    bar(dam)
    play_to(13, 30)
    assert "Left out at the check before the auction" in trader.get("/day-ahead/confirmations/").text
    (fate,) = outcomes(companies["DAM"]).json()
    assert (fate["verdict"], fate["condition_price"]) == ("left_out", None)
    assert "collateral is short" in fate["reason"]


def test_two_zones_show_their_flow_and_an_exporters_crossing_includes_it(trader, companies, gas, town):
    two_zones(companies)
    limits = [TradeLimit("TR1", "TR2", hour, 300) for hour in range(24)]
    operations.set_trade_limits(actor=world.actor(Role.SYSTEM_OPERATOR), day=world.DAY, limits=limits)
    submit(gas, *a_lot_per_lira(), *a_lot_per_lira(zone="TR2"))
    submit(town, *flat(100), *flat(1000, zone="TR2"))
    play_to(13, 30)
    page = trader.get("/day-ahead/results/?zone=TR1").text
    assert 'text-anchor="middle">40.0 MWh · 400.00 TL/MWh' in page  # 100 lots at home and 300 exported
    assert "216,000.00" in page  # 24 hours × 30 MWh × (700 − 400) TL
