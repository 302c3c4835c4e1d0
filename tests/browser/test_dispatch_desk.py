"""The dispatcher meets a need in Chromium, and the participant answers."""

from datetime import date

from playwright.sync_api import expect

from markets.balancing import operations
from mms.core import calendar, clock
from mms.core.actors import TIMETABLE, Role
from tests import world
from tests.browser.test_balancing import cast, user
from tests.markets.balancing import plants
from tests.world import at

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


def test_before_11_may_2020_tag_2_and_a_short_instruction_set_no_price(transactional_db, visit):
    day = date(2020, 5, 10)
    with clock.frozen(at(day - calendar.DAY, 9)):
        world.open_market(day)
        company, dispatcher = world.participant("DAM"), world.user(Role.SYSTEM_OPERATOR)
        world.unit("DAM1", company, fuel="hydro", mw=500)
        plants.final_prices(day, kurus=30_000)
        clock.move_to(at(day - calendar.DAY, 15))
        plants.schedule(world.actor(company), "DAM1", 200, 500, day)
        plants.offer(world.actor(company), "DAM1", up=[(10, 31_000), (30, 35_000)], day=day)
        clock.move_to(at(day, 10))
        desk = visit(dispatcher, "/balancing/desk/", width=1366)
        for reason, end, smp in (
            ("ancillary_services", "11:00", "300.00"),
            ("supply_demand_balance", "10:15", "300.00"),
            ("supply_demand_balance", "10:16", "350.00"),
        ):
            desk.get_by_role("link", name="Instruct", exact=True).first.click()
            desk.get_by_label("Power").fill("10")
            desk.get_by_label("Reason").select_option(reason)
            desk.locator('[name="ends_at"]').fill(f"{day}T{end}")
            desk.get_by_role("button", name="Issue").click()
            expect(desk.locator(".tile", has_text="Indicative SMP")).to_contain_text(smp)
        clock.move_to(at(day, 12))
        operations.publish_price(actor=TIMETABLE, day=day, hour=10)
        prices = visit(world.user(company), "/balancing/prices/", width=1366)
        expect(prices.get_by_role("row").filter(has_text="Deficit")).to_contain_text("350.00")
        expect(prices.get_by_text("more than 15 minutes")).to_be_visible()
