from datetime import date

import pytest
from playwright.sync_api import expect

from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from mms.core.quantities import to_decimal
from settlement.billing import operations
from settlement.statements.rules.items import Item
from tests import world
from tests.settlement.billing.months import FEBRUARY, issue, publish
from tests.settlement.statements import leap_day


def test_a_held_invoice_reaches_its_participant_once_it_is_released(visit, market):
    gas, town = world.participant("GAS"), world.participant("TOWN")
    for month, kurus in ((date(2024, 1, 1), 41_230_077_712), (FEBRUARY, 38_715_020_055)):
        sold = {Item.DAY_AHEAD_SALES: kurus, Item.IMBALANCE_DEFICIT: -kurus // 50, Item.FEE_DAY_AHEAD: -9_120_044}
        publish(month, {gas: sold, town: {Item.DAY_AHEAD_PURCHASES: -kurus, Item.RESIDUAL: kurus // 50}})

    review = visit(world.user(Role.MARKET_OPERATOR), "/invoice-drafts/?month=2024-02")
    review.get_by_role("link", name="GAS").click()
    review.get_by_label("Reason").fill("The tax number is being checked.")
    review.get_by_role("button", name="Hold").click()
    expect(review.get_by_text("The tax number is being checked.")).to_be_visible()
    issue()
    review.reload()
    review.get_by_role("button", name="Release and issue now").click()
    expect(review.get_by_role("link", name="Issued as MMS2024000000002")).to_be_visible()

    mine = visit(world.user(gas), "/invoices/")
    mine.get_by_role("link", name="MMS2024000000002").click()
    with mine.expect_download() as download:
        mine.get_by_role("link", name="Download PDF").click()
    assert download.value.suggested_filename == "MMS2024000000002.pdf"


@pytest.fixture
def gas(transactional_db):
    with clock.frozen(world.at(leap_day.EVE, 9)):
        yield leap_day.trade().gas


def test_a_seller_reads_its_advance_and_sends_its_own_invoice(visit, gas):
    leap_day.settle_finally()
    clock.move_to(leap_day.march(15, 9))
    invoice = operations.issue_month(actor=TIMETABLE, month=FEBRUARY)[0]

    advances = visit(world.user(gas), "/advances/")
    advances.get_by_role("link", name="ADV20240229").click()
    expect(advances.get_by_text("2,304,960.00").first).to_be_visible()

    page = visit(world.user(gas), f"/invoices/{invoice.number}/")
    page.get_by_label("Invoice number").fill("GAS2024000000007")
    page.get_by_label("Before tax").fill(str(to_decimal(invoice.receivable_kurus, 2)))
    page.get_by_label("VAT").fill(str(to_decimal(invoice.receivable_vat_kurus, 2)))
    page.get_by_role("button", name="Record the invoice").click()
    expect(page.get_by_text("Accepted")).to_be_visible()
    expect(visit(world.user(gas), "/invoices/creditors/").get_by_text("None is awaited.")).to_be_visible()
