"""The trading screen in Chromium."""

from playwright.sync_api import expect

from mms.core import clock
from mms.core.actors import Role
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


def test_a_click_deep_in_the_book_takes_all_up_to_it_and_a_draft_outlives_a_cancel(visit, market):
    clock.move_to(world.at(world.EVE, 19))
    gas, town = world.participant("GAS"), world.participant("TOWN")
    seller, buyer = world.actor(gas), world.actor(town)
    for n in range(5):
        place(seller, -8 - n, 190_000 + n * n * 70), place(buyer, 8 + n, 195_000)
    for n in range(4):
        place(seller, -100, 195_000 + n * 500, peak_lots=10 + n), place(buyer, 20 + n * 9, 188_000 - n * 700)
    page = visit(world.user(town), "/intraday/contracts/PH24020112/")
    lots = page.locator(".trading-ticket [name=volume_lots]")
    page.get_by_role("button", name="1,955.00").click()
    expect(lots).to_have_value("21")

    place(seller, -3, 194_000)  # The buttons must still work once their table has been replaced.
    expect(page.get_by_role("button", name="1,940.00")).to_be_visible(timeout=15_000)
    page.get_by_role("button", name="Deactivate").first.click()
    expect(page.get_by_role("button", name="Reactivate")).to_be_visible(timeout=15_000)
    expect(lots).to_have_value("21")

    operator = visit(world.user(Role.MARKET_OPERATOR), "/intraday/contracts/PH24020112/")
    operator.get_by_label("Reason").fill("A fault in the grid")
    operator.get_by_role("button", name="Halt").click()
    expect(page.get_by_text("PH24020112 is halted: A fault in the grid")).to_be_visible(timeout=15_000)


def test_a_click_on_a_block_fills_in_its_hours_and_trades_it_whole(visit, market):
    clock.move_to(world.at(world.EVE, 19))
    gas, town = world.actor(world.participant("GAS")), world.participant("TOWN")
    page = visit(world.user(town), "/intraday/blocks/?day=2024-02-01")
    place(gas, -50, 190_773, block_hours=4), place(gas, 20, 170_000, block_hours=12)
    page.get_by_role("button", name="1,907.73").click()
    page.get_by_role("button", name="Place block").click()
    expect(page.get_by_text("50 lots are filled and 0 are in the book")).to_be_visible(timeout=15_000)
    expect(page.get_by_role("link", name="Object", exact=True)).to_have_count(4)
