from mms.core import clock
from tests import world
from tests.settlement.statements import leap_day


def test_a_visitor_goes_from_the_sign_in_page_to_a_days_prices(visit, transactional_db):
    with clock.frozen(world.at(leap_day.EVE, 9)):
        leap_day.trade()
        visit(None, "/sign-in/").get_by_role("link", name="See today's market").wait_for()
        front = visit(None, "/transparency/?day=2024-02-29")
        assert "980.00" in front.locator(".tiles").inner_text()
        page = visit(None, "/transparency/data/imbalance-prices/")
        page.get_by_label("First day").fill("2024-02-29")
        page.get_by_role("button", name="Show").click()
        page.get_by_role("cell", name="1,236.00").wait_for()
