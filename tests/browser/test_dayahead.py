"""The day-ahead pages as a trader uses them."""

import re
from datetime import date

from playwright.sync_api import expect

from markets.dayahead.models import Order
from mms.core import clock, timetable
from mms.core.models import Objection
from tests import world
from tests.browser.test_blocks import cell, paste
from tests.markets.dayahead.trading import CAP, a_lot_per_lira, block, curve, flat, flexible, play_to, submit


def test_a_trader_pastes_a_day_mends_a_cell_and_objects_to_its_confirmation(visit, market):
    submit(world.actor(world.participant("GAS")), *a_lot_per_lira())
    page = visit(world.user(world.participant("TOWN")), "/day-ahead/orders/hourly/")
    paste(page, "0-price1", "0\t1000\t2.700,00\t1000\r\n" * 23 + "0\t1000\t2.700,00\t1001\r\n")
    page.get_by_role("button", name="Submit").click()
    expect(page.locator("[aria-invalid]")).to_have_attribute("name", "23-lots2")
    cell(page, "23-lots2").fill("1000")
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_text("version 1, is in force")).to_be_visible()
    assert len(Order.objects.get(participant__code="TOWN").curves) == 24

    play_to(13, 30)
    page.get_by_role("link", name="Confirmations", exact=True).click()
    expect(page.get_by_text("2,400,000.00").first).to_be_visible()
    page.get_by_text("Object to this confirmation").click()
    page.get_by_label("Grounds").fill("Hour 8 is wrong.")
    page.get_by_role("button", name="Object", exact=True).click()
    expect(page.get_by_text("Your objection has been filed.")).to_be_visible()
    assert Objection.objects.get().participant.code == "TOWN"


def test_a_trader_builds_a_family_and_a_window_and_reads_why_each_order_fared_as_it_did(visit, market):
    gas, town, dam = (world.participant(code) for code in ("GAS", "TOWN", "DAM"))
    submit(world.actor(gas), *a_lot_per_lira())
    demand = [curve(h, (0, 1500), (600 + 30 * h, 700 + 30 * h), (1600, 600), (CAP, 500)) for h in range(24)]
    submit(world.actor(town), *demand)
    family = [block("Peak", tl=1100, parent="Base"), block("Late", hour=18, tl=2000, parent="Base")]
    others = [block("Later", hour=21, tl=5, parent="Late"), block("Pump", (100, 150, 150, 100), 1500, 1)]
    submit(world.actor(dam), block("Base", (-100,) * 14, 600, 6), *family, *others, flexible("Battery", (-50, -40)))
    trader = world.user(dam)

    blocks = visit(trader, "/day-ahead/orders/blocks/?order=Peak")
    expect(blocks.locator(".timeline tbody th")).to_have_text(["Base", "Peak", "Late", "Later", "Pump"])

    window = visit(trader, "/day-ahead/orders/flexible/")
    paste(window, "0-lots", "30\r\n20\r\n")
    latest = window.locator(".grid-plot path.colour-1")
    expect(latest).to_have_attribute("d", re.compile(r"^M93\."))  # In the 23rd of 24 hours
    window.get_by_label("Last hour of the window").select_option("11")
    expect(latest).to_have_attribute("d", re.compile(r"^M43\."))  # In the 11th

    grid = visit(world.user(town), "/day-ahead/orders/hourly/")
    cell(grid, "5-lots1").fill("1600")
    expect(grid.locator(".grid-plot h2")).to_have_text("The order for 05:00")
    expect(grid.locator(".grid-plot")).to_be_in_viewport()

    play_to(13, 30)
    expect(visit(trader, "/day-ahead/confirmations/").get_by_text("The gain of Later")).to_be_visible()
    expect(visit(trader, "/day-ahead/results/?hour=9").get_by_text("Supply and demand at 09:00")).to_be_visible()


def test_before_2016_a_trader_enters_a_flat_block_and_a_flexible_sale(visit, db):
    day, eve = date(2013, 2, 28), date(2013, 2, 27)
    with clock.frozen(world.at(eve, 9)):
        world.open_market(day)
        gas, town, dam = (world.participant(code) for code in ("GAS", "TOWN", "DAM"))
        submit(world.actor(gas), *a_lot_per_lira(cap=2000), day=day)
        submit(world.actor(town), *flat(1000, cap=2000), day=day)
        submit(world.actor(dam), block("Base", (-100,) * 8, 950), day=day)

        blocks = visit(world.user(dam), "/day-ahead/orders/blocks/", width=390)
        expect(blocks.get_by_text("with the same volume")).to_be_visible()
        sale = visit(world.user(dam), "/day-ahead/orders/flexible/")
        expect(sale.get_by_label("Last hour of the window")).to_have_count(0)
        sale.locator("input[name=price_kurus]").fill("500")
        paste(sale, "0-lots", "-50\r\n")
        sale.get_by_role("button", name="Submit").click()
        expect(sale.get_by_text("version 1, is in force")).to_be_visible()

        timetable.play_until(world.at(eve, 13))
        confirmation = visit(world.user(dam), "/day-ahead/confirmations/")
        expect(confirmation.get_by_text("4,000.00 TL in your favour")).to_be_visible()  # 80 MWh × (950 − 900)
