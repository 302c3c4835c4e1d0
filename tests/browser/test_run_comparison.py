from playwright.sync_api import expect

from mms.core import clock
from mms.core.actors import Role
from settlement.statements import operations
from tests import world
from tests.settlement.statements import leap_day


def test_a_correction_is_followed_from_the_participants_to_the_hour(visit, transactional_db):
    with clock.frozen(world.MORNING):
        companies = leap_day.trade()
        leap_day.settle_finally()
        clock.move_to(leap_day.march(20))
        leap_day.correct_hour_0()
        operations.request_rerun(actor=companies.operator, month=leap_day.MONTH, reason="Hour 0 was misread.")
        address = f"/settlement/runs/{leap_day.work_off_reruns().pk}/comparison/"
        expect(visit(world.user(companies.town), address).get_by_text("TOWN · CITY")).to_be_visible()
        page = visit(world.user(Role.MARKET_OPERATOR), address)
        for link in ("GAS", "Imbalance: deficit"):
            page.get_by_role("link", name=link, exact=True).click()
        expect(page.get_by_role("cell", name="1,009.40", exact=True)).to_be_visible()
