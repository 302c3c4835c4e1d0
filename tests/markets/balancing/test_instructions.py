"""Instructions, the desk and the published hour (DUY 68, 72-75; TAG 3, 5)."""

from datetime import date, timedelta
from fractions import Fraction

import pytest
from django.db import DatabaseError

from markets.balancing import jobs, operations, queries
from markets.balancing.models.instructions import Instruction, SystemPrice
from markets.balancing.queries import instructions as reads
from markets.balancing.queries.desk import desk
from markets.balancing.rules.kinds import Reason
from mms.core import clock, timetable
from mms.core.actors import TIMETABLE
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.timetable import events
from tests import world
from tests.markets.balancing import plants
from tests.markets.balancing.plants import DOWN, MCP, UP, issue, told
from tests.world import DAY, EVE, at

NEXT = date(2024, 2, 2)


def publish(*hours):
    clock.move_to(at(NEXT, 2))
    return [row for hour in hours for row in operations.publish_price(actor=TIMETABLE, day=DAY, hour=hour)]


def slices():
    return [(s.hour, s.level, s.price_kurus, s.mw, s.minutes) for s in queries.accepted_slices(DAY, NEXT)]


def end(cast, instruction, when=None):
    return operations.end_instruction(
        actor=cast.dispatcher, instruction_id=instruction.pk, ends_at=when and at(DAY, *when)
    )


def test_by_default_an_instruction_runs_from_this_minute_to_the_end_of_the_day(running):
    clock.move_to(at(DAY, 10, 7) + timedelta(seconds=42))
    instruction = issue(running, "GAS1", UP, 30, reason=Reason.VOLTAGE_STABILITY)
    assert (instruction.starts_at, instruction.ends_at, instruction.tag) == (at(DAY, 10, 7), at(NEXT, 0), 1)
    assert "GAS1: Up (YAL), 30 MW" in told(running.gas).get().subject["en"]
    assert not told(running.dam).exists()


def test_instructions_are_issued_from_17_00_the_day_before(running):
    clock.move_to(at(EVE, 16, 59))
    with pytest.raises(Refusal, match="can be issued from"):
        issue(running, "GAS1", UP, 30, (0, 0))
    clock.move_to(at(EVE, 17))
    assert issue(running, "GAS1", UP, 30, (0, 0)).day == DAY


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"starts_at": at(DAY, 9, 59)}, "starts_at"),
        ({"starts_at": at(DAY, 11) + timedelta(seconds=1)}, "starts_at"),
        ({"ends_at": at(DAY, 10)}, "ends_at"),
        ({"ends_at": at(NEXT, 0, 1)}, "ends_at"),
        ({"mw": 0}, "mw"),
        ({"mw": 10**30}, "mw"),
        ({"unit": "NOWHERE"}, "unit"),
        ({"unit": "WIND1"}, "unit"),
    ],
)
def test_a_faulty_instruction_is_refused_at_its_field(running, change, field):
    order = {"unit": "GAS1", "direction": UP, "mw": 10, "reason": Reason.SUPPLY_DEMAND_BALANCE, **change}
    with pytest.raises(Refusal) as caught:
        operations.issue_instruction(actor=running.dispatcher, **order)
    assert [problem.place["field"] for problem in caught.value.problems] == [field]
    assert not Instruction.objects.exists()


def test_only_the_system_operator_issues_and_ends(running):
    instruction = issue(running, "GAS1", UP, 30)
    running.dispatcher = running.gas
    with pytest.raises(Forbidden):
        issue(running, "GAS1", UP, 30)
    with pytest.raises(Forbidden):
        end(running, instruction)


def test_instructions_together_stay_within_the_offer_in_every_minute(running):
    issue(running, "GAS1", UP, 70, (11, 30), (11, 40))
    with pytest.raises(Refusal, match="Hour 11: GAS1 offers 100 MW, of which 30 MW are free"):
        issue(running, "GAS1", UP, 31, (10, 0), (11, 31))
    issue(running, "GAS1", UP, 100, (10, 0), (11, 30))
    issue(running, "GAS1", UP, 100, (11, 40), (12, 0))
    assert issue(running, "GAS1", UP, 30, (11, 30), (11, 40)).mw == 30


