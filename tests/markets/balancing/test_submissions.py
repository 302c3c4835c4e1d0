"""Schedules and offers (DUY 68-71)."""

from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.db import DatabaseError

from markets.balancing import operations
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries import submissions as reads
from markets.balancing.rules.submissions import Level, UnitSchedule, offer_problems
from mms.core import clock, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.parameters import Rules
from registration.models import Participant, Restriction
from tests import world
from tests.markets.balancing.plants import DOWN, MCP, UP, offer, schedule, told
from tests.world import DAY, EVE, at


def rules_of(caught):
    return [problem.rule for problem in caught.value.problems]


@pytest.mark.parametrize("instant", [at(EVE, 14), at(EVE, 16) - timedelta(microseconds=1)])
def test_the_gate_is_open_from_14_00_up_to_16_00(cast, instant):
    clock.move_to(instant)
    assert schedule(cast.gas, "GAS1", 400, 600).submitted_at == instant


@pytest.mark.parametrize(("instant", "rule"), [(at(EVE, 13, 59), "DUY 68(1)"), (at(EVE, 16), "DUY 68(1)(a)")])
def test_outside_the_gate_a_submission_is_refused_and_the_earlier_version_stands(cast, instant, rule):
    schedule(cast.gas, "GAS1", 400, 600)
    clock.move_to(instant)
    for late in (lambda: schedule(cast.gas, "GAS1", 1, 600), lambda: offer(cast.gas, "GAS1", up=[(10, MCP)])):
        with pytest.raises(Refusal) as caught:
            late()
        assert rules_of(caught) == [rule]
    assert reads.schedules(actor=cast.gas, day=DAY).get().fdgs_wh == [400_000_000] * 24


def test_a_moved_deadline_moves_the_gate(cast):
    timetable.move_deadline(actor=cast.dispatcher, event="balancing.close_gate", day=DAY, to=at(EVE, 18))
    clock.move_to(at(EVE, 17, 30))
    assert schedule(cast.gas, "GAS1", 400, 600).version == 1


def test_each_submission_is_a_new_version_and_none_can_be_changed(cast):
    schedule(cast.gas, "GAS1", 400, 600)
    offer(cast.gas, "GAS1", up=[(10, MCP)])
    offer(cast.gas, "GAS1", down=[(20, MCP), (5, MCP - 1)], hours=[3])
    [standing] = reads.offers(actor=cast.gas, day=DAY)
    assert (standing.version, reads.levels_of(standing)) == (2, {(3, DOWN): [Level(20, MCP), Level(5, MCP - 1)]})
    assert len(reads.levels_of(reads.version(Offer, actor=cast.gas, unit="GAS1", day=DAY, number=1))) == 24
    with pytest.raises(DatabaseError):
        Offer.objects.update(version=9)


@pytest.mark.parametrize(
    ("mwh", "available", "field"), [(601, 600, "fdgs_mwh"), (-1, 600, "fdgs_mwh"), (0, 701, "available_mw")]
)
def test_the_fdgs_lies_within_the_available_and_that_within_the_installed_capacity(cast, mwh, available, field):
    with pytest.raises(Refusal) as caught:
        schedule(cast.gas, "GAS1", mwh, available)
    assert [(p.place["hour"], p.place["field"]) for p in caught.value.problems] == [(h, field) for h in range(24)]


def test_a_schedule_has_as_many_hours_as_its_day(cast):
    autumn = date(2015, 11, 8)
    clock.move_to(at(date(2015, 11, 7), 15))
    with pytest.raises(Refusal, match="25 hours"):
        operations.submit_schedules(actor=cast.gas, day=autumn, schedules=[UnitSchedule("GAS1", [0] * 24, [0] * 24)])
    assert len(schedule(cast.gas, "GAS1", 400, 600, day=autumn).fdgs_wh) == 25


