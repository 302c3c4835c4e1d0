"""The balancing power market's pages."""

import re
from datetime import date
from html import unescape

import pytest

from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.operations.checks import request_correction
from markets.balancing.queries.submissions import levels_of
from markets.balancing.views.prices import day_ahead_label
from mms.core import clock
from registration.models import User
from tests.markets.balancing.plants import DOWN, MCP, UP, issue, offer, schedule, submit_all
from tests.pages import submit
from tests.world import DAY, at

SCHEDULES, OFFERS = "/balancing/schedules/?unit=GAS1", "/balancing/offers/?unit=GAS1"


@pytest.fixture
def sign_in(client):
    def signed_in(actor):
        client.force_login(User.objects.get(pk=actor.user_id))
        return client

    return signed_in


def marked(response):
    return re.findall(r'<input name="([^"]+)"[^>]*aria-invalid', response.text)


def test_a_schedule_is_typed_into_the_grid(cast, sign_in):
    cells = {
        f"{hour}-{key}": value for hour in range(24) for key, value in (("fdgs_mwh", "400.25"), ("available_mw", "600"))
    }
    assert marked(submit(sign_in(cast.gas), SCHEDULES, "Submit", **{**cells, "3-fdgs_mwh": ""})) == ["3-fdgs_mwh"]
    assert marked(submit(sign_in(cast.gas), SCHEDULES, "Submit", **{**cells, "5-fdgs_mwh": "601"})) == ["5-fdgs_mwh"]
    submit(sign_in(cast.gas), SCHEDULES, "Submit", **cells)
    assert Schedule.objects.get().fdgs_wh == [400_250_000] * 24


def test_another_days_schedule_is_copied_and_submitted(cast, sign_in):
    schedule(cast.gas, "GAS1", 123, 600)
    clock.move_to(at(DAY, 15))
    submit(sign_in(cast.gas), f"{SCHEDULES}&copy={DAY}", "Submit")
    assert Schedule.objects.get(day=date(2024, 2, 2)).fdgs_wh == [123_000_000] * 24


def test_the_grid_of_one_direction_leaves_the_other_as_it_stands(cast, sign_in):
    schedule(cast.gas, "GAS1", 400, 600)
    offer(cast.gas, "GAS1", up=[(10, MCP)], down=[(20, MCP)], hours=[1])
    cells = {"1-mw1": "", "1-price1": "", "2-mw1": "30", "2-price1": "1900"}
    submit(sign_in(cast.gas), f"{OFFERS}&direction=down", "Submit", **cells)
    assert levels_of(Offer.objects.get(version=2)) == {(1, UP): [(10, MCP)], (2, DOWN): [(30, 190_000)]}


@pytest.mark.parametrize(
    ("cells", "at_fault"),
    [
        ({"14-mw1": "30", "14-price1": "1999"}, ["14-price1"]),
        ({"14-mw1": "30"}, ["14-price1"]),
        ({"14-mw2": "30", "14-price2": "2100"}, ["14-mw1", "14-price1"]),
    ],
)
def test_a_faulty_offer_is_marked_at_its_cell(cast, sign_in, cells, at_fault):
    schedule(cast.gas, "GAS1", 400, 600)
    assert marked(submit(sign_in(cast.gas), OFFERS, "Submit", **cells)) == at_fault
    assert not Offer.objects.exists()


def test_of_two_dispatchers_who_chose_the_same_level_the_second_is_stopped(running, sign_in):
    desk = sign_in(running.dispatcher)
    cheapest = unescape(re.search(r'href="(/balancing/desk/instruct/[^"]+)"', desk.get("/balancing/desk/").text)[1])
    submit(desk, cheapest, "Issue")
    assert "now has 50 MW instructed" in submit(desk, cheapest, "Issue", mw="50").text
    taken = Instruction.objects.get()
    assert (taken.unit.code, taken.mw, taken.starts_at, taken.ends_at) == ("GAS1", 50, at(DAY, 10), at(DAY, 11))


def test_an_emergency_instruction_is_issued_and_ended_at_a_later_time(running, sign_in):
    desk, terms = sign_in(running.dispatcher), {"unit": "WIND1", "direction": "down", "mw": "20"}
    submit(desk, "/balancing/instructions/new/", "Issue", is_emergency="on", **terms)
    submit(
        desk,
        f"/balancing/instructions/{Instruction.objects.get().pk}/",
        "End the instruction",
        ends_at="2024-02-01T10:45",
    )
    assert Instruction.objects.get().ends_at == at(DAY, 10, 45)


