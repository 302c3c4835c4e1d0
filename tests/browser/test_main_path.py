"""From order to invoice, through the pages alone, as the people who do each step.

The market opens on 29 February 2024, so its first month is one day. In every hour GAS generates 100 MWh and loses 2%
of them, and TOWN withdraws the other 98: 88 bought day-ahead at 880 TL, and 10 under a bilateral contract.

Only hour 10 differs. TOWN buys 5 MWh more intraday at 1,100 TL, and withdraws 117.6. GAS generates 120 MWh, 5 of them
on an instruction at its offer of 1,200 TL. After losses GAS is long by 117.6 − 88 − 10 − 5 − 4.9 = 9.7 MWh, and TOWN is
short by 117.6 − 88 − 10 − 5 = 14.6 MWh. The fee of 3,600 TL is 1,200 for each of its three activities.
"""

from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from mms.core import clock, timetable
from mms.core.actors import Role
from tests import world
from tests.browser.test_blocks import cell, paste
from tests.settlement.statements.leap_day import DAY, EVE, march

GAS_LINES = {
    "Day-ahead sales": "1,858,560.00",  # 24 × 88 × 880
    "Day-ahead difference amount": "0.00",  # Nothing was rounded, and no block was accepted at a loss.
    "Intraday sales": "5,500.00",  # 5 × 1,100
    "Up-regulation (YAL)": "5,880.00",  # 4.9 × 1,200
    "Imbalance: surplus": "8,279.92",  # 9.7 × 880 × 0.97
    "Market operation fee: day-ahead": "-600.00",
    "Market operation fee: balancing": "-1,200.00",
    "Market operation fee: imbalance": "-509.26",  # 150 + 900 × 9.7 / 24.3
}
TOWN_LINES = {
    "Day-ahead purchases": "-1,858,560.00",
    "Day-ahead difference amount": "0.00",
    "Intraday purchases": "-5,500.00",
    "Imbalance: deficit": "-18,045.60",  # 14.6 × 1,200 × 1.03
    "Residual balance adjustment": "3,885.68",  # 18,045.60 − 8,279.92 − 5,880
    "Market operation fee: day-ahead": "-600.00",
    "Market operation fee: imbalance": "-690.74",  # 150 + 900 × 14.6 / 24.3
}


@pytest.fixture
def people(visit, transactional_db):
    """A window for each person, on a market that has its register and nothing else."""
    with clock.frozen(world.at(EVE, 9)):
        world.open_market(DAY)
        gas, town = world.participant("GAS"), world.participant("TOWN", licence="retail")
        world.meter("M1", world.unit("GAS1", gas, mw=200))
        world.meter("M2", world.unit("CITY", town, kind="consumption", balancing=False))
        yield SimpleNamespace(
            seller=visit(world.user(gas)),
            buyer=visit(world.user(town)),
            operator=visit(world.user(Role.MARKET_OPERATOR)),
            dispatcher=visit(world.user(Role.SYSTEM_OPERATOR)),
            reader=visit(world.user(Role.METER_READER)),
        )


def test_a_month_goes_from_order_to_invoice(people, tmp_path):
    trade_day_ahead(people)
    agree_a_contract(people)
    schedule_and_offer(people.seller)
    trade_intraday(people)
    regulate_hour_10(people)
    settle_and_correct(people, tmp_path / "readings.csv")
    invoice(people)


