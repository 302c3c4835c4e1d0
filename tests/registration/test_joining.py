from dataclasses import asdict, replace
from datetime import date

import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, connection, transaction
from django.urls import reverse
from redis import RedisError

from mms.core import clock, timetable, visitors
from mms.core.actors import TIMETABLE, Duty, Role
from mms.core.errors import Forbidden, Refusal
from mms.core.models import Document, Mail
from registration.api.applications import ApplicantDetails
from registration.models import Application
from registration.operations import agreements, applying, participants, reviewing
from registration.queries import applications, register, standing
from registration.rules import eic, joining
from registration.rules.joining import REQUIRED_PAPERS, AgreementKind, Paper
from registration.rules.kinds import Activity, Licence
from tests import world

DETAILS = applying.Details(
    "Örnek Yeni A.Ş.", Licence.WHOLESALE, "ÖRNEK/1", "1234567890", "Örnek Mahallesi", "Örnek Yetkili", "a@example.com"
)
TEN_WORKING_DAYS_ON = date(2024, 2, 14)  # From Wednesday, 31 January.


def pdf():
    return SimpleUploadedFile("paper.pdf", b"%PDF-1.4 example")


def apply(**changes):
    return applying.apply(details=replace(DETAILS, **changes), files={paper: pdf() for paper in REQUIRED_PAPERS})


@pytest.fixture
def operator(market):
    return world.actor(Role.MARKET_OPERATOR)


def publish(operator):
    for kind in AgreementKind:
        agreements.publish(actor=operator, kind=kind, text="An example agreement.", approval="Örnek")


def test_a_newcomer_gets_an_eic_and_trades_only_after_the_agreements_in_their_order(operator):
    application = applications.by_key(apply())
    assert application.due_on == TEN_WORKING_DAYS_ON
    company = reviewing.accept(actor=operator, application_id=application.pk, code="YENI").participant
    assert eic.is_valid(company.eic)
    assert company.eic.startswith("40X")
    assert all(company.pk in standing.barred(activity=each, at=clock.now()) for each in Activity)
    publish(operator)
    admin = world.actor(company)
    with pytest.raises(Refusal, match="agreement first"):
        agreements.accept(actor=admin, kind=AgreementKind.DAY_AHEAD, version=1)
    with pytest.raises(Forbidden):
        agreements.accept(actor=replace(admin, duties={Duty.TRADE}), kind=AgreementKind.MARKET, version=1)
    publish(operator)
    with pytest.raises(Refusal, match="not the current"):
        agreements.accept(actor=admin, kind=AgreementKind.MARKET, version=1)
    for kind in AgreementKind:
        record = agreements.accept(actor=admin, kind=kind, version=2)
    assert (record.agreement.version, record.accepted_by, record.accepted_at) == (2, "yeni", world.MORNING)
    standing.require_standing(participant_id=company.pk, activity=Activity.DAY_AHEAD, day=world.DAY, at=clock.now())


def test_a_generator_needs_a_unit_before_the_day_ahead_market(operator):
    publish(operator)
    company = world.participant("GAS", day_ahead=False)
    agreements.accept(actor=world.actor(company), kind=AgreementKind.MARKET, version=1)
    with pytest.raises(Refusal, match=r"DUY 32\(1\)"):
        agreements.accept(actor=world.actor(company), kind=AgreementKind.DAY_AHEAD, version=1)
    world.unit("U", company)
    agreements.accept(actor=world.actor(company), kind=AgreementKind.DAY_AHEAD, version=1)
    assert register.day_ahead_participant_ids(world.DAY) == {company.pk}


def test_an_incomplete_application_lapses_after_ten_working_days(operator):
    key = apply()
    this = {"actor": operator, "application_id": applications.by_key(key).pk}
    reviewing.ask(**this, missing="The gazette is illegible.")
    assert "by 2024-02-14" in Mail.objects.get(address=DETAILS.email).body
    clock.move_to(world.at(TEN_WORKING_DAYS_ON, 23, 59))
    assert reviewing.lapse(actor=TIMETABLE) == 0
    clock.move_to(world.at(date(2024, 2, 15), 0))
    with pytest.raises(Refusal, match=r"DUY 27\(4\)"):
        applying.complete(key=key, details=DETAILS, note="Too late.")
    assert str(timetable.events.find_event("registration.applications_lapse").run(None)).endswith(": 1.")
    informed = reviewing.record_authority_informed(**this, reference="2024/1")
    assert (informed.state, informed.authority_informed_at) == ("lapsed", clock.now())


def test_a_tax_number_is_checked_and_has_one_holder(operator):
    with pytest.raises(Refusal, match="not a tax number"):
        apply(tax_number="1234567891")
    key = apply()
    with pytest.raises(Refusal, match="has applied"):
        apply()
    reviewing.accept(actor=operator, application_id=applications.by_key(key).pk, code="YENI")
    with pytest.raises(Refusal, match="YENI is registered under"):
        participants.register_participant(
            actor=operator, code="B", name="B", licence="retail", tax_number="1234567890", valid_from=world.DAY
        )


