"""The shared blocks and the frame without a mouse."""

import pytest
from playwright.sync_api import expect

from tests import world

pytestmark = pytest.mark.urls("tests.core.web.showcase")


@pytest.fixture
def trader(market):
    return world.user(world.participant("GAS"))


def test_escape_leaves_the_grid_and_closes_the_narrow_screens_menu(visit, trader):
    page = visit(trader, "/offers/", width=390)
    page.locator('[name="0-m1"]').press("Escape")
    expect(page.get_by_role("button", name="Submit")).to_be_focused()

    button = page.get_by_role("button", name="Main menu")
    button.press("Enter")
    expect(page.locator(".sidebar .brand")).to_be_focused()
    page.keyboard.press("Escape")
    expect(button).to_be_focused()
    expect(page.locator(".sidebar")).to_be_hidden()


def test_a_refusal_takes_the_focus_and_leads_to_its_field(visit, trader):
    page = visit(trader, "/everything/")
    page.get_by_role("button", name="Preview").press("Enter")
    expect(page.locator(".preview .problems")).to_be_focused()

    page.get_by_label("Note", exact=True).press("Enter")
    expect(page.locator("#order-form .problems")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator('[name="price_kurus"]')).to_be_focused()


def test_a_reloading_part_keeps_the_focus_and_drop_downs_wait_for_a_key(visit, trader):
    page = visit(trader, "/everything/")
    send = page.get_by_role("button", name="Send")
    send.focus()
    page.wait_for_function("before => !before.isConnected", arg=send.element_handle())
    expect(send).to_be_focused()

    export = page.locator("#trades-table summary")
    export.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Escape")
    expect(export).to_be_focused()
    expect(page.locator(".dropdown[open]")).to_have_count(0)

    zone = page.get_by_label("Zone")
    for key in ("ArrowDown", "ArrowUp", "ArrowDown"):
        zone.press(key)
    assert "zone=" not in page.url
    zone.press("Enter")
    page.wait_for_url("**/everything/?zone=TR2")
