from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from mms.sandbox.demo import cast, collateral
from settlement.collateral import operations, queries
from tests import world


def test_the_demo_s_one_call_shows_to_its_participant_and_to_the_operator(visit, market):
    world.require_collateral()
    companies = {each.code: world.participant(each.code, licence=each.licence) for each in cast.COMPANIES}
    operator = world.user(Role.MARKET_OPERATOR)
    collateral.lodge_examples(operator.actor)
    operations.calculate_day(actor=TIMETABLE, day=clock.today())
    collateral.call_one(operator.actor)
    called = companies[collateral.CALLED]
    assert set(queries.open_calls()) == {called.pk}
    assert "short by 50,000.00 TL" in visit(world.user(called), "/collateral/").inner_text("main")
    assert "SANAYI" in visit(operator, "/collateral/").inner_text("tbody tr")
    assert "38,000,000.00" in visit(operator, "/collateral/cover/KUZEY/").inner_text("main")
    assert "An example" in visit(operator, "/collateral/rates/").inner_text("main")