def test_no_page_shows_another_participants_unit(running, sign_in):
    number, dam = issue(running, "GAS1", UP, 10).pk, sign_in(running.dam)
    for page in (
        "",
        *(f"balancing/{name}/" for name in ("submissions", "schedules", "offers", "instructions", "prices")),
    ):
        answer = dam.get(f"/{page}?day={DAY}")
        assert (answer.status_code, "GAS1" in answer.text) == (200, False)
    for page in (f"{SCHEDULES}&day={DAY}", f"{OFFERS}&day={DAY}", f"/balancing/instructions/{number}/"):
        assert dam.get(page).status_code == 404
    for page in ("desk", "desk/instruct", "instructions/new"):
        assert dam.get(f"/balancing/{page}/").status_code == 403


@pytest.mark.parametrize("query", ["", "?day=2099-12-31", "?day=2000-01-01", "?hour=-1&level=9&version=x&unit=%00"])
def test_every_page_stands_a_day_without_data_and_a_mangled_address(running, sign_in, query):
    desk = sign_in(running.dispatcher)
    for page in ("submissions", "schedules", "offers", "desk", "desk/instruct", "instructions", "prices"):
        assert desk.get(f"/balancing/{page}/{query}").status_code in (200, 400, 404)


@pytest.mark.parametrize("page", ["submissions", "schedules", "offers"])
def test_a_page_opens_on_tomorrow_only_once_its_gate_has_opened(running, sign_in, page):
    def opens_on(hour, minute):
        clock.move_to(at(DAY, hour, minute))
        return sign_in(running.gas).get(f"/balancing/{page}/").context["picker"]["value"]

    assert (opens_on(13, 59), opens_on(14, 0)) == ("2024-02-01", "2024-02-02")


def test_a_closed_offer_shows_only_the_levels_that_it_has(running, sign_in):
    page = sign_in(running.gas).get(OFFERS).text
    assert ("Level 2" in page, "Level 3" in page) == (True, False)


def test_a_user_who_may_not_trade_is_offered_no_answer_to_an_instruction(running, sign_in):
    number = issue(running, "GAS1", UP, 10, end=(11, 0)).pk
    issue(running, "GAS1", UP, 10)
    clock.move_to(at(DAY, 12))

    def offered():
        pages = ("", f"{number}/", f"agreement/?day={DAY}")
        text = "".join(sign_in(running.gas).get(f"/balancing/instructions/{page}").text for page in pages)
        return [bool(re.search(rf">\s*{word}\b", text)) for word in ("Acknowledge", "We cannot", "Dispute", "Agree to")]

    assert offered() == [True] * 4
    User.objects.filter(pk=running.gas.user_id).update(duties=["finance"])
    assert offered() == [False] * 4


def test_the_home_page_asks_for_a_correction_until_it_is_made(cast, sign_in):
    schedule(cast.gas, "GAS1", 40, 600)
    request_correction(actor=cast.dispatcher, unit="GAS1", day=DAY, reason="A digit is missing")
    task = "Correct the submission of GAS1: A digit is missing"
    assert [task in sign_in(actor).get("/").text for actor in (cast.gas, cast.dam)] == [True, False]
    schedule(cast.gas, "GAS1", 400, 600)
    assert task not in sign_in(cast.gas).get("/").text


def test_the_home_page_counts_incomplete_units_and_instructions_to_agree(cast, sign_in):
    schedule(cast.gas, "GAS1", 400, 600)
    schedule(cast.gas, "WIND1", 30, 60)
    assert "offers for 2024-02-01: 1" in sign_in(cast.gas).get("/").text
    assert "offers for 2024-02-01: 2" in sign_in(cast.dispatcher).get("/").text
    submit_all(cast)
    for mw in (10, 20):
        issue(cast, "GAS1", UP, mw)
    clock.move_to(at(date(2024, 2, 2), 9))
    assert "Instructions of 2024-02-01 to agree or dispute: 2" in sign_in(cast.gas).get("/").text


@pytest.mark.parametrize(("day", "label"), [(date(2011, 11, 30), "SGÖF"), (date(2011, 12, 1), "MCP (PTF)")])
def test_the_day_ahead_price_has_the_name_of_its_day(db, day, label):
    assert str(day_ahead_label(day)) == label
