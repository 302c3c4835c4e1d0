"""The trading screen in Chromium."""

from playwright.sync_api import expect

from mms.core import clock
from tests import world
from tests.markets.intraday.conftest import place


def test_the_book_refreshes_around_a_half_typed_ticket_and_a_click_on_it_trades(visit, market):
    clock.move_to(world.at(world.EVE, 19))
    gas, town = world.participant("GAS"), world.participant("TOWN")
    page = visit(world.user(town), "/intraday/contracts/PH24020112/")
    price = page.locator(".trading-ticket [name=price_kurus]")
    price.fill("18")

    place(world.actor(gas), -57, 190_773)
    offer = page.get_by_role("button", name="1,907.73")
    expect(offer).to_be_visible(timeout=15_000)
    expect(price).to_have_value("18")
    expect(price).to_be_focused()

    offer.click()
    page.get_by_role("button", name="Place order").click()
    expect(page.get_by_text("57 lots are filled and 0 are in the book")).to_be_visible(timeout=15_000)
