from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import notices, tables
from mms.core.actors import Actor, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Market
from registration import imports
from registration.models import Meter, Region, Unit, UnitApplication, UnitMeter
from registration.operations import meters, unit_applications, units
from registration.queries import directory, register
from registration.queries import meters as finder
from registration.rules import eic
from registration.rules.kinds import Connection, UnitKind
from registration.rules.units import Category, Obligation, obligation
from tests import pages, world

API = "/api/v1/register"
FEBRUARY, MARCH, APRIL = date(2024, 2, 1), date(2024, 3, 1), date(2024, 4, 1)
REPORT = {"serial_number": "S1", "tested_on": "2024-01-30", "expires_on": "2034-01-30", "signed_by": "Örnek"}


@pytest.fixture
def operator(market):
    return world.actor(Role.MARKET_OPERATOR)


def pdf():
    return SimpleUploadedFile("paper.pdf", b"%PDF-1.4")


def as_(client, who):
    client.force_login(world.user(who))
    return client


def post(client, path, **body):
    return client.post(f"{API}/{path}/", body, content_type="application/json")


def change(operator, participant, day, **more):
    terms = {"code": "U", "capacity_kw": 5000, "is_balancing": False}
    units.change_unit(actor=operator, participant=participant, valid_from=day, **terms, **more)


def owners():
    rows = register.unit("U").registrations.order_by("valid_from")
    return list(rows.values_list("participant__code", "valid_to"))


def test_new_terms_keep_a_transfer_that_was_entered_for_later(operator):
    world.unit("U", world.participant("A")), world.participant("B")
    change(operator, "B", APRIL)
    change(operator, "A", MARCH)
    assert owners() == [("A", MARCH), ("A", APRIL), ("B", None)]


def test_a_transfer_is_not_silently_undone_by_the_old_owners_later_terms(operator):
    world.unit("U", world.participant("A")), world.participant("B")
    change(operator, "A", APRIL)
    with pytest.raises(Refusal, match="hand the unit back"):
        change(operator, "B", MARCH)
    change(operator, "B", MARCH, replace_later=True)
    assert owners() == [("A", MARCH), ("B", None)]


def test_new_losses_keep_later_ones(operator):
    device = world.meter("M", world.unit("U", world.participant("A")))
    for day, loss in ((APRIL, 4), (MARCH, 9), (MARCH, 3)):
        meters.place_meter(actor=operator, code="M", unit="U", valid_from=day, line_loss_e8=loss)
    rows = device.unit_meters.order_by("valid_from").values_list("line_loss_e8", "valid_to")
    assert list(rows) == [(0, MARCH), (3, APRIL), (4, None)]


def test_a_back_dated_change_needs_a_reason_and_warns_of_a_rerun(operator, monkeypatch):
    monkeypatch.setattr("mms.core.clock.today", lambda: APRIL)
    assert Market.objects.get().first_day == FEBRUARY
    world.meter("M", world.unit("U", world.participant("A")))
    with pytest.raises(Refusal, match="Give the reason"):
        change(operator, "A", MARCH)
    with pytest.raises(Refusal, match="Give the reason"):
        meters.remove_meter(actor=operator, code="M", unit="U", valid_to=MARCH)
    change(operator, "A", MARCH, reason="A typing error")
    assert "from March 2024 on may need a rerun" in notices.inbox(actor=operator).get().subject["en"]


