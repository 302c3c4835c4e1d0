from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import clock, consultations, notices, objections
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Objection
from mms.sandbox.demo import cast, objecting
from registration.models import Region
from tests import pages, world
from tests.settlement.signing_in import signed_in

API = "/api/v1/objections/"


def browser(client, who):
    client.force_login(world.user(who))
    return client


def paper():
    return SimpleUploadedFile("log.txt", b"10:00 97.6 MWh")


@pytest.fixture
def objection(settled, client):
    line = settled.run.statements.get(participant=settled.town).lines.get(item="imbalance_deficit")
    hour = f"/settlement/lines/{line.pk}/2024-02-29/10/"
    pages.submit(browser(client, settled.town), hour, "File objection", grounds="12,360 TL too much.")
    return Objection.objects.get()


def test_the_disputed_line_stands_beside_its_inputs(objection, client):
    page = browser(client, Role.MARKET_OPERATOR).get(f"/objections/{objection.pk}/").text
    assert "Imbalance: deficit, 2024-02-29 10:00" in page
    assert "-117.600 MWh" in page
    operator = signed_in(world.user(Role.MARKET_OPERATOR))
    assert operator.get(f"{API}{objection.pk}/line/").json()["steps"][-1]["value"] == "-18,045.60 TL"
    assert operator.get(API).json()["results"][0]["disputed"]["hour"] == 10


def test_only_a_line_of_the_statement_can_be_disputed(settled):
    town, statement = signed_in(world.user(settled.town)), settled.run.statements.get(participant=settled.town)
    for status, disputed in (
        (201, {"item": "residual"}),
        (201, {"item": "imbalance_deficit"}),
        (201, {"item": "imbalance_deficit", "day": "2024-02-29"}),
        (400, {"item": "up_regulation"}),
        (400, {"item": "imbalance_deficit", "zone": "TR9"}),
        (400, {"item": "imbalance_deficit", "hour": 3}),
        (400, {"item": "imbalance_deficit", "day": "2024-03-01"}),
        (400, {"item": "imbalance_deficit", "day": "2024-02-29", "hour": 24}),
    ):
        body = {"kind": "statement", "subject_id": statement.pk, "grounds": "Wrong.", "disputed": disputed}
        assert town.post(API, body, format="json").status_code == status, disputed


def test_an_objection_is_overdue_after_its_deadline(objection, client):
    assert "data-countdown" in browser(client, Role.MARKET_OPERATOR).get("/objections/").text
    assert not objections.is_overdue(objection)
    clock.move_to(objection.decide_by + timedelta(seconds=1))
    assert 'badge bad">Overdue' in browser(client, Role.MARKET_OPERATOR).get("/objections/").text


def test_both_sides_attach_until_the_decision_and_nobody_else_reads(settled, objection):
    address = f"{API}{objection.pk}/attachments/"
    for who in (settled.town, Role.MARKET_OPERATOR):
        added = signed_in(world.user(who)).post(address, {"file": paper()}, format="multipart").json()
    one = f"{address}{added['id']}/"
    assert signed_in(world.user(settled.town)).get(one).content == b"10:00 97.6 MWh"
    assert {signed_in(world.user(who)).get(one).status_code for who in (settled.gas, Role.SYSTEM_OPERATOR)} == {404}
    read_only = replace(world.actor(settled.town), duties=frozenset())
    with pytest.raises(Forbidden):
        objections.attach(actor=read_only, objection_id=objection.pk, file=paper())
    objections.decide(actor=settled.operator, objection_id=objection.pk, uphold=False, decision="Read rightly.")
    with pytest.raises(Refusal, match="already been decided"):
        objections.attach(actor=settled.operator, objection_id=objection.pk, file=paper())


@pytest.mark.parametrize("role", consultations.CONSULTED)
def test_whoever_is_consulted_sees_no_money_and_answers_once(settled, objection, client, role):
    page, consulted = f"/objections/{objection.pk}/", world.actor(role)
    pages.submit(browser(client, Role.MARKET_OPERATOR), page, "Send the question", role=role, question="Is M2 right?")
    (asked,) = consultations.asked_of(actor=consulted)
    assert "awaits an answer" in notices.inbox(actor=consulted)[0].subject["en"]
    assert browser(client, role).get(page).status_code in (403, 404)
    seen = pages.submit(client, f"/consultations/{asked.id}/", "Send the answer", answer="It is right.").text
    seen += signed_in(world.user(role)).get("/api/v1/consultations/").text
    assert "Is M2 right?" in seen
    assert "12,360" not in seen
    assert "045.6" not in seen
    assert "It is right." in browser(client, Role.MARKET_OPERATOR).get(page).text
    assert "M2 right" not in browser(client, settled.town).get(page).text
    with pytest.raises(Refusal, match="already been answered"):
        consultations.answer(actor=consulted, consultation_id=asked.id, answer="No.")


def test_the_demos_question_reaches_only_its_region_and_lapses_with_the_decision(settled, monkeypatch):
    north, south = (Region.objects.create(code=code, name=code) for code in ("N", "S"))
    reader, people = world.actor(Role.METER_READER), {"sanayi": world.actor(settled.town)}
    monkeypatch.setattr(cast, "actors", lambda: {**people, cast.MARKET_OPERATOR: settled.operator})
    objecting.object_to_an_hour("N")
    (asked,) = consultations.asked_of(actor=replace(reader, region_id=north.pk))
    assert asked.hour == 10
    with pytest.raises(NotFound):
        consultations.answer(actor=replace(reader, region_id=south.pk), consultation_id=asked.id, answer="Yes.")
    objections.decide(actor=settled.operator, objection_id=asked.objection_id, uphold=False, decision="Right.")
    assert consultations.get(actor=reader, consultation_id=asked.id).state == "lapsed"
