"""The planning pages as a trader and the operators use them."""

from playwright.sync_api import expect

from markets.planning import operations
from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from tests import world
from tests.browser.test_blocks import paste
from tests.markets.planning.test_planning_day import DAY, EVE, notify


def test_a_participant_notifies_a_day_and_reads_its_plan(visit, market):
    clock.move_to(world.at(EVE, 9))
    gas, shop = world.participant("GAS"), world.participant("SHOP")
    world.unit("G1", gas, mw=200)
    notify((gas, shop))
    expect(visit(world.user(gas), "/planning/schedules/").get_by_text("Notified")).to_be_visible()

    forecast = visit(world.user(shop), "/planning/forecasts/", width=390)
    paste(forecast, "0-mwh", "140\r\n")
    forecast.get_by_role("button", name="Submit").click()
    expect(forecast.get_by_text("It is notified.")).to_be_visible()

    offers = visit(world.user(gas), "/planning/offers/")
    expect(offers.get_by_text("Level 3")).to_be_visible()
    offers.get_by_text("New block or flexible offer").click()
    for name, value in {"price": "110", "mwh": "10", "hour": "8", "block_hours": "4"}.items():
        offers.locator(f"input[name={name}]").fill(value)
    offers.get_by_role("button", name="Add").click()
    expect(offers.get_by_role("button", name="Withdraw")).to_be_visible()

    clock.move_to(world.at(EVE, 13))
    operations.make_plan(actor=TIMETABLE, day=DAY)
    plan = visit(world.user(gas), "/planning/results/")
    assert "12,000.00" in plan.inner_text("main")  # An hour's 100 MWh of foreseen surplus at 120 TL
    expect(plan.get_by_role("link", name="Object", exact=True)).to_be_visible()
    desk = visit(world.user(Role.MARKET_OPERATOR), "/planning/results/?participant=SHOP", width=390)
    assert "-16,800.00" in desk.inner_text("main")  # 140 MWh in hour 0