@pytest.mark.parametrize(
    ("limit", "value"),
    [("MAX_APPLICATIONS_A_DAY", 0), ("MAX_DOCUMENTS", 2), ("MAX_APPLICATION_BYTES", 47), ("MAX_UNACCEPTED_BYTES", 47)],
)
def test_what_a_visitor_stores_is_limited_and_a_refusal_stores_nothing(market, monkeypatch, limit, value):
    monkeypatch.setattr(joining, limit, value)  # Three papers of 16 bytes.
    with pytest.raises(Refusal, match=r"No more|at most"):
        apply()
    assert (Application.objects.count(), Document.objects.count()) == (0, 0)


def test_an_applicant_uses_the_api_with_its_key_and_only_the_operator_downloads(operator, client):
    key = client.post("/api/v1/apply/", {**asdict(DETAILS), **{p.value: pdf() for p in REQUIRED_PAPERS}}).json()["key"]
    mine = f"/api/v1/apply/{key}/"
    record = client.post(f"{mine}documents/", {"paper": Paper.OTHER, "file": pdf()}).json()
    assert (record["state"], len(record["documents"]), record["eic"]) == ("in_review", 4, None)
    assert client.get("/api/v1/apply/wrong/").status_code == 404
    reviewing.ask(actor=operator, application_id=record["id"], missing="The address is short.")
    mended = {**asdict(DETAILS), "address": "Örnek Mahallesi 2", "note": "Mended."}
    assert client.put(mine, mended, "application/json").json()["address"] == "Örnek Mahallesi 2"
    assert client.delete(mine).json()["state"] == "withdrawn"
    download = f"/register/applications/{record['id']}/documents/{record['documents'][0]['id']}/"
    client.force_login(world.user(world.participant("A")))
    assert client.get(download).status_code == 403
    client.force_login(world.user(Role.MARKET_OPERATOR))
    assert client.get(download).content == b"%PDF-1.4 example"


def post_application(client, tax_number, licence="wholesale", **headers):
    form = asdict(DETAILS) | {"tax_number": tax_number, "licence": licence} | {p.value: pdf() for p in REQUIRED_PAPERS}
    return client.post(reverse("api:registration:apply"), form, **headers)


def test_one_visitor_cannot_use_up_the_days_applications(
    market, client, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(joining, "MAX_APPLICATIONS_A_VISITOR", 1)
    cache.clear()
    with django_capture_on_commit_callbacks(execute=True):
        assert post_application(client, "1", REMOTE_ADDR="192.0.2.1").status_code == 400
        assert post_application(client, DETAILS.tax_number, REMOTE_ADDR="192.0.2.1").status_code == 201
    Application.objects.update(state="withdrawn")
    assert "one network address" in post_application(client, DETAILS.tax_number, REMOTE_ADDR="192.0.2.1").text
    assert post_application(client, DETAILS.tax_number, REMOTE_ADDR="192.0.2.2").status_code == 201


@pytest.mark.parametrize(
    ("has_proxy", "forwarded", "network"),
    [
        (False, "192.0.2.1", "127.0.0.1"),
        (True, "192.0.2.9, 192.0.2.1", "192.0.2.1"),
        (True, "2001:db8::7", "2001:db8::/64"),
        (True, "::ffff:192.0.2.1", "192.0.2.1"),
        (True, "nonsense", "unknown"),
    ],
)
def test_only_the_proxy_names_a_visitors_address(rf, settings, has_proxy, forwarded, network):
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if has_proxy else None
    assert visitors.network_of(rf.get("/", headers={"X-Forwarded-For": forwarded})) == network


def test_the_transmission_licence_is_not_offered_to_applicants(market, client):
    assert set(Licence) - set(ApplicantDetails().fields["licence"].choices) == {
        Licence.TRANSMISSION,
        Licence.UNLICENSED,
    }
    page = client.get(reverse("registration:apply")).text
    assert ('value="wholesale"' in page, 'value="transmission"' in page) == (True, False)
    assert post_application(client, DETAILS.tax_number, "transmission").status_code == 400


def test_an_applications_paper_must_be_a_stored_document(market):
    applications.by_key(apply()).documents.create(paper=Paper.OTHER, document_id=10**9)
    with pytest.raises(IntegrityError), transaction.atomic():
        connection.check_constraints()
    transaction.set_rollback(True)


def test_an_application_is_taken_while_redis_is_down(operator, monkeypatch):
    def down(*args):
        raise RedisError

    monkeypatch.setattr(cache, "add", down)
    key = applying.apply(details=DETAILS, files={paper: pdf() for paper in REQUIRED_PAPERS}, visitor="192.0.2.1")
    assert applications.by_key(key).state == "in_review"
