"""The balancing power market through the REST API."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from markets.balancing import operations
from markets.balancing.models.instructions import Instruction
from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from registration.models import User
from tests import world
from tests.markets.balancing.plants import UP, issue
from tests.world import DAY, at

ROOT = "/api/v1/balancing/"
SCHEDULE = {"fdgs_mwh": ["400.5"] * 24, "available_mw": ["600"] * 24}
ORDER = {"unit": "GAS1", "direction": "up", "mw": 70, "reason": "transmission_failure"}


def caller(actor):
    client = APIClient()
    client.default_format = "json"
    client.force_authenticate(User.objects.get(pk=actor.user_id))
    return client


def test_a_participant_submits_and_reads_back(cast):
    gas, hours = caller(cast.gas), [{"hour": 14, "up": [{"mw": 20, "price": "2100.50"}], "down": []}]
    assert gas.get(f"{ROOT}gate/?day={DAY}").json()["closes_at"] == "2024-01-31T16:00:00+03:00"
    assert gas.put(f"{ROOT}schedules/{DAY}/GAS1/", SCHEDULE).json()["fdgs_mwh"][0] == "400.500000"
    assert gas.put(f"{ROOT}offers/{DAY}/GAS1/", {"hours": hours}).json()["version"] == 1
    assert gas.put(f"{ROOT}offers/{DAY}/GAS1/", {"hours": []}).json()["hours"] == []
    assert gas.get(f"{ROOT}offers/{DAY}/GAS1/?version=1").json()["hours"] == hours
    units = gas.get(f"{ROOT}units/?day={DAY}").json()["results"]
    assert [(row["unit"], row["is_complete"]) for row in units] == [("GAS1", True), ("WIND1", False)]


def test_a_refusal_gives_its_rule_and_place(cast):
    gas = caller(cast.gas)
    gas.put(f"{ROOT}schedules/{DAY}/GAS1/", SCHEDULE)
    answer = gas.put(f"{ROOT}offers/{DAY}/GAS1/", {"hours": [{"hour": 14, "up": [{"mw": 20, "price": "1999.99"}]}]})
    [problem] = answer.json()["problems"]
    assert (answer.status_code, problem["rule"]) == (400, "DUY 70(4)(b)")
    assert problem["place"] == {"unit": "GAS1", "hour": 14, "direction": "up", "level": 1, "field": "price"}


@pytest.mark.parametrize(
    ("address", "body"),
    [
        ("schedules/2024-02-01/GAS1/", {**SCHEDULE, "fdgs_mwh": ["0.0001"] * 24}),
        ("schedules/2024-02-01/GAS1/", {**SCHEDULE, "available_mw": ["9" * 12] * 24}),
        ("schedules/2024-02-01/GAS1/", {**SCHEDULE, "available_mw": []}),
        ("schedules/2024-02-01/GAS%001/", SCHEDULE),
        ("schedules/2099-12-31/GAS1/", SCHEDULE),
        ("offers/2024-02-01/GAS1/", {"hours": [{"hour": 1}, {"hour": 1}]}),
        ("offers/2024-02-01/GAS1/", {"hours": [{"hour": -1, "up": [{"mw": 10, "price": "2000"}]}]}),
        ("offers/2024-02-01/GAS1/", {"hours": [{"hour": 1, "up": [{"mw": 2**31 - 1, "price": "9" * 12}]}]}),
        ("offers/2024-02-01/GAS1/", {"hours": [None]}),
    ],
)
def test_nonsense_is_refused(cast, address, body):
    gas = caller(cast.gas)
    gas.put(f"{ROOT}schedules/{DAY}/GAS1/", SCHEDULE)
    assert gas.put(ROOT + address, body).status_code in (400, 404)


def test_a_dispatcher_issues_and_ends_and_the_price_follows(running):
    desk = caller(running.dispatcher)
    issued = desk.post(f"{ROOT}instructions/", ORDER).json()
    assert (issued["tag"], issued["state"], issued["end"]) == (1, "in_force", "2024-02-02T00:00:00+03:00")
    view = desk.get(f"{ROOT}merit-order/?day={DAY}&hour=10").json()
    assert (view["indicative"]["smp"], view["up"][2]["free_mw"]) == ("2150.00", 30)
    clock.move_to(at(DAY, 10, 20))
    assert desk.post(f"{ROOT}instructions/{issued['id']}/end/", {}).json()["state"] == "ended"
    clock.move_to(at(DAY, 12))
    operations.publish_price(actor=TIMETABLE, day=DAY, hour=10)
    [hour] = caller(world.actor(Role.METER_READER)).get(f"{ROOT}prices/?day={DAY}").json()
    assert (hour["direction"], hour["net_mwh"], hour["smp"]) == ("deficit", "23.333000", "2100.00")
    taken = caller(running.gas).get(f"{ROOT}acceptances/?day={DAY}").json()["results"]
    assert [(row["level"], row["mw"], row["minutes"]) for row in taken] == [(1, 50, 20), (2, 20, 20)]


def test_a_file_of_instructions_is_stored_whole_or_not_at_all(running):
    def upload(*mws):
        lines = ["unit,direction,start,mw,reason", *(f"GAS1,up,2024-02-01 11:00,{mw},voltage_stability" for mw in mws)]
        file = SimpleUploadedFile("instructions.csv", "\n".join(lines).encode())
        return caller(running.dispatcher).post(f"{ROOT}instructions/file/", {"file": file}, format="multipart")

    assert upload(60, 41).json()["problems"][0]["place"]["row"] == 3
    assert not Instruction.objects.exists()
    assert upload(60, 40).json()["rows"] == Instruction.objects.count() == 2


def test_no_endpoint_shows_or_changes_another_participants_unit(running):
    number, dam = issue(running, "GAS1", UP, 10).pk, caller(running.dam)
    for address in ("units", "schedules", "offers", "instructions", "acceptances"):
        answer = dam.get(f"{ROOT}{address}/?day={DAY}")
        assert (answer.status_code, b"GAS" in answer.content) == (200, False)
    for address in (f"schedules/{DAY}/GAS1/", f"offers/{DAY}/GAS1/", f"instructions/{number}/"):
        assert dam.get(ROOT + address).status_code == 404
    assert dam.get(f"{ROOT}merit-order/?day={DAY}&hour=10").status_code == 403
    assert dam.post(f"{ROOT}instructions/", ORDER).status_code == 403
    assert dam.post(f"{ROOT}instructions/{number}/end/", {}).status_code == 403


def test_a_list_of_offers_takes_no_query_for_each(running, django_assert_num_queries):
    desk, address = caller(running.dispatcher), f"{ROOT}offers/?day={DAY}"
    desk.get(address)
    with CaptureQueriesContext(connection) as for_one:
        desk.get(f"{address}&limit=1")
    with django_assert_num_queries(len(for_one)):
        assert len(desk.get(address).json()["results"]) == 2