def test_a_member_applies_with_its_leader_and_the_operator_completes_it(operator, client):
    leader = world.participant("L")
    member, stranger = world.participant("A", leader=leader), world.participant("X")
    unit = {"code": "U", "kind": "storage", "connection": "distribution", "capacity_kw": "0.001"}
    page = "/register/unit-applications/"
    refused = pages.submit(as_(client, member), page, "Apply", **unit, diagram=pdf())
    assert 'connection_agreement_error">This field is required.' in refused.text
    plant = {**unit, "kind": "generation", "fuel": "gas", "diagram": pdf(), "connection_agreement": pdf()}
    assert "This document is needed" in pages.submit(client, page, "Apply", **plant).text
    pages.submit(client, page, "Apply", **unit, diagram=pdf(), connection_agreement=pdf())
    row = UnitApplication.objects.get()
    path, completion = f"unit-applications/{row.pk}", {"valid_from": "2024-02-01", "added": ["M"]}
    with pytest.raises(Forbidden):
        unit_applications.countersign(actor=world.actor(member), application_id=row.pk)
    assert as_(client, stranger).get(f"/register/{path}/documents/diagram/").status_code == 404
    assert "Waits for" in post(as_(client, Role.MARKET_OPERATOR), f"{path}/complete", **completion).text
    pages.submit(as_(client, leader), f"/register/{path}/", "Countersign")
    assert "valid test" in post(as_(client, Role.MARKET_OPERATOR), f"{path}/complete", **completion).text
    assert client.get(f"{API}/{path}/documents/diagram/").content == b"%PDF-1.4"
    tested = {"code": "M", "line_loss_e8": "0.002", **REPORT}
    reader = as_(client, Role.METER_READER)
    assert "does not conform" in pages.submit(reader, "/register/new-meter/", "Register", **tested).text
    pages.submit(reader, "/register/new-meter/", "Register", **tested, conforms="on")
    pages.submit(as_(client, Role.MARKET_OPERATOR), f"/register/{path}/", "Register the unit", added="M")
    assert UnitMeter.objects.get(unit__code="U").line_loss_e8 == 200_000
    assert eic.is_valid(register.unit("U").eic)
    assert client.get(f"{API}/unit-applications/").json()["results"][0]["state"] == "approved"


def test_a_unit_balances_once_the_system_operator_approves_and_a_coming_transfer_stays(operator, client):
    owner, _ = world.participant("A"), world.participant("B")
    world.unit("U", owner, fuel="wind", mw=50, balancing=False)
    change(operator, "B", APRIL)
    minutes = {"start_minutes": 5, "min_up_minutes": 60, "min_down_minutes": 30}
    ramps = {"ramp_up_mw_per_minute": "2", "ramp_down_mw_per_minute": "3"}
    body = {"unit": "U", "valid_from": "2024-03-01", **minutes, **ramps}
    send = as_(client, owner).post
    assert send(f"{API}/balancing-applications/", {**body, "min_stable_mw": "51", "document": pdf()}).status_code == 400
    applied = send(f"{API}/balancing-applications/", {**body, "min_stable_mw": "10", "document": pdf()}).json()
    assert applied["due_on"] == "2024-02-14"  # Ten working days after Wednesday 31 January.
    path = f"balancing-applications/{applied['id']}"
    assert post(as_(client, Role.MARKET_OPERATOR), f"{path}/approve").status_code == 403
    pages.submit(as_(client, Role.SYSTEM_OPERATOR), f"/register/{path}/", "Approve")
    assert [register.unit_registrations(day).get().is_balancing for day in (FEBRUARY, MARCH, APRIL)] == [
        False,
        True,
        False,
    ]
    parameters = f"{API}/units/U/technical-parameters/?day="
    assert client.get(f"{parameters}2024-02-29").json() == []
    assert client.get(f"{parameters}2024-03-01").json()[0]["min_stable_mw"] == "10.000"


@pytest.mark.parametrize(
    ("unit", "duty"),
    [
        (("generation", "gas", ""), Obligation.OBLIGED),
        (("generation", "hydro", ""), Obligation.OBLIGED),
        (("generation", "river", ""), Obligation.EXEMPT),
        (("generation", "gas", "cogeneration"), Obligation.EXEMPT),
        (("consumption", "", "eligible_consumer"), Obligation.ON_REQUEST),
        (("interconnection", "", ""), Obligation.EXCLUDED),
    ],
)
def test_who_must_be_a_balancing_unit(unit, duty):
    assert obligation(*unit) is duty


def test_synchronous_and_shared_lines_stand_in_the_transmission_companys_account(operator, client):
    world.participant("T", licence="transmission"), world.participant("A"), world.participant("B")
    line = {"kind": UnitKind.INTERCONNECTION, "connection": Connection.TRANSMISSION, "capacity_kw": 1}
    line |= {"actor": operator, "code": "U", "valid_from": FEBRUARY}
    with pytest.raises(Refusal, match=r"DUY 21\(5\)"):
        units.register_unit(**line, participant="A", category=Category.SYNCHRONOUS)
    units.register_unit(**line, participant="T")
    as_(client, Role.MARKET_OPERATOR)
    assert "add up to 1" in pages.submit(client, "/register/units/U/", "Save the shares", shares="A 0.25\nB 0.5").text
    pages.submit(client, "/register/units/U/", "Save the shares", shares="A 0.25\nB 0.75")
    shares = as_(client, register.participant("A")).get(f"{API}/units/U/shares/").json()
    assert [(row["participant"], row["share"]) for row in shares] == [("A", "0.25000000")]


