"""Chromium reports what the policy blocks in its console, where any error fails a test."""

from playwright.sync_api import expect

from tests import world


def test_the_api_reference_and_the_error_pages_need_nothing_that_the_policy_forbids(visit, transactional_db):
    world.open_market()
    page = visit(None, "/api/")
    page.locator(".opblock-tag").first.click(timeout=120_000)
    page.locator(".opblock-summary-control").first.click()
    expect(page.locator(".responses-table").first).to_be_visible(timeout=20_000)
    for address, status in (("/nowhere/", "404"), ("/sign-in/?a=%00", "400")):
        page.goto(address)
        expect(page.locator(".status-code")).to_have_text(status)
