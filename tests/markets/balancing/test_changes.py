"""Quarter-hours, corrections, changes after the gate and the fallback (DUY 68, 69, 71, 71/A, 76)."""

from contextlib import contextmanager
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.balancing import operations
from markets.balancing.models.instructions import Instruction
from markets.balancing.operations import changes, checks, fallback
from markets.balancing.operations.instructions import record_instruction
from markets.balancing.queries import changes as requests
from markets.balancing.queries import submissions as reads
from markets.balancing.queries.desk import desk
from markets.balancing.queries.doubts import doubts
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.rules.changes import repriced
from markets.balancing.rules.kinds import Reason, Step
from markets.balancing.rules.submissions import Level, UnitSchedule, steep_hours
from mms.core import clock, timetable
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Run
from registration.models import User
from tests import pages
from tests.markets.balancing.plants import DOWN, MCP, UP, issue, offer, schedule
from tests.markets.balancing.test_api import ROOT, SCHEDULE, caller
from tests.world import DAY, EVE, at

MWH, CONFIRM = 1_000_000, Step.CONFIRM_SUBMISSIONS
NEXT = DAY + timedelta(days=1)


@contextmanager
def refused(rule):
    with pytest.raises(Refusal) as caught:
        yield
    assert {problem.rule for problem in caught.value.problems} == {rule}


def kinds(actor, unit, day=DAY):
    return [doubt.kind for doubt in doubts(actor=actor, day=day, unit=unit)]


def gas_schedule(cast):
    return reads.schedules(actor=cast.gas, day=DAY).get(unit__code="GAS1")


def gas_mw(cast, hour, way, day=DAY):
    levels = reads.levels_of(reads.offers(actor=cast.gas, day=day).get())
    return [step.mw for step in levels.get((hour, way), ())]


def ask_volumes(cast, levels_mw, hour=12):
    hours = {"first_hour": hour, "last_hour": hour}
    return changes.request_volume_change(
        actor=cast.gas, unit="GAS1", day=DAY, direction=UP, levels_mw=levels_mw, reason="Mill", **hours
    )


def ask_capacity(cast, mw, first=12, last=13):
    return changes.request_availability_change(
        actor=cast.gas, unit="GAS1", day=DAY, first_hour=first, last_hour=last, available_kw=mw * 1000, reason="Pump"
    )


def approve(cast, change):
    return changes.approve_change(actor=cast.dispatcher, change_id=change.pk)


def ramp(cast, quarters):
    given = UnitSchedule("GAS1", [100 * MWH] + [300 * MWH] * 23, [600_000] * 24, quarters)
    operations.submit_schedules(actor=cast.gas, day=DAY, schedules=[given])


def test_detail_is_due_from_200_mwh_either_way_and_across_midnight():
    day = [300 * MWH, 500 * MWH - 1000, 300 * MWH - 1000]
    assert steep_hours(day, before_wh=100 * MWH, step_mwh=200) == [0, 2]
    assert steep_hours(day, before_wh=None, step_mwh=200) == [2]


def test_a_steep_hour_without_detail_is_taken_and_flagged(cast):
    ramp(cast, {})
    assert kinds(cast.dispatcher, "GAS1") == ["no_offers", "no_quarter_hours"]
    assert kinds(cast.dam, "GAS1") == []
    ramp(cast, {1: [45 * MWH, 75 * MWH, 90 * MWH, 90 * MWH]})
    assert kinds(cast.gas, "GAS1") == ["no_offers"]


@pytest.mark.parametrize("quarters", [[75, 75, 75, 74], [100, 100, 100], [151, 149, 0, 0], [-1, 101, 100, 100]])
def test_four_quarters_add_up_to_the_hour_within_the_capacity(cast, quarters):
    with refused("DUY 69(3)"):
        ramp(cast, {1: [mwh * MWH for mwh in quarters]})


