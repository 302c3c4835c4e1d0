"""The grid, table, upload, chart and frame as a person uses them."""

import re

import pytest
from playwright.sync_api import expect

from mms.core.actors import Role
from tests import world
from tests.core.web import showcase

pytestmark = pytest.mark.urls("tests.core.web.showcase")

expect.set_options(timeout=15_000)


@pytest.fixture
def trader(market):
    return world.user(world.participant("GAS"))


def cell(page, name):
    return page.locator(f'[name="{name}"]')


def paste(page, name, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    cell(page, name).click()
    page.keyboard.press("Control+v")


def test_a_paste_from_excel_fills_the_cells_and_an_error_stays_at_its_own(visit, trader):
    page = visit(trader, "/offers/")
    paste(page, "1-m1", "10\t1.250,50\r\n20\t2,800.00\r\n")
    expect(cell(page, "2-p1")).to_have_value("2,800.00")
    page.get_by_role("button", name="Submit").click()

    expect(page.locator("[aria-invalid]")).to_have_attribute("name", "2-p1")
    expect(page.get_by_role("alert")).to_have_text("Hour 2 is above the cap (DUY 70).")
    expect(cell(page, "1-p1")).to_have_value("1.250,50")
    assert showcase.stored() == []

    cell(page, "2-p1").fill("")
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_role("status")).to_have_text("Done.")
    assert showcase.stored() == ["{1: {'m1': 10, 'p1': 125050, 'm2': None, 'p2': None}}"]


def test_a_paste_that_does_not_fit_changes_nothing_and_says_so(visit, trader):
    page = visit(trader, "/offers/")
    paste(page, "23-m1", "1\n2\n")
    expect(page.get_by_role("alert")).to_contain_text("nothing was pasted")
    expect(cell(page, "23-m1")).to_have_value("")


def test_keys_move_fill_clear_and_undo_and_the_plot_follows(visit, trader):
    page = visit(trader, "/offers/")
    cell(page, "0-m1").click()
    for key in ("5", "ArrowRight", "7", "Enter", "8", "Control+d"):
        page.keyboard.press(key)
    assert [cell(page, name).input_value() for name in ("0-m1", "0-p1", "1-p1", "23-p1")] == ["5", "7", "8", "8"]
    expect(page.locator(".grid-plot h2")).to_have_text("Row 1")
    expect(page.locator(".grid-plot .plot")).to_have_attribute("data-tips", re.compile("Price: 8.00 TL"))

    for key in ("Shift+ArrowDown", "Delete"):
        page.keyboard.press(key)
    assert [cell(page, f"{row}-p1").input_value() for row in range(4)] == ["7", "", "", "8"]
    page.keyboard.press("Control+z")
    expect(cell(page, "2-p1")).to_have_value("8")


def test_a_table_sorts_and_searches_in_place_and_a_reload_keeps_that(visit, trader):
    page = visit(trader, "/everything/")
    table = page.locator("#trades-table")
    table.get_by_role("link", name="Amount").click()
    expect(table.locator("[aria-sort=ascending]")).to_be_visible()
    table.get_by_role("link", name="Amount").click()
    expect(table.locator("tbody tr").first).to_contain_text("30,015.00")
    table.get_by_role("searchbox").press_sequentially("izmir")
    expect(table.locator("tbody tr").first).to_contain_text("29,014.50")
    expect(table.get_by_role("searchbox")).to_be_focused()
    page.reload()
    expect(table.locator("tbody tr").first).to_contain_text("29,014.50")


def test_an_upload_stores_nothing_until_its_preview_is_confirmed(visit, trader):
    page = visit(trader, "/everything/")
    file = {"name": "prices.csv", "mimeType": "text/csv", "buffer": b"Saat;Fiyat\n0;1.250,50\n"}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.locator(".preview tbody")).to_contain_text("1,250.50")
    assert showcase.stored() == []
    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_role("status")).to_have_text("Prices stored: 1.")
    assert showcase.stored() == ["[125050]"]


def test_a_live_part_reloads_but_never_while_somebody_types_in_it(visit, trader):
    page = visit(trader, "/everything/")
    showcase.store("one")
    expect(page.locator("#live dd")).to_have_text("1")
    page.locator("#live").get_by_label("Price").fill("12")
    page.locator("h1").click()
    showcase.store("two")
    page.wait_for_timeout(2500)
    expect(page.locator("#live").get_by_label("Price")).to_have_value("12")
    expect(page.locator("#live dd")).to_have_text("1")


def test_a_chart_shows_the_values_under_the_pointer(visit, trader):
    plot = visit(trader, "/everything/").locator(".plot").first
    plot.hover(position={"x": 2, "y": 50})
    expect(plot.locator(".tip")).to_have_text("00:00 PTF: 2,000.00 TL/MWh Net: -80 MWh")


def test_a_narrow_screen_folds_the_menu_and_never_scrolls_sideways(visit, trader):
    page = visit(trader, "/everything/", width=390)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    expect(page.locator(".menu")).to_be_hidden()
    page.get_by_role("button", name="Main menu").click()
    expect(page.locator(".menu")).to_be_visible()


@pytest.mark.parametrize("role", [Role.PARTICIPANT, Role.MARKET_OPERATOR])
def test_the_menu_opens_at_the_current_section_and_every_section_fits_the_screen(visit, trader, role):
    page = visit(trader if role is Role.PARTICIPANT else world.user(role), "/day-ahead/results/", height=900)
    expect(page.locator(".menu [open] summary")).to_have_text("Day-ahead market")
    for section in page.locator(".menu summary").all():
        section.click()
        expect(page.locator(".menu [open] summary")).to_have_text(section.inner_text())
        assert page.locator(".menu").evaluate("menu => menu.scrollHeight <= menu.clientHeight")


def test_signing_in_leads_home_where_the_market_clock_runs(visit, trader):
    trader.set_password("a long pass phrase")
    trader.save()
    page = visit(None)
    page.get_by_label("User name").fill("gas")
    page.get_by_label("Password").fill("a long pass phrase")
    page.keyboard.press("Enter")
    expect(page.locator("[data-clock]")).to_have_text(re.compile("09:00:0[1-9]"))
    page.get_by_role("button", name="Türkçe").click()
    expect(page.locator(".clock")).to_contain_text("31.01.2024")


def test_the_api_reference_lists_the_endpoints(visit, trader):
    page = visit(trader, "/api/")
    page.get_by_role("link", name="rulebook", exact=True).click()
    expect(page.get_by_text("Give a parameter a new value")).to_be_visible()