def test_one_bad_unit_stores_nothing_of_the_others(cast):
    good, bad = UnitSchedule("GAS1", [0] * 24, [0] * 24), UnitSchedule("WIND1", [0] * 24, [0] * 23 + [61_000])
    with pytest.raises(Refusal, match=r"Unit WIND1\. Hour 23"):
        operations.submit_schedules(actor=cast.gas, day=DAY, schedules=[good, bad])
    assert not Schedule.objects.exists()


@pytest.mark.parametrize(
    "levels",
    [
        pytest.param({"up": [(10, MCP)], "down": [(10, MCP)]}, id="exactly the MCP and exactly 10 MW"),
        pytest.param({"up": [(1, MCP)] * 15}, id="15 levels, each below 10 MW"),
        pytest.param({"up": [(200, 270_000)], "down": [(400, 0)]}, id="all the room, at the cap and at zero"),
        pytest.param({"up": [(5, 210_000), (5, 252_000)], "down": [(5, MCP), (5, 160_000)]}, id="exactly 20%"),
    ],
)
def test_an_offer_on_the_edge_of_a_rule_is_taken(cast, levels):
    schedule(cast.gas, "GAS1", 400, 600)
    assert offer(cast.gas, "GAS1", **levels).version == 1


@pytest.mark.parametrize(
    ("levels", "level", "rule"),
    [
        ({"up": [(10, MCP - 1)]}, 1, "DUY 70(4)(b)"),
        ({"down": [(10, MCP + 1)]}, 1, "DUY 70(4)(c)"),
        ({"down": [(10, -1)]}, 1, "DUY 70(4)(a)"),
        ({"up": [(10, 270_001)]}, 1, "DAP 5(6)"),
        ({"up": [(10, 210_000), (10, 209_999)]}, 2, "DUY 70(4)(ç)"),
        ({"down": [(10, 190_000), (10, 190_001)]}, 2, "DUY 70(4)(d)"),
        ({"up": [(10, 210_000), (10, 252_001)]}, 2, "Market overview 3.4.4.2"),
        ({"down": [(10, MCP), (10, 159_999)]}, 2, "Market overview 3.4.4.2"),
        ({"up": [(1, MCP)] * 16}, 16, "DUY 70(4)"),
        ({"up": [(4, MCP), (5, MCP)]}, 2, "DUY 70(5)"),
        ({"up": [(0, MCP), (50, MCP)]}, 1, "DUY 70(5)"),
        ({"up": [(100, MCP), (101, MCP)]}, 2, "DUY 70(5)"),
        ({"down": [(401, MCP)]}, 1, "DUY 70(5)"),
    ],
)
def test_an_offer_just_past_a_rule_is_refused_at_its_hour_and_level(cast, levels, level, rule):
    schedule(cast.gas, "GAS1", 400, 600)
    with pytest.raises(Refusal) as caught:
        offer(cast.gas, "GAS1", hours=[14], **levels)
    [problem] = caught.value.problems
    assert (problem.rule, problem.place["hour"], problem.place["level"]) == (rule, 14, level)
    assert not Offer.objects.exists()


def test_hydro_prices_may_spread_freely(cast):
    schedule(cast.dam, "DAM1", 200, 500)
    assert offer(cast.dam, "DAM1", down=[(10, MCP), (10, 0)]).down_price_kurus[0] == [MCP, 0]


@pytest.mark.parametrize(("day", "rules"), [(date(2018, 6, 30), ["DUY 70(4)"]), (date(2018, 7, 1), [])])
def test_before_july_2018_other_plants_give_one_price_for_all_levels(day, rules):
    problems = offer_problems(
        {(0, UP): [Level(10, 21_000), Level(10, 21_001)]},
        schedule=UnitSchedule("GAS1", [0] * 24, [600_000] * 24),
        mcp_kurus=[20_000] * 24,
        is_hydro=False,
        consumes=False,
        rules=Rules(day),
    )
    assert [problem.rule for problem in problems] == rules