def trade_day_ahead(people):
    # The seller offers a lot for each lira, and the buyer takes 880 lots at any price.
    for page, curve in ((people.seller, "0\t0\t2700\t-2700\n"), (people.buyer, "0\t880\t2700\t880\n")):
        page.goto("/day-ahead/orders/hourly/")
        paste(page, "0-price1", curve * 24)
        press(page, "Submit")
        sees(page, "version 1, is in force")

    timetable.play_until(world.at(EVE, 13, 30))
    buyer = people.buyer
    buyer.goto(f"/day-ahead/results/?day={DAY}")
    expect(tile(buyer, "Interim")).to_be_visible()
    follow(buyer, "Confirmations")
    sees(buyer, "1,858,560.00")
    buyer.get_by_text("Object to this confirmation").click()
    buyer.get_by_label("Grounds").fill("We meant to buy less in hour 8.")
    press(buyer, "Object")
    sees(buyer, "Your objection has been filed.")
    decide(people.operator, "Day-ahead confirmation of TOWN", "Reject", "The order was cleared as it was submitted.")
    buyer.goto("/objections/")
    expect(row(buyer, "Day-ahead confirmation of TOWN")).to_contain_text("Rejected")

    timetable.play_until(world.at(EVE, 14))
    buyer.goto(f"/day-ahead/results/?day={DAY}")
    expect(tile(buyer, "Final")).to_be_visible()
    expect(row(buyer, "10:00")).to_contain_text("880.00")


def agree_a_contract(people):
    people.seller.goto(f"/bilateral/contracts/new/?day={DAY}&side=sell&other=TOWN")
    paste(people.seller, "0-lots", "100\n" * 24)
    press(people.seller, "Notify")
    expect(tile(people.seller, "Unconfirmed contracts").locator("strong")).to_have_text("1")

    people.buyer.goto("/bilateral/contracts/")
    press(people.buyer, "Confirm")
    expect(tile(people.buyer, "Bought")).to_contain_text("240.0")


def schedule_and_offer(seller):
    seller.goto("/balancing/schedules/")
    paste(seller, "0-fdgs_mwh", "100\t200\n" * 24)
    press(seller, "Submit")
    sees(seller, "The schedule of GAS1 is submitted.")

    seller.goto("/balancing/offers/")
    cell(seller, "10-mw1").fill("20")
    cell(seller, "10-price1").fill("1200")
    press(seller, "Submit")
    sees(seller, "The offers of GAS1 are submitted.")


def trade_intraday(people):
    timetable.play_until(world.at(EVE, 19))
    people.seller.goto("/intraday/contracts/PH24022910/")
    ticket = people.seller.locator(".trading-ticket")
    ticket.get_by_label("Side").select_option(label="Sell")
    ticket.get_by_label("Price").fill("1100")
    ticket.get_by_label("Lots").fill("50")
    press(people.seller, "Place order")
    sees(people.seller, "50 are in the book")

    people.buyer.goto("/intraday/contracts/PH24022910/")
    people.buyer.get_by_role("button", name="1,100.00").click()
    press(people.buyer, "Place order")
    sees(people.buyer, "50 lots are filled and 0 are in the book")


def regulate_hour_10(people):
    timetable.play_until(world.at(DAY, 10))
    desk = people.dispatcher
    desk.goto("/balancing/desk/")
    follow(desk, "Instruct")
    desk.get_by_label("Power").fill("10")
    press(desk, "Issue")
    sees(desk, "is issued to GAS1.")

    timetable.play_until(world.at(DAY, 10, 30))
    press(desk, "End now")
    sees(desk, "The instruction is ended.")

    timetable.play_until(march(1, 9))
    people.seller.goto(f"/balancing/prices/?day={DAY}")
    hour = row(people.seller, "Deficit").get_by_role("cell")
    expect(hour).to_contain_text(["10:00", "Deficit", "5.000", "880.00", "1,200.00"])


