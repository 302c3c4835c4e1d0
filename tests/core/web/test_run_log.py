"""What the market operator is shown of steps that are not finished. `tests/faults` does the same on real processes."""

from datetime import timedelta

import pytest
from django.core.cache import cache
from django.test import override_settings

from mms.core import clock, notices, timetable
from mms.core.actors import Role
from mms.core.errors import Forbidden, refusal
from mms.core.models import Notice, Run
from mms.core.text import msg
from mms.core.timetable import NotReady, Queue, State, workers
from tests import world
from tests.core.test_timetable import declare  # noqa: F401
from tests.world import DAY, EVE, at


@pytest.fixture
def step(declare):  # noqa: F811
    return declare


@pytest.fixture
def desk(client, market):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    return client


def shown():
    return [(each.run.event, each.state, str(each.reason)) for each in timetable.health().steps]


def test_a_step_is_late_a_minute_after_its_time_even_if_no_tick_has_entered_it(step):
    step("gate", 9)
    step("clear", 9, needs=("gate",), slow=True, urgent=True)
    clock.move_to(at(EVE, 9, 1))
    assert timetable.health().count(State.LATE) == 0
    clock.move_to(at(EVE, 9, 2))
    assert shown() == [
        ("gate", State.LATE, "No worker of the queue “gates” has taken it yet."),
        ("clear", State.WAITING, f"It follows: A step, {DAY}."),
    ]
    queues = timetable.health().queues
    assert (queues[Queue.GATES].late, queues[Queue.GATES].lateness) == (1, timedelta(minutes=2))
    assert (queues[Queue.AUCTION].waiting, queues[Queue.AUCTION].lateness) == (1, timedelta())
    assert not Run.objects.exists()


def test_a_step_that_waits_for_a_person_is_late_only_if_no_worker_asks_again(step):
    def wait(run):
        raise NotReady(msg("An objection is open."))

    step("final", 7, run=wait)
    timetable.run_due()
    assert shown() == [("final", State.WAITING, "An objection is open.")]
    clock.move_to(at(EVE, 9, 2))
    assert timetable.health().count(State.LATE) == 1


def test_a_failure_is_told_once_in_both_languages_and_an_old_message_does_not_hurry_the_next_try(step):
    def refuse(run):
        raise refusal(msg("Run {number} is not running.", number=7))

    ran = step("gate", 8, run=refuse)
    (run,) = timetable.ready_runs()
    assert [workers.attempt(run.pk), workers.attempt(run.pk), len(ran)] == [False, False, 1]
    clock.move_to(at(EVE, 9, 1))
    workers.attempt(run.pk)
    assert (Run.objects.get().attempts, Run.objects.get().interruptions) == (2, 0)
    assert shown() == [("gate", State.FAILED, "Run 7 is not running.")]
    assert Notice.objects.get().body["en"] == "Cause: Run 7 is not running."
    assert Notice.objects.get().body["tr"].startswith("Neden: ")


def test_a_message_does_not_run_a_step_before_its_turn(step):
    step("gate", 8)
    ran = step("clear", 8, needs=("gate",))
    timetable.ready_runs()
    assert not workers.attempt(Run.objects.get(event="clear").pk)
    assert ran == []


def test_late_steps_and_a_silent_timetable_are_on_the_home_page_and_in_the_api(desk):
    timetable.play_until(at(EVE, 12, 29))
    clock.move_to(at(EVE, 12, 32))
    home = desk.get("/").text
    assert "Timed steps that are late: 1" in home
    assert "The timetable has stopped" in home
    assert "Run the late steps now" in desk.get("/timetable/runs/").text
    listed = desk.get("/api/v1/timetable/unfinished/").json()["results"][0]
    assert (listed["id"], listed["state"], listed["queue"]) == (None, "late", "gates")
    gates = desk.get("/api/v1/timetable/health/").json()["queues"][0]
    assert gates == {"queue": "gates", "waiting": 0, "running": 0, "late": 1, "failed": 0, "lateness_seconds": 120}

    timetable.run_due()
    workers.tick()
    assert "Timed steps that are late" not in (home := desk.get("/").text)
    assert "The timetable has stopped" not in home
    assert "Every step that is due has run." in desk.get("/timetable/runs/").text


def test_the_timetable_counts_as_stopped_after_half_a_minute_without_a_tick(step):
    cache.set(workers._LAST_TICK, clock.real_now() - timedelta(seconds=31))
    assert not timetable.health().is_ticking


def test_the_run_log_and_progress_do_without_redis(step, desk, tmp_path):
    step("gate", 8, run=lambda run: timetable.report_progress(run, percent=50))
    gone = {"BACKEND": "django.core.cache.backends.redis.RedisCache", "LOCATION": f"unix://{tmp_path}/gone"}
    with override_settings(CACHES={"default": gone}):
        assert workers.attempt(timetable.ready_runs()[0].pk)
        assert timetable.progress(Run.objects.get()) == {}
        assert "The timetable has stopped" in desk.get("/timetable/runs/").text


def test_only_the_market_operator_reruns_steps(market):
    dispatcher = world.actor(Role.SYSTEM_OPERATOR)
    with pytest.raises(Forbidden):
        timetable.run_late(actor=dispatcher)
    with pytest.raises(Forbidden):
        timetable.restart(actor=dispatcher, run_id=1)


@pytest.mark.django_db(transaction=True)
def test_a_step_that_is_refused_only_at_its_commit_fails_with_that_cause(step):
    step("gate", 8, run=lambda run: notices.to_participants([999], msg("To nobody.")))
    (run,) = timetable.ready_runs()
    assert workers.attempt(run.pk) is False
    ((_, state, reason),) = shown()
    assert (state, Run.objects.get().interruptions) == (State.FAILED, 0)
    assert "violates foreign key constraint" in reason