def test_a_consumer_offers_up_what_it_would_have_drawn(cast):
    world.unit("MILL", Participant.objects.get(code="GAS"), kind="consumption", mw=100)
    schedule(cast.gas, "MILL", 70, 100)
    assert offer(cast.gas, "MILL", up=[(70, MCP)], down=[(30, MCP)]).version == 1
    with pytest.raises(Refusal, match="room for 30 MW"):
        offer(cast.gas, "MILL", down=[(31, MCP)])


def test_offers_need_a_balancing_unit_a_schedule_and_final_prices(cast):
    with pytest.raises(Refusal, match="Only balancing units"):
        offer(cast.gas, "WIND1", up=[(10, MCP)])
    with pytest.raises(Refusal, match="FDGS and available capacity first"):
        offer(cast.gas, "GAS1", up=[(10, MCP)])
    clock.move_to(at(DAY, 15))
    schedule(cast.gas, "GAS1", 400, 600, day=date(2024, 2, 2))
    with pytest.raises(Refusal, match="not final"):
        offer(cast.gas, "GAS1", up=[(10, MCP)], day=date(2024, 2, 2))


def test_a_new_schedule_must_leave_room_for_the_offers_that_stand(cast):
    schedule(cast.gas, "GAS1", 400, 600)
    offer(cast.gas, "GAS1", up=[(200, MCP)], hours=[5])
    with pytest.raises(Refusal, match=r"Hour 5, Up \(YAL\): this leaves room for 199 MW"):
        schedule(cast.gas, "GAS1", 401, 600)
    offer(cast.gas, "GAS1")
    assert schedule(cast.gas, "GAS1", 401, 600).version == 2


def test_a_barred_participant_still_schedules_but_cannot_offer(cast):
    Restriction.objects.create(
        participant_id=cast.gas.participant_id,
        activity="balancing",
        cause="test",
        reason={"en": "in default"},
        starts_at=at(EVE, 9),
    )
    schedule(cast.gas, "GAS1", 400, 600)
    with pytest.raises(Refusal, match="suspended"):
        offer(cast.gas, "GAS1", up=[(10, MCP)])


def test_only_the_owners_trader_submits(cast):
    with pytest.raises(Refusal, match="You have no unit DAM1"):
        schedule(cast.gas, "DAM1", 1, 1)
    for actor in (cast.dispatcher, replace(cast.gas, duties=frozenset())):
        with pytest.raises(Forbidden):
            schedule(actor, "GAS1", 1, 1)


def test_a_participant_reads_only_its_own_submissions(running):
    assert {row.unit.code for row in reads.schedules(actor=running.dam, day=DAY)} == {"DAM1"}
    assert {row.unit.code for row in reads.offers(actor=running.dispatcher, day=DAY)} == {"DAM1", "GAS1"}
    with pytest.raises(NotFound):
        reads.version(Offer, actor=running.dam, unit="GAS1", day=DAY)
    with pytest.raises(Forbidden):
        reads.offers(actor=world.actor(Role.METER_READER), day=DAY)


def test_one_hour_of_offers_is_read_without_its_padding(cast):
    schedule(cast.gas, "GAS1", 400, 600)
    offer(cast.gas, "GAS1", up=[(10, MCP), (5, MCP + 1)], hours=[0, 23])
    assert [reads.hour_offers(DAY, hour)[0].levels for hour in (0, 1, 23)] == [
        {UP: [(10, MCP), (5, MCP + 1)], DOWN: []},
        {UP: [], DOWN: []},
        {UP: [(10, MCP), (5, MCP + 1)], DOWN: []},
    ]


def test_closing_the_gate_tells_who_is_missing(cast):
    schedule(cast.gas, "GAS1", 400, 600)
    schedule(cast.gas, "WIND1", 30, 60)
    offer(cast.gas, "GAS1", up=[(10, MCP)])
    schedule(cast.dam, "DAM1", 200, 500)
    assert operations.close_gate(actor=TIMETABLE, day=DAY) == ["DAM1"]
    assert told(cast.dispatcher).get().body["en"] == "DAM1"
    assert (told(cast.dam).count(), told(cast.gas).count()) == (1, 0)
