from datetime import date

import pytest

from mms.core import clock, notices
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal
from registration.operations import violations as operations
from registration.queries import violations
from tests import pages, world
from tests.world import DAY, EVE, at


@pytest.fixture
def gas(market):
    return world.participant("GAS")


def warn(role=Role.SYSTEM_OPERATOR, **more):
    terms = {"participant": "GAS", "rule": "DUY 69(6)", "violation": "Off schedule.", "occurred_on": EVE, **more}
    return operations.warn(actor=world.actor(role), **terms)


def report(warning, role=Role.SYSTEM_OPERATOR):
    return operations.report_to_authority(actor=world.actor(role), warning_id=warning.pk, findings="It goes on.")


def test_the_report_falls_due_after_the_15th_day_following_the_warning(gas, client):
    warning = warn()
    assert notices.inbox(actor=world.actor(gas)).get().link == f"/register/warnings/{warning.pk}/"
    clock.move_to(at(date(2024, 2, 15), 23, 59))
    with pytest.raises(Refusal, match="has until"):
        report(warning)
    clock.move_to(at(date(2024, 2, 16), 0))
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    assert "Violations to report to the Authority: 1" in client.get("/").text
    pages.submit(client, f"/register/warnings/{warning.pk}/", "Report to the Authority", findings="Sürüyor.")
    assert "Violations to report" not in client.get("/").text
    assert client.get(f"/register/warnings/{warning.pk}/report/").content.startswith(b"%PDF")
    with pytest.raises(Refusal, match="already been reported"):
        report(warning)


def test_a_remedied_violation_is_not_reported(gas):
    warning = warn()
    operations.record_remedy(actor=world.actor(Role.SYSTEM_OPERATOR), warning_id=warning.pk, remedy="Mended.")
    clock.move_to(at(date(2024, 3, 1), 9))
    with pytest.raises(Refusal, match="is not reported"):
        report(warning)


def test_only_a_deviation_after_the_warning_is_a_repetition_and_its_report_has_both(gas):
    first = warn()
    operations.answer_warning(actor=world.actor(gas), warning_id=first.pk, answer="A pump failed.")
    clock.move_to(at(DAY, 9))
    assert [warn().state, warn(rule="DUY 81", occurred_on=DAY).state] == ["open", "open"]
    second = report(warn(rule="DUY 73(4)", violation="Instruction ignored.", occurred_on=DAY))
    texts = [text["en"] for _, text in second.report.sections]
    assert texts[3:] == ["Off schedule.", "A pump failed.", "Instruction ignored.", "It goes on."]


def test_a_warning_is_private_and_only_its_operator_follows_it_up(gas):
    of_money = warn(Role.MARKET_OPERATOR)
    for outsider in (Role.SYSTEM_OPERATOR, world.participant("DAM")):
        with pytest.raises(NotFound):
            violations.warning(actor=world.actor(outsider), warning_id=of_money.pk)
    with pytest.raises(Forbidden):
        report(warn(), Role.MARKET_OPERATOR)
    with pytest.raises(Forbidden):
        warn(gas)


def test_all_faults_of_a_warning_are_named_at_once(gas):
    with pytest.raises(Refusal) as refused:
        warn(rule="x" * 31, violation=" ", occurred_on=DAY)
    assert [problem.place["field"] for problem in refused.value.problems] == ["rule", "violation", "occurred_on"]


def test_a_warning_lives_its_life_through_the_api(gas, client):
    def post(who, path, **body):
        client.force_login(world.user(who))
        return client.post(f"/api/v1/register/warnings/{path}", body, content_type="application/json").json()

    number = post(Role.MARKET_OPERATOR, "", participant="GAS", rule="DUY 26", violation="Late.", occurred_on=EVE)["id"]
    assert post(gas, f"{number}/answer/", answer="Sorry.")["answer"] == "Sorry."
    clock.move_to(at(date(2024, 2, 16), 0))
    assert post(Role.MARKET_OPERATOR, f"{number}/report/", findings="Still late.")["state"] == "reported"
    assert post(Role.MARKET_OPERATOR, f"{number}/remedy/", remedy="Came in.")["remedy"] == "Came in."
    assert client.get(f"/api/v1/register/warnings/{number}/report/")["Content-Type"] == "application/pdf"


def test_an_operator_warns_on_the_page(gas, client):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    typed = {"participant": "GAS", "rule": "DUY 26", "violation": "Late."}
    assert "To be remedied" in pages.submit(client, "/register/warnings/", "Send the warning", **typed).text
    assert violations.warnings(actor=world.actor(gas)).get().rule == "DUY 26"
