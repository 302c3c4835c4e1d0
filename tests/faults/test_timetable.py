"""Too many ticks, too many messages, and none at all."""

import re
import time
from collections import Counter
from datetime import date

import pytest

from mms.core import calendar
from tests.faults.installation import EVERYTHING
from tests.faults.outcome import differences
from tests.faults.overhearing import overheard
from tests.faults.story import COUNTED_FROM_THE_NOTICE, TWO_DAYS_LATER


def test_two_beats_run_each_step_once(mms, begin):
    try:
        for name in ("auction", "invoicing"):
            stage = begin(name)
            mms.start("second beat")  # This returns when it has sent something, as it did for the first.
            mms.play(stage.times, hurry=False)
            assert mms.attempts(stage) == (1, 0)
            assert differences(mms.outcome(), stage.outcome) == {}
    finally:
        mms.kill("second beat")


@pytest.mark.parametrize("name", ["auction", "settlement", "invoicing"])
def test_a_job_delivered_twice_takes_effect_once(mms, begin, name):
    stage = begin(name)
    with overheard(mms.redis, echo=True) as heard:
        mms.play(stage.times)
    mms.wait_for(lambda: not any(map(mms.redis.llen, ("gates", "auction", "slow"))))
    steps = mms.rows("SELECT id, attempts FROM core_run WHERE due_at > %s AND status = 'done'", stage.start)
    assert {repr((run_id,)) for run_id, _ in steps} <= {headers["argsrepr"] for headers in heard.values()}
    assert {attempts for _, attempts in steps} == {1}
    assert differences(mms.outcome(), stage.outcome) == {}


def test_without_beat_a_step_is_shown_late_and_the_operator_runs_it(mms, begin):
    stage = begin("invoicing")
    mms.play(instant for instant in stage.times if instant < stage.due_at)
    mms.kill("beat")
    gates = mms.process("gates")
    with mms.frozen(gates, *gates.children()):  # So that no tick which is still on its way does the work.
        mms.set_clock(stage.due_at + 2 * calendar.MINUTE)
        assert mms.unfinished(stage)["state"] == "late"
        assert mms.call("operator", "POST", "timetable/run-late/").status == 204
        mms.wait_for(lambda: mms.attempts(stage) == (1, 0))
    mms.play_out(stage)
    assert differences(mms.outcome(), stage.outcome).keys() == {"core_auditentry"}


def test_two_market_days_are_caught_up_after_everything_was_stopped(mms, begin):
    begin("auction")
    mms.kill(*reversed(EVERYTHING))
    mms.start("postgres")
    mms.set_clock(TWO_DAYS_LATER)
    began = time.monotonic()
    mms.start(*EVERYTHING)
    mms.wait_for(lambda: mms.has_run_until(TWO_DAYS_LATER))
    print(f"Recovered in {time.monotonic() - began:.1f} s.")

    # The advances are notified on Friday, and so are paid on Monday. Nothing else differs, and nobody is overdue.
    ours, theirs = mms.outcome(but=COUNTED_FROM_THE_NOTICE), mms.story.after_two_days
    assert differences(without_payouts(ours), without_payouts(theirs)) == {}
    assert ("payments_payout" in ours, "payments_payout" in theirs) == (False, True)
    due_days = [calendar.day_of(due_at) for (due_at,) in mms.rows("SELECT due_at FROM billing_openitem")]
    assert len(due_days) == 4  # A buyer and a seller on each day.
    assert min(due_days) == date(2024, 3, 4)


def without_payouts(outcome):
    return {
        table: Counter(row for row in rows.elements() if not re.search("list_payouts|Payouts listed", repr(row)))
        for table, rows in outcome.items()
        if table != "payments_payout"
    }
