"""A day that cannot run its usual course (DUY 60(4), 65, 66(2)), and the console that shows it."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.dayahead import operations, queries
from markets.dayahead.models import Auction, Confirmation, Intervention, Order
from markets.dayahead.queries import progress, results
from markets.dayahead.rules import auction as solver
from markets.dayahead.rules.kinds import Deadline, Step
from markets.intraday.queries.board import price_limits
from mms.core import audit, calendar, clock, notices, objections, rulebook, timetable
from mms.core.actors import Role
from mms.core.errors import Forbidden, Problem, Refusal
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import msg
from mms.core.timetable.runs import unfinished
from registration.models import DayAheadParticipation
from tests import pages, world
from tests.markets.dayahead.test_day import RANGE, WITH_BLOCK, final_prices, object_to, subjects
from tests.markets.dayahead.trading import a_lot_per_lira, block, flat, play_to, submit
from tests.world import DAY, EVE

ROOT = "/api/v1/day-ahead/"
NEXT = date(2024, 2, 2)


def at(hour, minute=0):
    return world.at(EVE, hour, minute)


def move(operator, **times):
    asked = {Deadline(name): time for name, time in times.items()}
    return operations.move_deadlines(actor=operator, day=DAY, times=asked, reason="A line is down.")


def reopen(operator, tl=3500):
    times = {Deadline.GATE: at(14, 30)}
    return operations.reopen_gate(actor=operator, day=DAY, cap_kurus=tl * 100, times=times, reason="Short supply.")


@pytest.fixture
def desk(client, market):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    return client


@pytest.fixture
def short_day(gas, town):
    submit(gas, *a_lot_per_lira(1))
    submit(town, *flat(3000, 1))


def test_later_deadlines_keep_their_distance_from_a_moved_one(pencil_day, operator, gas):
    move(operator, gate=at(13), objections=at(14, 10))
    times = [at(13), at(13, 30), at(14), at(14, 10), at(14, 20)]
    assert list(progress.deadlines(rulebook.on(DAY)).values()) == times
    assert "Day-ahead market, 2024-02-01: Deadlines moved" in subjects(gas)
    assert audit.entries(actor=operator).filter(action="dayahead.move_deadlines").exists()
    play_to(12, 59)
    submit(gas, block(tl=2700))
    play_to(14, 19)
    assert final_prices() is None
    play_to(14, 20)
    assert final_prices() == WITH_BLOCK


@pytest.mark.parametrize(
    ("times", "words"),
    [
        ({}, "at least one"),
        ({"gate": at(12)}, "before its usual time"),
        ({"gate": at(8)}, "already passed"),
        ({"gate": at(13, 30), "check": at(13, 15)}, "must come after “Gate closes”"),
        ({"gate": at(23)}, "after delivery starts"),
    ],
)
def test_deadlines_stay_in_order_and_before_delivery(operator, times, words):
    with pytest.raises(Refusal, match=words):
        move(operator, **times)
    assert timetable.due_at(Step.CLOSE_GATE, DAY) == at(12, 30)


def test_only_the_market_operator_moves_deadlines_and_only_of_steps_to_come(pencil_day, operator):
    with pytest.raises(Forbidden):
        move(world.actor(Role.SYSTEM_OPERATOR), gate=at(13))
    play_to(13, 35)
    with pytest.raises(Refusal, match="this step is done"):
        move(operator, results=at(13, 45))
    play_to(14)
    with pytest.raises(Refusal, match="are final"):
        move(operator, final=at(15))


def test_a_reopened_gate_voids_the_results_and_clears_again_under_the_days_own_cap(short_day, operator, gas, town):
    play_to(13, 35)
    void = results.confirmations(actor=town, day=DAY).get()
    objection = object_to(gas)
    reopen(operator)
    assert not results.announced(day=DAY)
    with pytest.raises(Refusal, match="void"):
        object_to(town, void)
    objections.decide(actor=operator, objection_id=objection.pk, uphold=True, decision="Orders are collected again.")
    play_to(14, 29)
    submit(gas, *a_lot_per_lira(1, cap=3500))
    play_to(15, 29)
    assert (Auction.objects.count(), results.announced(day=DAY), final_prices()) == (2, [], None)
    play_to(16)
    assert (final_prices()[0], queries.final_trades(**RANGE)[1].bought_lots[0]) == (3000_00, 3000)
    assert [rulebook.on(day)[PRICE_CAP] for day in (EVE, DAY, NEXT)] == [2700_00, 3500_00, 2700_00]
    assert price_limits(DAY) == (0, 3605_00)


def test_the_cap_is_raised_only_where_supply_fell_short(pencil_day, operator):
    play_to(13, 5)
    with pytest.raises(Refusal, match="supply fell short"):
        reopen(operator)
    with pytest.raises(Refusal, match=r"must be above 2,700\.00"):
        reopen(operator, 2700)
    assert (timetable.due_at(Step.CLOSE_GATE, DAY), Intervention.objects.count()) == (at(12, 30), 0)


def test_deadlines_are_moved_and_the_gate_reopened_by_page_and_api(short_day, desk, caller):
    api, page = caller(Role.MARKET_OPERATOR), "/day-ahead/console/interventions/"
    pages.submit(desk, page, "Move", final="2024-01-31T14:05", reason="Late.")
    api.post(f"{ROOT}days/{DAY}/move-deadlines/", {"final": "2024-01-31T14:10", "reason": "Later."}, format="json")
    play_to(13, 5)
    assert "supply and demand did not meet" in desk.get("/day-ahead/console/").text
    body = {"gate": "2024-01-31T13:30", "price_cap": "2800.00", "reason": "Short."}
    assert api.post(f"{ROOT}days/{DAY}/reopen-gate/", body, format="json").status_code == 201
    assert "Void" in desk.get("/day-ahead/console/").text
    play_to(14, 5)
    pages.submit(desk, page, "Reopen", gate="2024-01-31T14:30", cap_kurus="2900", reason="Still short.")
    told = caller("GAS").get(f"{ROOT}days/{DAY}/interventions/").json()
    assert [each["reason"] for each in told] == ["Still short.", "Short.", "Later.", "Late."]
    assert "2,900.00 TL/MWh" in told[0]["announcement"]


@pytest.fixture
def stuck(pencil_day, monkeypatch):
    """DAY is final, and the checker refuses the auction for NEXT."""

    def fail(*args, **kwargs):
        raise solver.CheckFailed(Problem(msg("Hour 3 does not balance.")))

    play_to(14)
    monkeypatch.setattr(solver, "clear", fail)
    timetable.play_until(world.at(DAY, 13, 5), strict=False)


def test_a_day_that_cannot_be_cleared_takes_a_similar_days_results_and_balances(stuck, desk, caller, dam):
    assert "no verified result: Hour 3 does not balance" in desk.get("/day-ahead/console/").text
    pages.submit(desk, "/day-ahead/console/interventions/", "Fall back", reason="The solver is down.")
    trades = queries.final_trades(first=NEXT, end=NEXT + calendar.DAY)
    assert final_prices(day=NEXT) == WITH_BLOCK
    # DAM's 60 MWh at its own price of 900 TL.
    assert (trades[2].net_kurus, sum(each.net_kurus for each in trades)) == (54_000_00, 0)
    confirmation = results.current_confirmations(actor=dam, day=NEXT).get()
    with pytest.raises(Refusal, match="were taken until"):
        object_to(dam, confirmation)
    timetable.play_until(world.at(DAY, 14))
    assert not unfinished().filter(event__in=list(Step))
    assert [run["similar_day"] for run in caller(Role.MARKET_OPERATOR).get(f"{ROOT}days/{NEXT}/runs/").json()] == [
        "2024-02-01"
    ]
    for page in ("console/", "results/", f"confirmations/{confirmation.pk}/"):
        assert "DUY 65" in desk.get(f"/day-ahead/{page}", {"day": NEXT}).text


def test_a_similar_day_must_be_final_and_its_traders_still_registered(stuck, caller):
    DayAheadParticipation.objects.filter(participant__code="DAM").update(valid_to=NEXT)
    for similar, words in ((EVE, "no final day-ahead result"), (DAY, "not registered on 2024-02-02: DAM")):
        body = {"similar_day": similar, "reason": "Down."}
        assert words in caller(Role.MARKET_OPERATOR).post(f"{ROOT}days/{NEXT}/fall-back/", body, format="json").text


def test_a_day_that_is_open_or_has_a_verified_result_does_not_fall_back(pencil_day, operator):
    for hour, words in ((12, "is open until"), (13, "has a verified result")):
        play_to(hour)
        with pytest.raises(Refusal, match=words):
            operations.fall_back(actor=operator, day=DAY, similar_day=EVE, reason="Down.")


def relay(actor, received_at, *orders):
    relayed = operations.Relayed("DAM", received_at, "The desk, by telephone")
    return operations.submit_orders(actor=actor, day=DAY, indivisible=orders or [block()], relayed=relayed)


def test_an_order_phoned_in_before_the_gate_is_entered_until_the_check(operator, gas, town, dam):
    submit(gas, *a_lot_per_lira())
    submit(town, *flat(1000))
    play_to(12, 45)
    with pytest.raises(Forbidden):
        relay(gas, at(12, 29))
    with pytest.raises(Refusal, match="closed at"):
        relay(operator, at(12, 30))
    (order,) = relay(operator, at(12, 29))
    assert (order.participant_id, order.entered_by, order.received_at) == (
        dam.participant_id,
        operator.name,
        at(12, 29),
    )
    assert any("has entered your" in subject for subject in subjects(dam))
    assert audit.entries(actor=dam).filter(action="dayahead.submit_orders").exists()
    play_to(14)
    assert final_prices() == WITH_BLOCK
    with pytest.raises(Refusal, match="until the check"):
        relay(operator, at(12, 29))


def test_a_call_does_not_replace_what_the_participant_entered_after_it(operator, dam):
    submit(dam, block(tl=5))
    with pytest.raises(Refusal, match="came later"):
        relay(operator, at(8))
    with pytest.raises(Refusal, match="still to come"):
        relay(operator, at(10))


def test_relayed_orders_come_in_by_page_file_and_api(companies, desk, caller):
    page, api = "/day-ahead/console/relayed/?participant=GAS", caller(Role.MARKET_OPERATOR)
    pages.submit(desk, page, "Enter hourly order", note="Desk", **{"1-point1": "5", "1-point8": "-5"})
    terms = {"name": "B", "price_kurus": "900", "first_hour": "8", "lots": "-5 -6 -7"}
    pages.submit(desk, page, "Enter order", note="Desk", **terms)
    hourly, whole = Order.objects.filter(participant__code="GAS").order_by("id")
    assert (hourly.curves, whole.profile_lots) == ([[0, [[0, 5], [2700_00, -5]]]], [-5, -6, -7])
    pages.submit(desk, page, "Withdraw", note="Desk", entry=hourly.pk)
    call = {"participant": "GAS", "received_at": "2024-01-31T09:00", "note": "Fax"}
    api.post(f"{ROOT}relayed-orders/{whole.pk}/withdraw/", call, format="json")
    flexible = {"name": "F", "price": "9.00", "first_hour": 0, "window_end": 9, "lots": [5]}
    api.post(ROOT + "relayed-orders/", {**call, "day": DAY, "flexible": [flexible]}, format="json")
    file = SimpleUploadedFile("fax.csv", b"order,type,hour,price,lots,window_end\nG,flexible,0,9,5,9\n")
    api.post(ROOT + "relayed-orders/file/", {"file": file}, format="multipart", query_params={**call, "day": DAY})
    held = caller("GAS").get(ROOT + "orders/", {"day": DAY}).json()["results"]
    assert [(order["name"], order["received_note"]) for order in held] == [("F", "Fax"), ("G", "Fax")]


def test_the_console_follows_the_search_and_gives_the_checkers_verdict(pencil_day, desk, caller):
    api = caller(Role.MARKET_OPERATOR)
    clock.move_to(at(13))
    timetable.ready_runs()
    timetable.report_progress(unfinished().get(event=Step.CLEAR), surplus_kurus=500, bound_kurus=700, seconds=2.5)
    assert "Best surplus 5.00 TL; bound 7.00 TL; 2 of" in desk.get("/day-ahead/console/").text
    answer = api.get(f"{ROOT}days/{DAY}/progress/").json()
    assert (answer["hourly"], answer["search"]) == (48, {"best": "5.00", "bound": "7.00", "seconds": 2})
    timetable.run_due()
    shown = pages.submit(desk, "/day-ahead/console/", "Check again").text
    assert "checked again as it is stored" in shown
    assert "mms clear book-2024-02-01-1.csv --floor 0.00 --cap 2700.00 --lines lines-2024-02-01-1.csv" in shown
    assert f'href="/day-ahead/days/{DAY}/runs/1/lines/"' in shown
    assert desk.get(f"/day-ahead/days/{DAY}/runs/1/lines/").content == b"from,to,hour,lots\n"
    assert api.get(f"{ROOT}days/{DAY}/runs/1/verdict/").json() == {"faults": []}


def test_a_confirmation_that_a_reopened_gate_voided_says_so(pencil_day, operator, client, companies):
    play_to(13, 35)
    confirmation = Confirmation.objects.get(participant=companies["GAS"])
    move(operator, gate=at(14, 30))
    client.force_login(world.user(companies["GAS"]))
    assert "This confirmation is void" in client.get(f"/day-ahead/confirmations/{confirmation.pk}/").text


def test_the_bank_gets_no_link_to_a_page_that_it_may_not_open(pencil_day, operator, gas):
    move(operator, gate=at(12, 45))
    play_to(14, 20)
    heard = {
        role: notices.inbox(actor=world.actor(role)).filter(link__startswith="/day-ahead/results/").count()
        for role in (Role.BANK, Role.SYSTEM_OPERATOR)
    }
    assert heard == {Role.BANK: 0, Role.SYSTEM_OPERATOR: 2}
