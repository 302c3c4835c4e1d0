"""The demo's examples of reactive power, black start and leasing, as the system operator sees them."""

from markets.ancillary.queries import leasing
from mms.core import calendar, clock
from mms.core.actors import Role
from mms.sandbox.demo import cast
from mms.sandbox.demo.ancillary import grid
from mms.sandbox.demo.turns import Turn
from tests import world
from tests.markets.ancillary.test_grid_services import publish


def test_the_examples_show_on_their_pages(visit, market):
    turn, operator = Turn(is_busy=True), world.user(Role.SYSTEM_OPERATOR)
    turn.actors = {cast.SYSTEM_OPERATOR: operator.actor}
    for code, fuel in (("VADI", "hydro"), ("BARAJ", "hydro"), ("PUANT", "gas"), ("CEVRIM", "gas")):
        company = world.participant(code)
        world.unit(f"{code}1", company, fuel=fuel)
        turn.actors[code.lower()] = world.actor(company)
    grid._lease(turn, operator.actor, world.DAY)
    grid.agree(turn, world.DAY)
    for hour in (4, 5, 6):
        publish(hour, 240_000)
    for days in range(3):
        clock.move_to(calendar.at(world.DAY + days * calendar.DAY, grid.AT))
        grid.example(turn)
    assert (turn.accepted, turn.refusals) == (4, [])  # An instruction, its record, a black start and the leased hours.
    tender = leasing.tenders(actor=operator.actor).get()
    for address, text in (
        ("reactive", "5,932.80"),  # 2,400 × 1.03 × 2.4
        ("reactive/monitoring", "VADI1"),
        ("black-start", "18,690.00"),  # 420 × 44.50
        ("leasing", "PUANT1"),
        (f"leasing/tenders/{tender.pk}", "CEVRIM1"),
    ):
        assert text in visit(operator, f"/ancillary/{address}/?month=2024-02").inner_text("main")