def test_a_reader_sees_and_keeps_only_its_own_region(operator):
    plant = world.unit("U", world.participant("A"))
    north, south = (Region.objects.create(code=code, name=code) for code in "NS")
    world.meter("MN", plant, region=north), world.meter("MS", plant, region=south), world.meter("MT", plant)
    reader = Actor(Role.METER_READER, "north", region_id=north.pk)
    assert [meter.code for meter in finder.find(actor=reader, search="m")] == ["MN"]
    assert [meter.code for meter in finder.find(actor=world.actor(Role.METER_READER))] == ["MT"]
    with pytest.raises(NotFound):
        meters.remove_meter(actor=reader, code="MS", unit="U", valid_to=MARCH)
    with pytest.raises(Refusal, match="No meter has the code MS"):
        meters.place_meter(actor=reader, code="MS", unit="U", valid_from=MARCH)


@pytest.mark.parametrize("few", [0, 2000])
def test_meters_are_found_by_the_start_of_a_code_name_or_number(operator, monkeypatch, few):
    monkeypatch.setattr(finder, "_FEW_MATCHES", few)
    mine, theirs = world.participant("A"), world.participant("B")
    for code, owner in (("M1", mine), ("M2", theirs)):
        world.meter(code, world.unit(f"U{code}", owner))
    Meter.objects.update(consumer_name="Işık Örnek", consumer_number="10000000146")
    for search in ("M", "ışık ö", "ISIK", "1000"):
        assert [meter.code for meter in finder.find(actor=operator, search=search)] == ["M1", "M2"]
        assert [meter.code for meter in finder.find(actor=world.actor(mine), search=search)] == ["M1"]
    assert finder.find(actor=operator, search="%") == []
    assert [meter.code for meter in finder.find(actor=operator, after="M1")] == ["M2"]


def test_a_participants_meters_as_of_a_day_follow_the_units_owner(operator):
    world.meter("M", world.unit("U", world.participant("A")))
    buyer = world.actor(world.participant("B"))
    change(operator, "B", MARCH)
    assert [len(finder.find(actor=buyer, day=day)) for day in (FEBRUARY, MARCH)] == [0, 1]
    assert not directory.unit_meters(actor=buyer, day=FEBRUARY).exists()


def test_a_thousand_rows_take_a_few_queries(operator, django_assert_max_num_queries):
    world.participant("A")
    head = "unit,participant,kind,connection,balancing,capacity_mw\n"
    text = head + "".join(f"U{n},A,consumption,distribution,no,1\n" for n in range(1000))
    with django_assert_max_num_queries(20):
        imports.import_units(actor=operator, table=tables.read(text.encode(), "u.csv", imports.UNITS), valid_from=MARCH)
    head = "meter,unit,sign,transformer_loss,line_loss,grid\n"
    table = tables.read(
        (head + "".join(f"M{n},U{n},1,0,0,yes\n" for n in range(1000))).encode(), "m.csv", imports.METERS
    )
    for day in (MARCH, APRIL):
        with django_assert_max_num_queries(25):
            imports.import_meters(actor=operator, table=table, valid_from=day)
    assert (Unit.objects.count(), UnitMeter.objects.filter(valid_to=APRIL).count()) == (1000, 1000)


def test_a_bad_row_of_meters_is_named_by_row_and_column(operator):
    world.unit("U", world.participant("A"))
    head = "meter,unit,sign,transformer_loss,line_loss,grid,consumer_name,consumer_number\n"
    text = head + "M,U,1,0,0,no,Örnek,10000000146\nN,U,1,0,0,no,Örnek,10000000147\n"
    with pytest.raises(Refusal, match="row 3, column consumer_number"):
        imports.import_meters(
            actor=operator, table=tables.read(text.encode(), "m.csv", imports.METERS), valid_from=MARCH
        )
    assert not Meter.objects.exists()
