from markets.ancillary.queries import demand
from mms.core.actors import Role
from tests import world
from tests.markets.ancillary import facilities as f
from tests.world import DAY, at


def test_the_system_operator_records_a_trips_delivery_and_the_provider_sees_its_amount(visit, market):
    reserve = f.contract("CELIK", f.RESERVE, 100)
    f.contract("CIMENTO", f.INSTANT, 6_000, owner=reserve.participant)
    f.ask(reserve, at(DAY, 20), hours=3, mw=5)
    f.deliver(f.instruct(reserve, at(DAY, 9)), 8_000, 60)
    (cut,) = f.trip(at(DAY, 12))
    desk = world.user(Role.SYSTEM_OPERATOR)
    page = visit(desk, f"/ancillary/demand/cuts/{cut.pk}/")
    page.fill("[name=baseline_kw]", "40")
    page.fill("[name=load_kw]", "20")
    page.get_by_role("button", name="Record", exact=True).click()
    page.get_by_text("The delivery is recorded.").wait_for()
    assert demand.cut(actor=desk.actor, cut_id=cut.pk).delivered_kw == 20_000
    assert "Short" in visit(desk, "/ancillary/demand/").inner_text("tbody")
    provider = world.user(reserve.participant)
    assert "Kiln overhaul" in visit(provider, "/ancillary/demand/volumes/").inner_text("main")
    assert "30,000.00" in visit(provider, "/ancillary/demand/amounts/").inner_text("main")
