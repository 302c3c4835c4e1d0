"""The day-ahead pages as the operators use them."""

from playwright.sync_api import expect

from markets.dayahead.models import LineLimit
from mms.core.actors import Role
from tests import world
from tests.browser.test_blocks import paste
from tests.markets.dayahead.trading import a_lot_per_lira, block, flat, play_to, submit, two_zones


def test_limits_are_pasted_and_a_short_day_is_reopened(visit, market):
    companies = {code: world.participant(code) for code in ("GAS", "TOWN")}
    two_zones(companies)
    submit(world.actor(companies["GAS"]), *a_lot_per_lira(), block())
    submit(world.actor(companies["TOWN"]), *flat(1000, zone="TR2"))
    lines = visit(world.user(Role.SYSTEM_OPERATOR), "/day-ahead/trade-limits/")
    paste(lines, "0-line0", "900\t400\r\n" * 24)
    lines.get_by_role("button", name="Submit").click()
    expect(lines.get_by_text("have been announced")).to_be_visible()
    assert [limit.lots[23] for limit in LineLimit.objects.order_by("id")] == [900, 400]

    own = visit(world.user(companies["TOWN"]), "/day-ahead/order-limits/")
    own.get_by_label("Most lots bought").fill("2000")
    own.get_by_role("button", name="Save").click()
    expect(own.get_by_text("The limits hold from now on.")).to_be_visible()

    play_to(13, 35)
    operator = world.user(Role.MARKET_OPERATOR)
    expect(visit(operator, "/day-ahead/console/").get_by_text("supply and demand did not meet")).to_be_visible()
    page = visit(operator, "/day-ahead/console/interventions/")
    page.on("dialog", lambda dialog: dialog.accept())
    form = page.locator("form", has=page.get_by_label("New price cap"))
    form.get_by_label("New price cap").fill("3500")
    form.get_by_label("Gate closes").fill("2024-01-31T14:15")
    form.get_by_label("Reason").fill("Supply fell short in TR2.")
    form.get_by_role("button", name="Reopen").click()
    expect(page.get_by_text("is open again")).to_be_visible()
    expect(visit(operator, "/day-ahead/console/relayed/").locator("[name='0-point8']")).to_have_value("3500.00")
