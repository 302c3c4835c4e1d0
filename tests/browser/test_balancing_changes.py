"""A change after the gate, from the request to its approval."""

from registration.models import User
from tests.markets.balancing import plants
from tests.markets.balancing.test_changes import ask_capacity, gas_mw
from tests.world import DAY


def test_the_dispatcher_approves_less_capacity(visit, market):
    cast = plants.register()
    plants.submit_all(cast)
    owner, dispatcher = (User.objects.get(pk=actor.user_id) for actor in (cast.gas, cast.dispatcher))
    page = visit(dispatcher, f"/balancing/changes/{ask_capacity(cast, 470).pk}/")
    page.get_by_role("button", name="Approve").click()
    page.get_by_text("50 + 20").first.wait_for()
    assert gas_mw(cast, 12, plants.UP) == [50, 20]
    visit(owner, f"/balancing/changes/?day={DAY}").get_by_text("Available: 470").wait_for()
    visit(owner, f"/balancing/schedules/?day={DAY}&unit=GAS1").get_by_text("Quarter 4").first.wait_for()
    visit(dispatcher, "/balancing/submissions/?day=2024-02-02").get_by_text("No offers were given.").first.wait_for()
    visit(dispatcher, "/balancing/fallback/").get_by_text("Not final").wait_for()
