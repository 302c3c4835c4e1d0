"""Workers that die, hang or are busy, each caught when its step has written a part of its work."""

from contextlib import ExitStack

import pytest

from mms.core import calendar
from tests.faults.outcome import differences
from tests.faults.overhearing import overheard

STAGES = [("auction", "auction"), ("settlement", "slow"), ("invoicing", "slow")]


def test_the_undisturbed_run_has_prices_trades_statements_invoices_and_a_ledger(mms):
    def column(stage, table, name):
        return sorted(dict(row)[name] for row in mms.story.stages[stage].outcome[table].elements())

    assert column("auction", "dayahead_zoneresult", "prices_kurus") == [repr([980_00] * 24)]
    assert repr([980] * 24) in column("auction", "dayahead_confirmation", "bought_lots")
    assert str(24 * 98 * 980_00) in column("settlement", "statements_line", "amount_kurus")
    assert {"1", "2"} <= set(column("invoicing", "billing_invoice", "sequence"))
    assert column("invoicing", "billing_posting", "amount_kurus")
    assert column("invoicing", "core_notice", "subject")


def test_the_comparison_sees_one_lot_more(mms):
    stage = mms.begin("auction")
    assert mms.order("TOWN", 981).status == 201
    assert mms.order_on_the_page() == 302
    mms.play(stage.times)
    found = differences(mms.outcome(), stage.outcome)
    assert "prices_kurus" in found["dayahead_zoneresult"]
    assert "amount_kurus" in found["billing_posting"]


@pytest.mark.parametrize(("name", "queue"), STAGES)
def test_a_step_whose_process_is_killed_is_run_again_by_the_same_worker(mms, begin, name, queue):
    stage = begin(name)
    with mms.holding(stage.unwritten):
        mms.play_into(stage)
        mms.caught_midway(stage)
        assert mms.unfinished(stage)["state"] == "running"
        (child,) = mms.process(queue).children()
        child.kill()
    mms.play_out(stage)
    assert mms.attempts(stage) == (2, 1)
    assert differences(mms.outcome(), stage.outcome) == {}


@pytest.mark.parametrize(("name", "queue"), STAGES)
def test_a_step_whose_whole_worker_is_killed_is_late_until_another_starts(mms, begin, name, queue):
    stage = begin(name)
    before = mms.rows(f"SELECT count(*) FROM {stage.written}")
    with mms.holding(stage.unwritten):
        mms.play_into(stage)
        mms.caught_midway(stage)
        mms.kill(queue)
        mms.set_clock(stage.due_at + 2 * calendar.MINUTE)
        # The dead worker's session lets go of its locks, although what it waits for is still held.
        mms.wait_for(lambda: mms.unfinished(stage)["state"] == "late")
    assert mms.unfinished(stage)["reason"] == "It was cut off, and waits for a worker."
    assert mms.rows(f"SELECT count(*) FROM {stage.written}") == before
    mms.start(queue)
    mms.play_out(stage)
    assert mms.attempts(stage) == (2, 1)
    assert differences(mms.outcome(), stage.outcome) == {}


def test_a_step_that_kills_its_worker_again_fails_in_sight_and_can_be_retried(mms, begin):
    stage, session = begin("invoicing"), 0
    with mms.holding(stage.unwritten):
        mms.play_into(stage)
        for _ in range(2):
            session = mms.caught_midway(stage, other_than=session)
            mms.process("slow").children()[0].kill()
        mms.wait_for(lambda: mms.attempts(stage) == (2, 2))
        told = "SELECT role, body ->> 'en' FROM core_notice WHERE subject ->> 'en' LIKE 'A timed step failed%%'"
        assert mms.rows(told) == [("market_operator", "Cause: Cut off 2 times: its worker or the database stopped.")]
        step = mms.unfinished(stage)
        assert step["state"] == "failed"
        assert mms.call("operator", "POST", f"timetable/runs/{step['id']}/retry/").status == 204
    mms.play_out(stage)
    assert differences(mms.outcome(), stage.outcome).keys() == {"core_notice", "core_auditentry"}


def test_the_operator_takes_a_step_from_a_worker_that_hangs(mms, begin):
    stage = begin("invoicing")
    with ExitStack() as hanging:
        with mms.holding(stage.unwritten):
            mms.play_into(stage)
            mms.caught_midway(stage)
            hanging.enter_context(mms.frozen(*mms.process("slow").children()))
        assert mms.call("operator", "POST", f"timetable/runs/{mms.unfinished(stage)['id']}/restart/").status == 204
        mms.wait_for(lambda: mms.unfinished(stage)["state"] != "running")
    mms.play_out(stage)
    assert mms.attempts(stage) == (2, 1)
    assert differences(mms.outcome(), stage.outcome).keys() == {"core_auditentry"}


def test_a_long_settlement_delays_no_auction_and_is_not_sent_again(mms, begin):
    stage = begin("settlement")
    auction_at = mms.story.stages["auction"].due_at
    while auction_at <= stage.due_at:
        auction_at += calendar.DAY
    cleared = "SELECT 1 FROM core_run WHERE event = 'dayahead.clear' AND due_at = %s AND status = 'done'"
    with mms.holding(stage.unwritten):
        mms.play_into(stage)
        mms.caught_midway(stage)
        running = mms.unfinished(stage)["id"]
        with overheard(mms.redis) as heard:
            mms.forget_what_was_sent()
            mms.set_clock(auction_at)
            mms.wait_for(lambda: mms.rows(cleared, auction_at))
        assert mms.unfinished(stage)["state"] == "running"
    sent = [headers["argsrepr"] for headers in heard.values() if headers["task"] == "mms.execute"]
    assert sent
    assert repr((running,)) not in sent
