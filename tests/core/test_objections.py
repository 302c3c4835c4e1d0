"""Filing and deciding, by operation, page and API, with a kind of objection made for the test."""

from dataclasses import replace

import pytest

from mms.core import notices, objections
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal, not_found, refusal
from mms.core.models import Objection
from mms.core.text import msg
from tests import world
from tests.pages import submit


@pytest.fixture(autouse=True)
def corrected(market, monkeypatch):
    """The subjects whose correction was started. Subjects 1 and 2 exist, and 2 cannot be corrected."""
    started = []

    def admit(actor, subject_id):
        if subject_id > 2:
            raise not_found(msg("No such bill."))
        return objections.Subject(msg("Bill {n}", n=subject_id), world.DAY, world.at(world.DAY, 17))

    def correct(actor, objection):
        if objection.subject_id == 2:
            raise refusal(msg("It is too late."))
        started.append(objection.subject_id)

    monkeypatch.setitem(objections.kinds(), "bill", objections.Kind("bill", msg("Bill"), admit, correct))
    return started


@pytest.fixture
def gas(market):
    return world.participant("GAS")


def file(company, subject_id=1, grounds="Hour 3 is wrong."):
    return objections.file(actor=world.actor(company), kind="bill", subject_id=subject_id, grounds=grounds)


def decide(objection, *, uphold=True, who=Role.MARKET_OPERATOR):
    return objections.decide(actor=world.actor(who), objection_id=objection.pk, uphold=uphold, decision="Checked.")


@pytest.mark.parametrize(("uphold", "verdict", "started"), [(True, "upheld", [1]), (False, "rejected", [])])
def test_only_an_upheld_objection_starts_a_correction_and_both_are_told(gas, corrected, uphold, verdict, started):
    assert decide(file(gas), uphold=uphold).status == verdict
    assert corrected == started
    assert verdict in notices.inbox(actor=world.actor(gas)).get().subject["en"]


def test_an_objection_is_decided_once(gas):
    objection = decide(file(gas))
    with pytest.raises(Refusal, match="already been decided"):
        decide(objection, uphold=False)


def test_an_objection_stays_open_if_its_correction_is_refused(gas):
    with pytest.raises(Refusal, match="too late"):
        decide(file(gas, 2))
    assert objections.undecided(kind="bill", day=world.DAY).count() == 1


def test_an_objection_needs_grounds_and_a_user_who_may_write(gas):
    with pytest.raises(Refusal, match="DUY 133"):
        file(gas, grounds=" ")
    with pytest.raises(Refusal, match="read-only"):
        objections.file(actor=replace(world.actor(gas), duties=frozenset()), kind="bill", subject_id=1, grounds="x")
    assert not Objection.objects.exists()


def test_nobody_but_its_decider_decides_an_objection(gas):
    objection = file(gas)
    for who, error in [(gas, Forbidden), (world.participant("WIND"), NotFound), (Role.SYSTEM_OPERATOR, NotFound)]:
        with pytest.raises(error):
            decide(objection, who=who)


def test_an_objection_is_filed_and_decided_on_the_pages(client, gas, corrected):
    client.force_login(world.user(gas))
    assert client.get("/objections/new/bill/3/").status_code == 404
    filed = submit(client, "/objections/new/bill/1/", "File the objection", grounds="<i>Hour 3</i>")
    assert "&lt;i&gt;Hour 3" in filed.text
    page = filed.redirect_chain[-1][0]

    client.force_login(world.user(world.participant("WIND")))
    assert client.get(page).status_code == 404
    assert "Bill 1" not in client.get("/objections/").text

    client.force_login(world.user(Role.MARKET_OPERATOR))
    assert "Objections to decide: 1" in client.get("/").text
    assert "Bill 1" in client.get("/objections/").text
    assert "Rejected" in submit(client, page, "Decide", uphold="False", decision="It is right.").text
    assert corrected == []


def test_an_objection_is_filed_and_decided_through_the_api(client, gas, corrected):
    client.force_login(world.user(gas))
    filed = client.post("/api/v1/objections/", {"kind": "bill", "subject_id": 1, "grounds": "x"}, "application/json")
    assert (filed.status_code, filed.json()["title"], filed.json()["participant"]) == (201, "Bill 1", "GAS")

    client.force_login(world.user(Role.MARKET_OPERATOR))
    address = f"/api/v1/objections/{filed.json()['id']}/"
    client.post(f"{address}decision/", {"uphold": True, "decision": "Agreed."}, "application/json")
    assert (client.get(address).json()["status"], corrected) == ("upheld", [1])
    assert client.get("/api/v1/objections/", {"status": "open"}).json()["count"] == 0
