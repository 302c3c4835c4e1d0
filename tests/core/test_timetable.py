from datetime import time
from types import SimpleNamespace

import pytest

from mms.core import calendar, clock, timetable
from mms.core.actors import Role
from mms.core.models import Notice, Run
from mms.core.text import msg
from mms.core.timetable import Cadence, Event, NotReady, events
from tests.world import DAY, EVE, actor, at


@pytest.fixture
def declare(market, monkeypatch):
    """Replaces the apps' events with those that the test declares, each due on the eve at the given hour."""
    declared, ran = [], []
    monkeypatch.setattr(events, "discovery", SimpleNamespace(declared=lambda room, name: declared))

    def add(name, hour, run=None, **options):
        def due(slot, rules):
            return calendar.at(slot.day - calendar.DAY, time(hour))

        def log(row):
            ran.append((name, row.day))
            return run(row) if run else None

        declared.append(Event(name, msg("A step"), Cadence.DAILY, due, log, **options))
        events.all_events.cache_clear()
        return ran

    yield add
    events.all_events.cache_clear()


def test_a_step_runs_at_its_time_and_not_before(declare):
    ran = declare("gate", 12)
    timetable.play_until(at(EVE, 11, 59))
    assert ran == []
    timetable.play_until(at(EVE, 15))
    assert ran == [("gate", DAY)]
    assert Run.objects.get().finished_at == at(EVE, 12)


def test_a_step_delivered_twice_takes_effect_once(declare):
    ran = declare("gate", 8)
    (run,) = timetable.ready_runs()
    assert [timetable.execute(run.pk), timetable.execute(run.pk)] == [True, False]
    assert ran == [("gate", DAY)]


def test_steps_are_caught_up_in_order_after_downtime(declare):
    declare("clear", 12, needs=("gate",))
    ran = declare("gate", 12)
    clock.move_to(at(DAY, 15))
    timetable.run_due()
    tomorrow = DAY + calendar.DAY
    assert ran.index(("gate", DAY)) < ran.index(("clear", DAY)) < ran.index(("clear", tomorrow))
    assert ran.index(("gate", tomorrow)) < ran.index(("clear", tomorrow))


def test_a_failed_step_is_undone_reported_and_holds_up_what_needs_it(declare):
    def fail(run):
        Notice.objects.create(at=clock.now(), subject={"en": "half done"})
        raise ValueError("no luck")

    declare("check", 7, run=fail, precedes=("clear",))
    ran = declare("clear", 8)
    timetable.run_due(strict=False)
    assert ran == [("check", DAY)]
    assert Run.objects.get(event="check").outcome["en"] == "Unexpected error: ValueError: no luck"
    assert [notice.role for notice in Notice.objects.all()] == [Role.MARKET_OPERATOR]


def test_a_step_that_waits_is_tried_again_and_does_not_fail(declare):
    waits = [True]

    def finish(run):
        if waits:
            raise NotReady(msg("An objection is open."))

    declare("final", 8, run=finish)
    timetable.run_due()
    assert (Run.objects.get().status, Run.objects.get().outcome["en"]) == ("due", "An objection is open.")
    waits.clear()
    clock.move_to(at(EVE, 9, 1))
    timetable.run_due()
    assert timetable.is_done("final", DAY)


def test_a_moved_deadline_holds_and_a_closed_gate_closes_again(declare):
    ran = declare("gate", 12)
    operator = actor(Role.MARKET_OPERATOR)
    timetable.move_deadline(actor=operator, event="gate", day=DAY, to=at(EVE, 13))
    timetable.play_until(at(EVE, 12, 30))
    assert ran == []
    timetable.play_until(at(EVE, 13))
    timetable.move_deadline(actor=operator, event="gate", day=DAY, to=at(EVE, 14))
    assert not timetable.is_past("gate", DAY)
    timetable.play_until(at(EVE, 14))
    assert ran == [("gate", DAY)] * 2


def test_a_step_that_does_not_apply_is_skipped(declare):
    ran = declare("gate", 8, applies=lambda slot, rules: False)
    timetable.run_due()
    assert (ran, Run.objects.get().status) == ([], "skipped")


def move(event, to):
    timetable.move_deadline(actor=actor(Role.MARKET_OPERATOR), event=event, day=DAY, to=to)


def test_a_row_entered_with_the_time_from_before_a_move_waits_for_the_new_time(declare):
    ran = declare("gate", 8)
    move("gate", at(EVE, 13))
    stale = Run.objects.create(event="gate", day=DAY, due_at=at(EVE, 8))
    assert not timetable.execute(stale.pk)
    timetable.play_until(at(EVE, 15))
    assert (ran, Run.objects.get().finished_at) == ([("gate", DAY)], at(EVE, 13))


def test_a_reopened_gate_is_upcoming(declare):
    declare("gate", 8)
    timetable.run_due()
    move("gate", at(EVE, 13))
    assert [(step.slot.day, step.due_at) for step in timetable.upcoming(until=at(EVE, 23))] == [(DAY, at(EVE, 13))]


def test_moving_a_step_that_was_only_requested_so_far_adds_no_run(declare):
    declare("clear", 12)
    timetable.request("clear", DAY)
    timetable.run_due()
    move("clear", at(EVE, 13))
    timetable.play_until(at(EVE, 15))
    assert Run.objects.filter(finished_at=at(EVE, 13)).count() == 1


def test_moving_a_step_that_does_not_apply_does_not_run_it(declare):
    ran = declare("gate", 8, applies=lambda slot, rules: False)
    timetable.run_due()
    move("gate", at(EVE, 13))
    timetable.play_until(at(EVE, 15))
    assert ran == []


def test_a_requested_run_that_waits_keeps_no_other_day_waiting(declare):
    def wait_on_rerun(run):
        if run.sequence:
            raise NotReady(msg("An objection is open."))

    declare("settle", 8, run=wait_on_rerun)
    timetable.run_due()
    timetable.request("settle", DAY)
    timetable.play_until(at(DAY, 9))
    assert timetable.is_done("settle", DAY + calendar.DAY)