def settle_and_correct(people, file):
    seller, operator = people.seller, people.operator
    supply_kwh = dict.fromkeys(range(24), 100_000) | {10: 120_000}
    withdrawal_kwh = dict.fromkeys(range(24), 98_000) | {10: 117_600, 0: 97_000}  # Hour 0 is misread.
    readings = [f"M1,{DAY},{hour},{kwh},0" for hour, kwh in supply_kwh.items()]
    readings += [f"M2,{DAY},{hour},0,{kwh}" for hour, kwh in withdrawal_kwh.items()]
    upload(people.reader, file, readings)
    operator.goto("/settlement/runs/")
    operator.get_by_label("Fee for the month").fill("3600")
    press(operator, "Save fee")
    expect(tile(operator, "Market operation fee")).to_contain_text("3,600.00")

    # The misreading makes hour 0's losses 3%, and so GAS short by 1 MWh at 880 × 1.03.
    timetable.play_until(march(6, 10))
    seller.goto("/settlement/statement/")
    expect(tile(seller, "Status")).to_contain_text("Preliminary")
    expect(row(seller, "Imbalance: deficit")).to_contain_text("-906.40")
    seller.get_by_text("Object to this statement").click()
    seller.get_by_label("Grounds").fill("The losses of hour 0 are too high.")
    press(seller, "File objection")
    sees(seller, "Your objection is filed.")
    upload(people.reader, file, [f"M2,{DAY},0,0,98000"])
    decide(operator, "Statement for February 2024", "Uphold", "Meter M2 was misread.")

    timetable.play_until(march(11, 10))
    for page, lines, net, amount in (
        (seller, GAS_LINES, "Net receivable", "1,875,910.66"),
        (people.buyer, TOWN_LINES, "Net payable", "1,879,510.66"),  # The two differ by the fee.
    ):
        page.goto("/settlement/statement/")
        expect(tile(page, "Status")).to_contain_text("Final")
        expect(tile(page, net)).to_contain_text(amount)
        table = page.locator("[data-table]", has_text="Lines:")
        expect(table.locator("tbody td:first-child")).to_have_text(list(lines))
        expect(table.locator("tbody td:nth-child(2)")).to_have_text(list(lines.values()))


def invoice(people):
    operator = people.operator
    operator.goto("/invoice-drafts/")
    expect(row(operator, "GAS")).to_contain_text("2,251,092.79")
    follow(operator, "TOWN")
    # The advances, 1,858,560 day-ahead and 5,500 intraday, come off each net of 2,255,412.79 and 2,251,092.79.
    expect(tile(operator, "Net, owed by")).to_contain_text("391,352.79")

    # VAT of 20% is added to each side. GAS: 2,309.26 and 1,878,219.92. TOWN: 1,883,396.34 and 3,885.68.
    timetable.play_until(march(16))
    for page, number, before_advances, tiles in (
        (people.seller, "MMS2024000000001", "2,253,863.90", ["2,771.11", "389,803.90", "387,032.79"]),
        (people.buyer, "MMS2024000000002", "2,260,075.61", ["396,015.61", "4,662.82", "391,352.79"]),
    ):
        page.goto("/invoices/")
        expect(page.get_by_role("link", name="MMS2024")).to_have_text([number])
        follow(page, number)
        expect(page.locator(".tile strong")).to_contain_text(tiles)
        sees(page, before_advances)
        sees(page, "1,864,060.00")
        with page.expect_download() as download:
            follow(page, "Download PDF")
        assert download.value.suggested_filename == f"{number}.pdf"
        assert download.value.path().read_bytes().startswith(b"%PDF-")


def decide(operator, subject, outcome, reasons):
    operator.goto("/objections/")
    operator.get_by_role("link", name=subject).click()
    operator.get_by_label("Outcome").select_option(label=outcome)
    operator.get_by_label("Reasons").fill(reasons)
    press(operator, "Decide")
    sees(operator, "The decision was sent to the participant.")


def upload(reader, file, readings):
    file.write_text("\n".join(["meter,date,hour,supply_kwh,withdrawal_kwh", *readings]))
    reader.goto("/metering/upload/")
    reader.set_input_files("input[type=file]", file)
    press(reader, "Preview")
    reader.get_by_role("button", name="Confirm").click()
    sees(reader, "New versions:")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def sees(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def tile(page, text):
    return page.locator(".tile", has_text=text)


def row(page, text):
    return page.get_by_role("row").filter(has_text=text)
