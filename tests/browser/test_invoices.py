from datetime import date

from playwright.sync_api import expect

from mms.core.actors import Role
from settlement.statements.rules.items import Item
from tests import world
from tests.settlement.billing.months import FEBRUARY, issue, publish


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