def test_quarters_come_through_the_api_a_file_and_the_grid(cast, client):
    gas, detail = caller(cast.gas), [{"hour": 3, "mwh": ["100.500000"] + ["100.000000"] * 3}]
    assert gas.put(f"{ROOT}schedules/{DAY}/GAS1/", {**SCHEDULE, "quarters": detail}).json()["quarters"] == detail
    rows = [f"GAS1,{DAY},{hour},100,600," + ("10,20,30,40" if hour == 5 else ",,,") for hour in range(24)]
    text = "\n".join(["unit,date,hour,fdgs_mwh,available_mw,q1_mwh,q2_mwh,q3_mwh,q4_mwh", *rows])
    gas.post(f"{ROOT}schedules/file/", {"file": SimpleUploadedFile("s.csv", text.encode())}, format="multipart")
    assert gas_schedule(cast).quarters == {5: [10 * MWH, 20 * MWH, 30 * MWH, 40 * MWH]}
    client.force_login(User.objects.get(pk=cast.gas.user_id))
    pages.submit(client, f"/balancing/schedules/?day={DAY}&unit=GAS1", "Submit", **{"5-q1_mwh": "0", "5-q2_mwh": "30"})
    assert gas_schedule(cast).quarters == {5: [0, 30 * MWH, 30 * MWH, 40 * MWH]}


def test_a_correction_reopens_that_unit_alone_until_17_00(cast):
    schedule(cast.gas, "GAS1", 40, 600)
    clock.move_to(at(EVE, 16, 20))
    body = {"unit": "GAS1", "day": DAY, "reason": "A digit is missing"}
    assert caller(cast.dispatcher).post(f"{ROOT}corrections/", body).status_code == 201
    assert "not_corrected" in kinds(cast.gas, "GAS1")
    schedule(cast.gas, "GAS1", 400, 600)
    offer(cast.gas, "GAS1", up=[(50, MCP)])
    assert kinds(cast.gas, "GAS1") == ["capacity_not_offered"]
    with refused("DUY 68(1)(a)"):
        schedule(cast.gas, "WIND1", 30, 60)
    clock.move_to(at(EVE, 17))
    with refused("DUY 68(1)(a)"):
        schedule(cast.gas, "GAS1", 300, 600)
    with refused("DUY 68(1)(b)"):
        checks.request_correction(actor=cast.dispatcher, **body)
    assert timetable.due_at(CONFIRM, DAY) == at(EVE, 17)
    timetable.find_event(CONFIRM).run(Run(event=CONFIRM, day=DAY))
    assert requests.confirmation(DAY).schedule_versions == {"GAS1": 2}


def test_a_volume_change_holds_once_approved(running):
    change = ask_volumes(running, [30, 0])
    assert gas_mw(running, 12, UP) == [50, 50]
    with pytest.raises(Forbidden):
        changes.approve_change(actor=running.gas, change_id=change.pk)
    with pytest.raises(NotFound):
        changes.withdraw_change(actor=running.dam, change_id=change.pk)
    approve(running, change)
    assert [gas_mw(running, hour, UP) for hour in (11, 12, 13)] == [[50, 50], [30], [50, 50]]
    with refused("DUY 71(2)"):
        approve(running, change)


def test_a_volume_change_is_asked_for_and_approved_an_hour_ahead(running):
    change = ask_volumes(running, [30], hour=11)
    clock.move_to(at(DAY, 10, 1))
    for late in (lambda: ask_volumes(running, [30], hour=11), lambda: approve(running, change)):
        with refused("DUY 71(2)"):
            late()
    assert requests.change(actor=running.gas, change_id=change.pk).state == "lapsed"


@pytest.mark.parametrize(
    ("levels_mw", "rule"),
    [([201], "DUY 70(5)"), ([9], "DUY 70(5)"), ([50, 50, 5], "DUY 71(2)"), ([20, 80], "DUY 67(1)(d)")],
)
def test_new_volumes_keep_the_offer_rules_and_what_is_instructed(running, levels_mw, rule):
    issue(running, "GAS1", UP, 40)
    with refused(rule):
        ask_volumes(running, levels_mw)


