from markets.planning import operations
from mms.core import clock
from mms.core.actors import TIMETABLE
from tests import world
from tests.markets.planning.test_planning_day import DAY, EVE, notify


def test_a_participant_reads_its_offers_and_its_plan(visit, market):
    clock.move_to(world.at(EVE, 9))
    gas = world.participant("GAS")
    world.unit("G1", gas, mw=200)
    notify((gas, world.participant("SHOP")))
    operations.make_plan(actor=TIMETABLE, day=DAY)
    for path, words in (("schedules", "Notified"), ("offers", "Level 3"), ("results", "12,000.00")):
        page = visit(world.user(gas), f"/planning/{path}/?day={DAY}")
        assert words in page.inner_text("main")
