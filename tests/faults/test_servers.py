"""Redis and PostgreSQL go away, while web, workers and beat stay up and recover by themselves."""

import signal

import pytest

from mms.commands.worker import QUEUES
from tests.faults.outcome import differences


def test_orders_are_taken_without_redis_and_the_timetable_goes_on_with_an_empty_one(mms):
    stage = mms.begin("auction")
    for queue in QUEUES:  # So that each worker holds a message which it has not acknowledged, and listens for more.
        mms.tick(queue, countdown=3600)
    mms.wait_for(lambda: sum(b'"eta": "' in message for message in mms.redis.hvals("unacked")) == len(QUEUES))
    mms.kill("redis")
    mms.buy()
    mms.set_clock(mms.story.gate_closes_at)
    assert mms.order("TOWN", 1).status == 400
    assert mms.call("operator", "GET", "timetable/health/").body["is_ticking"] is False
    assert mms.call("operator", "POST", "timetable/runs/1/restart/").status == 400
    mms.set_clock(stage.due_at)
    mms.start("redis")
    mms.play_out(stage)
    assert mms.call("operator", "GET", "timetable/health/").body["is_ticking"] is True
    assert differences(mms.outcome(), stage.outcome) == {}


def test_a_running_step_ends_without_redis(mms, begin):
    stage = begin("auction")
    with mms.holding(stage.unwritten):
        mms.play_into(stage)
        mms.caught_midway(stage)
        mms.kill("redis")
    mms.wait_for(lambda: mms.has_run_until(stage.due_at))
    mms.start("redis")
    mms.play_out(stage)
    assert mms.attempts(stage) == (1, 0)
    assert differences(mms.outcome(), stage.outcome) == {}


def test_a_message_that_is_lost_with_redis_is_sent_again(mms, begin):
    stage = begin("auction")
    mms.kill("auction")
    mms.play_into(stage)
    mms.wait_for(lambda: mms.redis.llen("auction"))
    mms.kill("redis")
    mms.start("redis", "auction")
    mms.play_out(stage)
    assert differences(mms.outcome(), stage.outcome) == {}


@pytest.mark.parametrize(
    ("name", "ending"),
    [("auction", signal.SIGKILL), ("settlement", signal.SIGINT), ("invoicing", signal.SIGQUIT)],
    ids=["crash-in-auction", "fast-in-settlement", "immediate-in-invoicing"],
)
def test_a_step_is_run_again_after_postgresql_restarts(mms, begin, name, ending):
    stage = begin(name)
    with mms.holding(stage.unwritten):
        mms.play_into(stage)
        mms.caught_midway(stage)
        mms.stop("postgres", ending)
    answer = mms.order("TOWN", 1)
    assert (answer.status, answer.body["error"]) == (503, "service_unavailable")
    assert mms.order_on_the_page() == 503
    mms.start("postgres")
    mms.play_out(stage)
    assert mms.attempts(stage) == (2, 1)
    assert mms.call("TOWN", "GET", "me/").status == 200
    assert differences(mms.outcome(), stage.outcome) == {}


def test_an_order_acknowledged_just_before_postgresql_crashes_is_in_the_auction(mms, begin):
    stage = begin("auction")
    mms.kill("postgres")
    mms.start("postgres")
    mms.play(stage.times)
    assert differences(mms.outcome(), stage.outcome) == {}