def test_a_dispatcher_is_stopped_if_a_colleague_took_the_level_first(running):
    issue(running, "GAS1", UP, 50, seen_taken_mw=0)
    with pytest.raises(Refusal, match="now has 50 MW instructed"):
        issue(running, "GAS1", UP, 50, seen_taken_mw=0)
    assert issue(running, "GAS1", UP, 50, seen_taken_mw=50).mw == 50


def test_an_instruction_across_hours_is_cut_into_each_hours_levels(running):
    issue(running, "GAS1", UP, 70, (10, 44), (12, 1))
    prices = publish(10, 11, 12, 13)
    assert slices() == [
        (10, 1, 210_000, 50, 16),
        (10, 2, 220_000, 20, 16),
        (11, 1, 210_000, 50, 60),
        (11, 2, 220_000, 20, 60),
        (12, 1, 210_000, 50, 1),
        (12, 2, 220_000, 20, 1),
    ]
    assert queries.accepted_slices(DAY, NEXT)[-1].energy_wh == Fraction(1_000_000, 3)
    # In hour 11, 70 MWh reach the dam's first level, though the dam had no instruction.
    assert [(row.direction, row.smp_kurus) for row in prices] == [
        ("deficit", 210_000),
        ("deficit", 215_000),
        ("deficit", 210_000),
        ("balanced", MCP),
    ]


def test_both_tags_count_in_the_net_volume(running):
    issue(running, "GAS1", UP, 40, (10, 0), (11, 0))
    issue(running, "DAM1", DOWN, 80, (10, 30), (12, 0), Reason.TRANSMISSION_OVERLOAD)
    assert [(row.direction, row.net_mw_minutes, row.smp_kurus) for row in publish(10, 11)] == [
        ("balanced", 0, MCP),
        ("surplus", -4800, 190_000),
    ]


def test_each_zone_has_its_own_direction_and_price(market):
    cast = plants.register(zones=("TR1", "TR2"))
    plants.submit_all(cast)
    issue(cast, "GAS1", UP, 70, (10, 0), (11, 0))
    issue(cast, "DAM1", DOWN, 10, (10, 0), (11, 0))
    publish(10)
    prices = queries.system_prices(DAY, NEXT)
    assert prices[world.zone("TR1").pk, DAY, 10][:3] == ("deficit", 4200, 220_000)
    assert prices[world.zone("TR2").pk, DAY, 10][:3] == ("surplus", -600, 150_000)


def test_ending_an_instruction_stops_its_energy_and_frees_its_megawatts(running):
    first = issue(running, "GAS1", UP, 100)
    clock.move_to(at(DAY, 10, 20) + timedelta(seconds=30))
    assert end(running, first).ends_at == at(DAY, 10, 20)
    issue(running, "GAS1", UP, 10, end=(10, 25))
    with pytest.raises(Refusal, match="already ended"):
        end(running, first)
    assert [row.net_mw_minutes for row in publish(10, 11)] == [100 * 20 + 10 * 5, 0]


def test_an_end_can_only_be_brought_forward_and_never_into_the_past(running):
    instruction = issue(running, "GAS1", UP, 10, end=(12, 0))
    clock.move_to(at(DAY, 11))
    for when, words in (((12, 1), "issue another"), ((10, 59), "has passed")):
        with pytest.raises(Refusal, match=words):
            end(running, instruction, when)
    assert end(running, instruction, (11, 30)).planned_end == at(DAY, 12)
    with pytest.raises(DatabaseError):
        Instruction.objects.update(mw=11)


