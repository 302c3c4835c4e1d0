from playwright.sync_api import expect

from mms.core import clock
from mms.core.actors import Role
from tests import world
from tests.settlement.statements import leap_day


def test_a_reading_is_mended_and_followed_into_the_formula(visit, transactional_db, tmp_path):
    with clock.frozen(world.MORNING):
        companies = leap_day.trade()
        leap_day.read_meters()
        file = tmp_path / "readings.csv"
        file.write_text("meter,date,hour,supply_kwh,withdrawal_kwh\nM2,2024-02-29,0,0,87000\n")
        reader = visit(world.user(Role.METER_READER), "/metering/upload/")
        reader.set_input_files("input[type=file]", file)
        reader.get_by_role("button", name="Preview").click()
        reader.get_by_role("button", name="Confirm").click()
        expect(reader.get_by_text("New versions: 1")).to_be_visible()

        leap_day.settle_finally(read=False)
        trader = visit(world.user(companies.town), "/settlement/statement/")
        for link in ("Imbalance: surplus", "2024-02-29", "00:00"):
            trader.get_by_role("link", name=link, exact=True).click()
        expect(trader.get_by_text("1.000 MWh × 950.60 TL/MWh")).to_be_visible()

        chart = visit(world.user(companies.town), "/settlement/imbalance/")
        expect(chart.get_by_role("link", name="-18,045.60")).to_be_visible()


def test_a_disputed_hour_reaches_the_operator_with_its_inputs(visit, transactional_db):
    with clock.frozen(world.MORNING):
        town = world.user(leap_day.trade().town)
        leap_day.settle_finally()
        expect(visit(town, "/settlement/group/").get_by_text("Gain from the group")).to_be_visible()
        trader = visit(town, "/settlement/imbalance/")
        trader.get_by_role("link", name="-18,045.60").click()
        hour = visit(town, "/" + trader.url.split("/", 3)[3])
        expect(hour.get_by_role("cell", name="Intraday trade")).to_be_visible()
        trader.get_by_text("Object to this amount").click()
        trader.get_by_label("Grounds").fill("Our own meter shows 97.6 MWh.")
        trader.get_by_role("button", name="File objection").click()
        expect(trader.get_by_text("Disputed line")).to_be_visible()

        operator = visit(world.user(Role.MARKET_OPERATOR), "/objections/")
        expect(operator.get_by_role("link", name="Statement for February 2024")).to_be_visible()
