"""Signing in, health, and the doors to the rulebook, timetable, notices and audit log."""

from datetime import date, timedelta

import pytest
from django.test import Client

from mms.core import audit, notices, rulebook, timetable
from mms.core.actors import Role
from mms.core.models import Run
from mms.core.rules.parameters import PRICE_CAP
from tests import world
from tests.pages import submit

JSON = "application/json"


@pytest.fixture
def operator(client, market):
    client.force_login(world.user(Role.MARKET_OPERATOR))


@pytest.fixture
def reader(market):
    user = world.user(Role.METER_READER)
    user.set_password(" a pass phrase ")
    user.save()
    return {"username": user.username, "password": " a pass phrase "}


@pytest.mark.parametrize(("onward", "lands"), [("/audit/", "/audit/"), ("//example.invalid/", "/"), ("audit", "/")])
def test_signing_in_leads_on_only_within_the_site(client, reader, onward, lands):
    assert submit(client, f"/sign-in/?next={onward}", "Sign in", **reader).redirect_chain == [(lands, 302)]


def test_a_wrong_password_does_not_sign_in_and_is_not_shown_again(client, reader):
    html = submit(client, "/sign-in/", "Sign in", **{**reader, "password": "not-this-one"}).text
    assert "The user name or the password is wrong." in html
    assert "not-this-one" not in html
    assert client.get("/").status_code == 302


def test_signing_out_ends_the_session(client, trader):
    submit(client, "/", "Sign out")
    assert client.get("/").status_code == 302


def test_a_post_without_the_forms_token_is_refused(trader):
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(trader)
    assert strict.post("/tokens/", {"_block": "new-token-form", "days": 1}).status_code == 403
    assert strict.post("/api/v1/notices/read/", {}, JSON).status_code == 403


def test_pages_forbid_inline_code_and_their_styles_are_served(client, market):
    assert "default-src 'self'" in client.get("/sign-in/").headers["Content-Security-Policy"]
    assert client.get("/static/core/frame.css").status_code == 200


def test_the_rulebook_shows_the_value_of_the_chosen_day(client, trader):
    assert "2,700.00 TL/MWh" in client.get("/rulebook/").text
    assert "4,800.00 TL/MWh" in client.get("/rulebook/", {"day": "2022-09-01"}).text
    assert "Enter the value" not in client.get("/rulebook/market.price_cap/").text


def test_the_operator_enters_a_cap_in_lira(client, operator):
    typed = {"first_day": "2024-03-01", "value": "2.900,50", "source": "Board decision 1"}
    assert "2,900.50 TL/MWh" in submit(client, "/rulebook/market.price_cap/", "Enter the value", **typed).text
    assert rulebook.on(date(2024, 3, 1))[PRICE_CAP] == 290_050


def test_every_value_that_the_api_gives_can_be_entered_through_it(client, operator):
    for parameter in client.get("/api/v1/rulebook/").json():
        entry = {**parameter["in_force"], "first_day": "2024-03-01", "source": "Board decision 2"}
        response = client.post(f"/api/v1/rulebook/{parameter['key']}/values/", entry, JSON)
        assert response.json().get("in_force") == entry, (parameter["key"], response.json())


def test_a_value_of_the_wrong_kind_is_refused_at_its_field(client, operator):
    entry = {"first_day": "2024-03-01", "value": "12:30", "source": "x"}
    response = client.post("/api/v1/rulebook/market.price_cap/values/", entry, JSON)
    assert response.json()["problems"][0]["place"] == {"field": "value"}


@pytest.mark.parametrize("door", ["page", "api"])
def test_a_failed_step_waits_on_the_home_page_and_can_be_retried(client, operator, door):
    event, later = next(iter(timetable.all_events())), world.at(world.EVE, 10)
    run = Run.objects.create(event=event, day=world.DAY, due_at=world.MORNING, status="failed", retry_at=later)
    assert "Timed steps that failed: 1" in client.get("/").text
    assert client.get("/api/v1/timetable/runs/", {"status": "failed"}).json()["results"][0]["id"] == run.pk
    if door == "page":
        submit(client, "/timetable/runs/", "Retry")
    else:
        client.post(f"/api/v1/timetable/runs/{run.pk}/retry/")
    assert Run.objects.get().retry_at is None


def test_the_timetable_lists_the_day_ahead_gate(client, trader):
    assert "2024-01-31 12:30" in client.get("/timetable/").text
    steps = client.get("/api/v1/timetable/", {"hours": 4}).json()["results"]
    assert ("2024-02-01", "2024-01-31T12:30:00+03:00") in [(step["day"], step["due_at"]) for step in steps]


def test_notices_are_text_and_unread_until_marked(client, trader):
    notices.to_everybody("<b>Hello</b>")
    assert "&lt;b&gt;Hello" in client.get("/notices/", {"inbox-table.q": "hello", "inbox-table.sort": "1"}).text
    assert client.get("/api/v1/notices/", {"unread": "true"}).json()["count"] == 1
    submit(client, "/notices/", "Mark all as read")
    assert client.get("/api/v1/notices/", {"unread": "true"}).json()["count"] == 0


def test_the_audit_log_shows_a_participant_only_its_own(client, trader):
    audit.record(trader.actor, "orders.mine", "A")
    audit.record(world.actor(world.participant("WIND")), "orders.theirs", "B")
    html = client.get("/audit/").text
    assert ("orders.mine" in html, "orders.theirs" in html) == (True, False)
    entries = client.get("/api/v1/audit/", {"action": "orders."}).json()["results"]
    assert [(entry["action"], entry["participant"]) for entry in entries] == [("orders.mine", "GAS")]


def test_the_description_is_compressed_and_not_sent_again_to_one_who_has_it(market, client):
    first = client.get("/api/v1/schema/", headers={"Accept-Encoding": "gzip"})
    assert first["Content-Encoding"] == "gzip"
    assert client.get("/api/v1/schema/", headers={"If-None-Match": first["ETag"]}).status_code == 304


def test_each_roles_next_steps_are_the_first_of_all_that_is_upcoming(market):
    until = world.MORNING + timedelta(days=35)
    everything = timetable.upcoming(until=until)
    for role in (Role.PARTICIPANT, Role.SYSTEM_OPERATOR, Role.MARKET_OPERATOR):
        firsts = {step.event.name: step for step in reversed(everything) if role in step.event.concerns}
        steps = timetable.next_steps(role, until=until)
        assert {step.event.name: step for step in steps} == firsts != {}
        assert [step.due_at for step in steps] == sorted(step.due_at for step in firsts.values())


def test_a_visitors_menu_has_the_public_pages_alone(market, client):
    page = client.get("/rulebook/").text
    assert '<a href="/transparency/">' in page
    assert 'href="/timetable/"' not in page
