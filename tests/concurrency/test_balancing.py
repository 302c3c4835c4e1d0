"""Races between dispatchers, and between a participant and the gate. Each is shown to go wrong with its lock off."""

import threading
from contextlib import suppress

import pytest
from django.core.cache import cache

from markets.balancing.models.instructions import Instruction
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.rules import dispatch, submissions
from mms.core import audit, clock, timetable
from mms.core.models import Run
from tests import world
from tests.concurrency.racing import PATIENCE_SECONDS, meet_before, together
from tests.markets.balancing import plants
from tests.markets.balancing.plants import MCP, UP, issue, offer, schedule


@pytest.fixture
def cast(transactional_db):
    cache.clear()
    with clock.frozen(world.MORNING):
        world.open_market()
        yield plants.register()


def test_two_dispatchers_never_take_the_same_megawatts(cast, locked, monkeypatch):
    plants.submit_all(cast)
    meet_before(monkeypatch, dispatch, "peak_mw", locked)
    together(*[lambda: issue(cast, "GAS1", UP, 100, end=(10, 30))] * 2)
    assert sum(Instruction.objects.values_list("mw", flat=True)) == (100 if locked else 200)


def test_a_schedule_and_an_offer_that_arrive_together_never_contradict_each_other(cast, locked, monkeypatch):
    schedule(cast.gas, "GAS1", 400, 600)
    barrier = threading.Barrier(2)

    def wait_before_commit(*args, **details):
        with suppress(threading.BrokenBarrierError):
            barrier.wait(PATIENCE_SECONDS if locked else 30)

    monkeypatch.setattr(audit, "record", wait_before_commit)
    together(lambda: schedule(cast.gas, "GAS1", 600, 600), lambda: offer(cast.gas, "GAS1", up=[(200, MCP)]))
    assert [Schedule.objects.count() == 2, Offer.objects.exists()].count(True) == (1 if locked else 2)


def test_a_schedule_acknowledged_at_the_last_moment_is_seen_by_the_gate(cast, locked, monkeypatch):
    checked, closed, real = threading.Event(), threading.Event(), submissions.schedule_problems

    def slow_check(*args, **more):
        checked.set()
        closed.wait(PATIENCE_SECONDS if locked else 30)
        return real(*args, **more)

    def close_gate():
        assert checked.wait(30)
        clock.move_to(run.due_at)
        assert timetable.execute(run.pk, strict=True)
        closed.set()

    run = Run.objects.create(event="balancing.close_gate", day=world.DAY, due_at=world.at(world.EVE, 16))
    monkeypatch.setattr(submissions, "schedule_problems", slow_check)
    together(lambda: schedule(cast.gas, "WIND1", 30, 60), close_gate)
    run.refresh_from_db()
    assert Schedule.objects.exists()
    assert run.outcome["en"] == f"Units without a schedule or offers: {2 if locked else 3}."