@pytest.mark.parametrize(
    ("available", "up", "fdgs", "down"), [(470, [50, 20], 400, [80]), (300, [], 300, [80]), (60, [], 60, [60])]
)
def test_less_capacity_cuts_up_offers_then_the_schedule_and_down_offers(running, available, up, fdgs, down):
    approve(running, ask_capacity(running, available))
    assert (gas_mw(running, 12, UP), gas_mw(running, 12, DOWN)) == (up, down)
    assert gas_schedule(running).fdgs_wh[11:15] == [400 * MWH, fdgs * MWH, fdgs * MWH, 400 * MWH]


def test_instructions_are_cut_pro_rata_and_what_is_past_stays(running):
    issue(running, "GAS1", UP, 60)
    issue(running, "GAS1", UP, 40)
    change = ask_capacity(running, 450, first=10, last=23)
    clock.move_to(at(DAY, 11, 30))
    approve(running, change)

    def in_force(*time):
        rows = Instruction.objects.filter(starts_at__lte=at(DAY, *time), ends_at__gt=at(DAY, *time))
        return sorted(rows.values_list("mw", flat=True))

    assert (in_force(11, 29), in_force(11, 30), in_force(23, 59)) == ([40, 60], [20, 30], [20, 30])
    assert [gas_mw(running, hour, UP) for hour in (10, 11, 12)] == [[50, 50], [50, 50], [50]]
    assert gas_schedule(running).available_kw[10:12] == [600_000, 450_000]
    with refused("DUY 71/A(2)"):
        ask_capacity(running, 450, first=10)


def test_more_capacity_reopens_up_offers_of_those_hours_and_leaves_the_fdgs(running, client):
    approve(running, ask_capacity(running, 700))
    assert gas_schedule(running).fdgs_wh[12] == 400 * MWH
    client.force_login(User.objects.get(pk=running.gas.user_id))
    url = f"/balancing/offers/?day={DAY}&unit=GAS1"
    pages.submit(client, url, "Submit", **{"12-mw3": "200", "12-price3": "2300"})
    assert gas_mw(running, 12, UP) == [50, 50, 200]
    assert "DUY 71/A(4)" in pages.submit(client, url, "Submit", **{"14-mw1": "60"}).text
    with refused("DUY 68(1)(a)"):
        schedule(running.gas, "GAS1", 500, 700)


def test_requests_go_through_the_pages_and_the_api(running, client):
    client.force_login(User.objects.get(pk=running.gas.user_id))
    typed = {"unit": "GAS1", "first_hour": "12", "last_hour": "12", "reason": "Mill"}
    pages.submit(
        client, f"/balancing/changes/?day={DAY}", "Ask for volumes", direction="up", levels_mw="30 10", **typed
    )
    client.force_login(User.objects.get(pk=running.dispatcher.user_id))
    pages.submit(client, f"/balancing/changes/{requests.pending_changes(actor=running.gas).get().pk}/", "Approve")
    assert gas_mw(running, 12, UP) == [30, 10]
    made = caller(running.gas).post(f"{ROOT}changes/availability/", {**typed, "day": DAY, "available_mw": "0"}).json()
    answer = caller(running.dispatcher).post(f"{ROOT}changes/{made['id']}/reject/", {"answer": "Call us"})
    assert (made["state"], answer.json()["state"]) == ("pending", "rejected")
    assert gas_schedule(running).version == 1
    assert caller(running.gas).get(f"{ROOT}doubts/?day={DAY}").json()["results"] == []


