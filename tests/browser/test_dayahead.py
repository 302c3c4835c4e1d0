"""The day-ahead pages as a trader uses them."""

from playwright.sync_api import expect

from markets.dayahead.models import Order
from mms.core.models import Objection
from tests import world
from tests.browser.test_blocks import cell, paste
from tests.markets.dayahead.trading import a_lot_per_lira, play_to, submit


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
