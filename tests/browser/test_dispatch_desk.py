"""The dispatcher meets a need in Chromium, and the participant answers."""

from playwright.sync_api import expect

from tests.browser.test_balancing import cast, user
from tests.markets.balancing import plants

__all__ = ["cast"]


def test_a_need_is_proposed_confirmed_and_acknowledged(cast, visit):
    plants.submit_all(cast)
    plants.issue(cast, "GAS1", plants.DOWN, 30, end=(14, 0))
    plant = visit(user(cast.dam), "/balancing/instructions/")
    desk = visit(user(cast.dispatcher), "/balancing/desk/need/")
    desk.get_by_label("Power").fill("100")
    desk.get_by_role("button", name="Propose").click()
    desk.get_by_label("Unit", exact=True).select_option("GAS1")
    desk.get_by_label("Ground").select_option("congestion")
    desk.get_by_role("button", name="Skip", exact=True).click()
    expect(desk.get_by_text("GAS1 is skipped")).to_be_visible()
    colleague = visit(user(cast.dispatcher), "/balancing/desk/need/?" + desk.url.partition("?")[2])
    desk.get_by_role("button", name="Confirm all").click()
    plant.get_by_role("button", name="Acknowledge").click()
    colleague.get_by_role("button", name="Confirm all").click()
    expect(colleague.get_by_text("Nothing was done")).to_be_visible()
    expect(desk.locator(".badge", has_text="Acknowledged")).to_be_visible(timeout=15_000)
