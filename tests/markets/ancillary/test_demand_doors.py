"""The demand side through its pages, its API and the demo."""

from datetime import timedelta

from django.test import Client

from markets.ancillary.models.demand import LoadCut
from mms.core import calendar, clock
from mms.core.actors import Role
from mms.sandbox.demo.ancillary import demand as demo
from mms.sandbox.demo.turns import Turn
from mms.sandbox.models import Simulation
from registration.models import User
from tests import pages, world
from tests.markets.ancillary import facilities as f
from tests.settlement.signing_in import signed_in
from tests.world import DAY, at

PAGE, API = "/ancillary/demand/", "/api/v1/ancillary/demand/"


def test_an_instruction_and_a_change_go_through_the_pages(market):
    signed = f.contract("A", f.RESERVE, 100)
    desk, own = Client(), Client()
    desk.force_login(world.user(Role.SYSTEM_OPERATOR))
    own.force_login(world.user(signed.participant))
    span = {"agreement_id": signed.pk, "starts_at": "2024-02-01T10:00", "ends_at": "2024-02-01T11:00"}
    asked = pages.submit(own, f"{PAGE}volumes/", "Ask", reserve_kw="10", reason="Overhaul", **span)
    assert "will decide" in asked.text
    pages.submit(desk, f"{PAGE}volumes/", "Accept")
    assert "at most the reserve of 10 MW" in pages.submit(desk, PAGE, "Instruct", called_kw="11", **span).text
    pages.submit(desk, PAGE, "Instruct", called_kw="10", **span)
    clock.move_to(at(DAY, 11))
    assert "delivery is to be recorded: 1" in desk.get("/").text
    page = f"{PAGE}cuts/{LoadCut.objects.get().pk}/"
    pages.submit(desk, page, "Record", baseline_kw="40", load_kw="32")
    assert "6,000.00" in own.get(f"{PAGE}amounts/").text  # 2 MW short × 3,000 TL
    other = signed_in(world.user(world.participant("B")))
    assert (own.get(page).status_code, other.get(page).status_code) == (200, 404)
    assert "6,000.00" not in other.get(f"{PAGE}amounts/").text


def test_a_trip_and_an_instruction_go_through_the_api(market):
    signed, reserve = f.contract("A", f.INSTANT, 6_000), f.contract("B", f.RESERVE, 100)
    desk, own = signed_in(world.user(Role.SYSTEM_OPERATOR)), signed_in(world.user(signed.participant))

    def post(client, path, **body):
        return client.post(API + path, body, format="json").json()

    span = {"starts_at": "2024-02-01T10:00", "ends_at": "2024-02-01T11:00"}
    given = post(desk, "instructions/", agreement=reserve.pk, called_mw="5", **span)
    assert post(desk, f"cuts/{given['id']}/cancel/")["outcome"] == "cancelled"
    change = post(
        own, "volume-changes/request/", agreement=signed.pk, reserve_mw="12", reason="One kiln is off", **span
    )
    assert post(desk, f"volume-changes/{change['id']}/decision/", accept=True)["decision"] == "accepted"
    clock.move_to(at(DAY, 11))
    (cut,) = post(desk, "trips/", at="2024-02-01T10:05:20", frequency_hz="49.75")
    done = post(desk, f"cuts/{cut['id']}/delivery/", baseline_mw="40", load_mw="25", minutes=10)
    assert (done["delivered_mw"], done["outcome"]) == ("12.000", "delivered")
    assert [row["id"] for row in own.get(f"{API}cuts/?month=2024-02").json()["results"]] == [cut["id"]]
    (amount,) = own.get(f"{API}charges/?month=2024-02").json()["results"]
    assert (amount["amount"], amount["inputs"][-1]) == ("12000.00", {"name": "Minutes (TKHS)", "value": "10"})


def test_the_demo_has_an_example_of_each(market):
    for company, unit in (("ISIK", "CELIK"), ("SANAYI", "CIMENTO")):
        owner = world.participant(company, licence="retail")
        world.unit(unit, owner, kind="consumption", balancing=False)
        world.user(owner)
    User.objects.create(username="system-operator", role=Role.SYSTEM_OPERATOR)
    Simulation.objects.create(id=1, busy_from=DAY)
    demo.opening(DAY)
    for days in range(3):
        clock.move_to(calendar.at(DAY + timedelta(days), demo.AT))
        demo.example(Turn(is_busy=True))
    assert (f.amounts("interruption"), f.amounts("reserve_shortfall")) == ([2_700_000], [-250_000, -500_000])