def test_an_instruction_ended_before_it_begins_is_cancelled(running):
    instruction = issue(running, "GAS1", UP, 100, (11, 30))
    end(running, instruction)
    assert reads.instruction(actor=running.gas, instruction_id=instruction.pk).state == "cancelled"
    assert not reads.open_instructions(actor=running.gas).exists()
    assert (publish(11)[0].direction, slices()) == ("balanced", [])


def test_an_emergency_goes_beyond_the_offer_at_the_mcp_but_not_beyond_the_plant(running):
    with pytest.raises(Refusal, match="only 300 MW more"):
        issue(running, "GAS1", UP, 301, end=(11, 0), is_emergency=True)
    issue(running, "GAS1", UP, 300, end=(11, 0), is_emergency=True)
    assert publish(10)[0].smp_kurus == 260_000
    assert slices()[-1] == (10, None, MCP, 200, 60)


def test_an_emergency_to_a_unit_that_is_no_balancing_unit_is_neither_paid_nor_counted(running):
    issue(running, "WIND1", DOWN, 30, end=(11, 0), is_emergency=True)
    assert (publish(10)[0].direction, slices()) == ("balanced", [])


def test_settlement_reads_only_the_latest_version_of_an_hour(running):
    issue(running, "GAS1", UP, 10, end=(11, 0))
    publish(10, 10)
    assert [price.version for price in queries.system_prices(DAY, NEXT).values()] == [2]
    assert slices() == [(10, 1, 210_000, 10, 60)]


def test_the_timetable_publishes_each_hour_within_two_hours_of_its_end(running, monkeypatch):
    own = {event.name: event for event in jobs.EVENTS}
    for module in (events, timetable.deadlines, timetable.runs):
        monkeypatch.setattr(module, "all_events", lambda: own)
    clock.move_to(at(EVE, 15))
    timetable.play_until(at(NEXT, 1))
    rows = list(SystemPrice.objects.order_by("hour"))
    assert [row.published_at for row in rows] == [at(DAY, 2) + timedelta(hours=hour) for hour in range(24)]


def test_an_hour_waits_for_its_day_ahead_price(running):
    clock.move_to(at(NEXT, 5))
    with pytest.raises(timetable.NotReady):
        operations.publish_price(actor=TIMETABLE, day=NEXT, hour=0)


def test_a_quiet_hour_takes_six_queries(running, django_assert_num_queries):
    with django_assert_num_queries(6):
        publish(10)


def test_the_desk_ranks_offers_and_shows_what_is_taken(running):
    issue(running, "GAS1", UP, 60, end=(10, 30))
    view = desk(actor=running.dispatcher, day=DAY, hour=10)
    assert [(e.unit, e.level, e.price_kurus, e.taken_mw, e.cumulative_mw, e.reach_mw) for e in view.up] == [
        ("GAS1", 1, 210_000, 50, 50, 0),
        ("DAM1", 1, 215_000, 0, 90, 40),
        ("GAS1", 2, 220_000, 10, 140, 40),
        ("DAM1", 2, 260_000, 0, 200, 100),
    ]
    assert [entry.price_kurus for entry in view.down] == [190_000, 150_000]
    assert view.outcome == ("deficit", 1800, 210_000)
    clock.move_to(at(DAY, 10, 30))
    assert desk(actor=running.dispatcher, day=DAY, hour=10).up[0].free_mw == 50


def test_a_participant_sees_neither_the_desk_nor_anothers_instructions(running):
    instruction = issue(running, "GAS1", UP, 10, end=(11, 0))
    assert not reads.open_instructions(actor=running.dam).exists()
    publish(10)
    assert [reads.acceptances(actor=actor, day=DAY).count() for actor in (running.gas, running.dam)] == [1, 0]
    assert not reads.instructions(actor=running.dam, day=DAY).exists()
    with pytest.raises(NotFound):
        reads.instruction(actor=running.dam, instruction_id=instruction.pk)
    with pytest.raises(Forbidden):
        desk(actor=running.gas, day=DAY, hour=10)
