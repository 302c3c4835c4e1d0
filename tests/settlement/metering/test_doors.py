from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import clock
from mms.core.actors import Role
from registration.models import Region, User
from settlement.metering.models import MeterMonth
from tests import pages, world
from tests.settlement.signing_in import signed_in

API = "/api/v1/metering"
READING = {"meter": "M1", "date": "2024-02-01", "hour": 3, "supply_kwh": "1234.500", "withdrawal_kwh": "0.000"}


@pytest.fixture
def meter(market):
    clock.move_to(world.at(date(2024, 3, 1), 9))
    return world.meter("M1", world.unit("U1", world.participant("GAS")))


@pytest.fixture
def reader(meter):
    return signed_in(world.user(Role.METER_READER))


def test_a_day_is_typed_in_the_grid(meter, client):
    client.force_login(world.user(Role.METER_READER))
    page = f"/metering/meters/{meter.pk}/?day=2024-02-01"
    refused = pages.submit(client, page, "Save readings", **{"3-supply_wh": "-5", "3-withdrawal_wh": "0"})
    assert "cannot be negative" in refused.text
    saved = pages.submit(client, page, "Save readings", **{"3-supply_wh": "12.5", "3-withdrawal_wh": "0"})
    assert "New versions: 1" in saved.text
    assert MeterMonth.objects.get().total_supply_wh == 12_500
    assert "Has gaps" in client.get("/metering/meters/").text
    assert "Meters with readings missing for February 2024: 1" in client.get("/").text


def test_readings_go_in_and_come_out_through_the_api(reader):
    posted = reader.post(f"{API}/readings/", {"readings": [READING]}, format="json")
    assert (posted.status_code, posted.json()) == (
        201,
        {"readings": 1, "versions": 1, "late_versions": 0, "above_capacity": 0},
    )
    assert reader.get(f"{API}/readings/?meter=M1&month=2024-02").json() == [READING]
    assert reader.get(f"{API}/readings/?meter=M1&month=2024-02&version=2").status_code == 404
    assert reader.get(f"{API}/readings/versions/?meter=M1&month=2024-02").json()["results"][0]["timing"] == "on_time"
    assert reader.get(f"{API}/months/2024-02/meters/").json()["results"][0]["missing_hours"] == 695


def test_the_api_names_the_faulty_reading(reader):
    refused = reader.post(f"{API}/readings/", {"readings": [READING, READING]}, format="json")
    assert refused.status_code == 400
    assert refused.json()["problems"][0]["place"] == {"row": 2, "field": "hour"}
    assert not MeterMonth.objects.exists()


def test_a_file_is_uploaded_through_the_api(reader):
    file = SimpleUploadedFile("readings.csv", b"meter,date,hour,supply_kwh,withdrawal_kwh\nM1,2024-02-01,0,7,0\n")
    assert reader.post(f"{API}/readings/file/", {"file": file}, format="multipart").status_code in (200, 201)
    assert MeterMonth.objects.get().total_supply_wh == 7_000


def test_readings_are_shut_to_participants_the_system_operator_and_other_regions(meter):
    addresses = [f"/metering/meters/{meter.pk}/", f"{API}/readings/?meter=M1&month=2024-02"]
    region = Region.objects.create(code="EGE", name="Ege")
    for user, status in (
        (world.user(Role.MARKET_OPERATOR), 200),
        (world.user(world.participant("SHOP")), 403),
        (world.user(Role.SYSTEM_OPERATOR), 403),
        (User.objects.create(username="ege", role=Role.METER_READER, region=region), 404),
    ):
        assert [signed_in(user).get(address).status_code for address in addresses] == [status, status]
