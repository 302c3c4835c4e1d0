"""The balancing power market in Chromium."""

import pytest
from django.core.cache import cache
from playwright.sync_api import expect

from markets.balancing import operations
from mms.core import clock
from mms.core.actors import TIMETABLE
from registration.models import User
from tests import world
from tests.markets.balancing import plants
from tests.world import DAY, at


@pytest.fixture
def cast(transactional_db):
    cache.clear()
    with clock.frozen(world.MORNING):
        world.open_market()
        yield plants.register()


def user(actor):
    return User.objects.get(pk=actor.user_id)


def paste(page, cell, rows):
    page.locator(f'[name="{cell}"]').focus()
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
        }""",
        "\r\n".join(rows),
    )


def test_a_trader_pastes_a_schedule_and_offers_and_mends_a_price(cast, visit):
    page = visit(user(cast.gas), "/balancing/schedules/")
    paste(page, "0-fdgs_mwh", [f"{300 + 5 * hour}\t600" for hour in range(24)])
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_text("The schedule of GAS1 is submitted.")).to_be_visible()

    page = visit(user(cast.gas), "/balancing/offers/")
    paste(page, "0-mw1", [f"50\t{1990 if hour == 4 else 2100}\t40\t2250,50" for hour in range(24)])
    page.get_by_role("button", name="Submit").click()
    expect(page.locator('[name="4-price1"]')).to_have_attribute("aria-invalid", "true")
    page.locator('[name="4-price1"]').fill("2000")
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_text("The offers of GAS1 are submitted.")).to_be_visible()


def test_an_instruction_reaches_the_participants_open_page_and_the_smp_follows(cast, visit):
    plants.submit_all(cast)
    plant = visit(user(cast.gas), "/balancing/instructions/")
    desk = visit(user(cast.dispatcher), "/balancing/desk/")
    desk.get_by_role("link", name="Instruct", exact=True).first.click()
    desk.get_by_label("Power").fill("100")
    desk.get_by_role("button", name="Issue").click()
    expect(desk.locator(".tile", has_text="Indicative SMP")).to_contain_text("2,200.00")
    expect(plant.locator(".badge", has_text="In force").first).to_be_visible(timeout=15_000)

    clock.move_to(at(DAY, 10, 45))
    desk.get_by_role("button", name="End now").click()
    expect(plant.locator(".badge", has_text="Ended")).to_be_visible(timeout=15_000)

    # 100 MW for 45 minutes are 75 MWh, which the second cheapest offer reaches.
    clock.move_to(at(DAY, 12))
    operations.publish_price(actor=TIMETABLE, day=DAY, hour=10)
    plant.goto("/balancing/prices/")
    expect(plant.get_by_role("row").filter(has_text="Deficit")).to_contain_text("2,150.00")
