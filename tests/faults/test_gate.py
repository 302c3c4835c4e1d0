"""Orders over HTTP race the gate, while a worker closes it. Each is acknowledged and in the auction, or refused."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

from tests.faults.story import DAY, RACERS

MOST_ORDERS = 600  # A racer's nth order is for n lots, and GAS can serve all four in full.


def bought(mms):
    query = """
        SELECT code, bought_lots[1] FROM dayahead_confirmation
        JOIN registration_participant ON registration_participant.id = participant_id WHERE code = ANY(%s)"""
    return dict(mms.rows(query, list(RACERS)))


def is_refused_by_the_gate(answer):
    return answer.status == 400 and f"The gate for {DAY} closed" in answer.body["problems"][0]["message"]


def test_the_last_acknowledged_order_of_each_racer_is_in_the_auction_and_no_refused_one(mms):
    stage, answers = mms.begin("auction"), {racer: [] for racer in RACERS}

    def race(racer):
        for lots in range(1, MOST_ORDERS):
            answers[racer].append(answer := mms.order(racer, lots, hours=[0]))
            if answer.status != 201:
                return

    with ThreadPoolExecutor(len(RACERS)) as pool:
        races = [pool.submit(race, racer) for racer in RACERS]
        mms.wait_for(lambda: all(answers.values()))
        mms.set_clock(mms.story.gate_closes_at - timedelta(seconds=0.5))
        mms.wait_for(lambda: mms.tick() or all(each.done() for each in races))
    mms.play(stage.times)
    assert [each.result() for each in races] == [None] * len(RACERS)
    assert all(own[0].status == 201 and is_refused_by_the_gate(own[-1]) for own in answers.values())
    acknowledged = {racer: len(own) - 1 for racer, own in answers.items()}
    assert bought(mms) == acknowledged
    stored = mms.rows("SELECT count(*) FROM dayahead_order WHERE day = %s", DAY)[0][0]
    assert stored == sum(acknowledged.values()) + 1  # And GAS's.


def test_the_gate_waits_for_an_order_that_is_on_its_way_in(mms):
    def waiting_for(kind):
        return len(mms.rows("SELECT 1 FROM pg_locks WHERE locktype = %s AND NOT granted", kind))

    stage = mms.begin("auction")
    with ThreadPoolExecutor(2) as pool, mms.holding("dayahead_order"):
        early = pool.submit(mms.order, "R1", 7)
        mms.wait_for(lambda: waiting_for("relation"))
        mms.set_clock(stage.due_at)
        mms.wait_for(lambda: waiting_for("advisory"))
        late = pool.submit(mms.order, "R2", 9)
        mms.wait_for(lambda: late.done() or waiting_for("advisory") == 2)
        assert mms.rows("SELECT 1 FROM dayahead_auction") == []
    mms.play_out(stage)
    assert early.result().status == 201
    assert is_refused_by_the_gate(late.result())
    assert bought(mms) == {"R1": 7}