def test_a_closed_gate_opens_again_and_keeps_the_hour_for_checks(cast):
    clock.move_to(at(EVE, 17, 30))
    times = fallback.move_gate(actor=cast.dispatcher, day=DAY, closes_at=at(EVE, 19), reason="Late prices")
    assert times.instructions_from == timetable.due_at(CONFIRM, DAY) == at(EVE, 20)
    assert schedule(cast.gas, "GAS1", 400, 600).version == 1
    with refused("DUY 76(1)"):
        fallback.move_gate(actor=cast.dispatcher, day=DAY, closes_at=at(EVE, 23, 1), reason="Later still")


def test_a_similar_day_fills_only_what_is_missing_and_lends_its_prices(running):
    clock.move_to(at(DAY, 15))
    schedule(running.gas, "GAS1", 530, 600, day=NEXT)
    clock.move_to(at(DAY, 16))
    desk, body = caller(running.dispatcher), {"day": NEXT, "similar_day": DAY, "reason": "Outage"}
    assert desk.post(f"{ROOT}fallbacks/", body).status_code == 201
    stands = {row.unit.code: row.fdgs_wh[0] // MWH for row in reads.schedules(actor=running.dispatcher, day=NEXT)}
    assert stands == {"GAS1": 530, "WIND1": 30, "DAM1": 200}
    assert gas_mw(running, 0, UP, NEXT) == [50, 20]
    assert list(reference_prices(NEXT).values()) == [[MCP] * 24]
    assert kinds(running.dam, "DAM1", NEXT) == ["similar_day"]
    assert [desk.post(f"{ROOT}fallbacks/{NEXT}/end/").status_code for _ in range(2)] == [204, 400]


def test_borrowed_prices_move_to_the_right_side_of_the_mcp():
    levels = {(0, UP): [Level(10, 90), Level(10, 500)], (0, DOWN): [Level(10, 110), Level(10, 80)]}
    assert repriced(levels, [100], 300) == {(0, UP): [(10, 100), (10, 300)], (0, DOWN): [(10, 100), (10, 80)]}


def test_capacity_lost_in_the_running_hour_cannot_be_instructed_from_that_minute(running):
    clock.move_to(at(DAY, 10, 20))
    approve(running, ask_capacity(running, 430, first=10, last=10))  # 30 MW above the FDGS; the offer is of 100 MW.
    merit_order = desk(actor=running.dispatcher, day=DAY, hour=10).up
    assert [entry.free_mw for entry in merit_order if entry.unit == "GAS1"] == [30]
    with refused("DUY 71/A(3)"):
        issue(running, "GAS1", UP, 31)
    issue(running, "GAS1", UP, 30)
    with refused("DUY 71/A(3)"):
        issue(running, "GAS1", UP, 1)
    call = {"unit": "GAS1", "direction": UP, "reason": Reason.SUPPLY_DEMAND_BALANCE, "channel_record": "Tape 7"}
    record_instruction(actor=running.dispatcher, mw=100, starts_at=at(DAY, 10), ends_at=at(DAY, 10, 20), **call)
    clock.move_to(at(DAY, 10, 40))
    approve(running, ask_capacity(running, 600, first=10, last=10))
    assert issue(running, "GAS1", UP, 70).mw == 70


def test_room_that_is_not_offered_is_named_by_direction_and_hours(cast):
    schedule(cast.gas, "GAS1", 400, 600)
    offer(cast.gas, "GAS1", up=[(10, MCP), (10, MCP)], down=[(10, MCP)], hours=[*range(6, 9), *range(10, 23)])
    assert [str(doubt.why) for doubt in doubts(actor=cast.gas, day=DAY, unit="GAS1")] == [
        f"{way}: there is room but no offer in these hours: 00:00–06:00, 09:00–10:00, 23:00–00:00."
        for way in ("Up (YAL)", "Down (YAT)")
    ]


def test_a_steep_step_from_the_day_before_is_flagged(cast):
    ramp(cast, {})
    clock.move_to(at(DAY, 15))
    schedule(cast.gas, "GAS1", 100, 600, day=NEXT)
    assert kinds(cast.gas, "GAS1", NEXT) == ["no_offers", "no_quarter_hours"]
