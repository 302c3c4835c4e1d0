"""A market day on two web servers, a worker for each queue and beat, which know PostgreSQL and Redis only by URL.

Production's clock cannot be moved, so the database is a sandbox, with no invented people in it. The test only sets
its clock and calls the API: beat and the workers run every step.
"""

import json
import signal
from contextlib import closing, contextmanager
from datetime import date

import psycopg
import pytest
from django.db import connection, transaction

from mms import processes
from mms.commands.worker import QUEUES
from mms.core import clock, timetable
from mms.core.actors import Role
from mms.core.models import Run
from mms.sandbox import servers
from tests import world
from tests.commands.running import environment, eventually, get
from tests.commands.serving import Caller, installation, serving, token_of
from tests.operating.test_metrics import TOKEN, samples
from tests.world import DAY, EVE, at

SETTLEMENT = "statements.correction"


@pytest.fixture
def web(transactional_db, tmp_path):
    world.open_market()
    clock.move_to(world.MORNING)
    with servers.embedded() as own, processes.Supervisor(tmp_path) as supervisor:
        own.redis.start()
        variables = {"REDIS_URL": own.redis.url, "MMS_LOG_FORMAT": "json", "MMS_METRICS_TOKEN": TOKEN}
        commands = {queue: ("worker", "--queue", queue, "--processes", 1) for queue in QUEUES} | {"beat": ("beat",)}
        for name, command in commands.items():
            shared = environment(**installation() | variables)
            supervisor.start(name, processes.mms(*command), stop_signal=signal.SIGKILL, env=shared)
        with serving(tmp_path, 2, **variables) as both:
            yield both


def call(server, token, method, address, body=None, status=200):
    with closing(Caller(server.port, token)) as caller:
        answer = caller.call(method, f"/api/v1/{address}", body)
    assert answer.status == status, answer
    return answer.body


def reach(instant, event, hour=0):
    clock.move_to(instant)
    eventually(lambda: timetable.is_done(event, DAY, hour), seconds=180)


def metrics(server):
    return samples(get(server.port, "/metrics", Authorization=f"Bearer {TOKEN}").body)


@contextmanager
def stuck_settlement():
    """A correction of January, which the slow worker takes up and which then waits for a lock, all day."""
    month = date(2024, 1, 1)
    taken = []
    with psycopg.connect(installation()["DATABASE_URL"]) as other:
        # The statement by which a writer holds this step's gate, repeated on a connection that keeps it.
        with (
            connection.execute_wrapper(lambda run, *sent: (taken.append(sent[:2]), run(*sent))[1]),
            transaction.atomic(),
        ):
            timetable.hold_gate(SETTLEMENT, month)
        other.execute(*next(sent for sent in taken if "advisory" in sent[0]))
        with transaction.atomic():
            run = timetable.request(SETTLEMENT, month)
        waiting = "SELECT pid FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"
        blocked = eventually(lambda: other.execute(waiting).fetchall(), seconds=180)
        yield run
        assert other.execute(waiting).fetchall() == blocked


def order(*points, day=DAY):
    curve = [{"price": price, "lots": lots} for price, lots in points]
    return {"day": str(day), "hourly": [{"hour": hour, "points": curve} for hour in range(24)]}


def test_a_market_day_runs_on_time_while_a_settlement_is_stuck(web, tmp_path):
    one, two = web
    gas, town = world.participant("GAS"), world.participant("TOWN", licence="retail")
    world.unit("GAS1", gas, mw=200)
    seller, buyer, dispatcher = (token_of(world.actor(who)) for who in (gas, town, Role.SYSTEM_OPERATOR))

    with stuck_settlement() as settlement:
        # The seller offers a lot for each lira, and the buyer takes 880 lots at any price.
        call(one, seller, "POST", "day-ahead/orders/", order(("0", 0), ("2700", -2700)), 201)
        call(two, buyer, "POST", "day-ahead/orders/", order(("0", 880), ("2700", 880)), 201)
        assert call(two, seller, "GET", f"day-ahead/orders/?day={DAY}")["count"] == 1

        reach(at(EVE, 12, 30), "dayahead.close_gate")
        for server in web:
            late = call(server, buyer, "POST", "day-ahead/orders/", order(("0", 990), ("2700", 990)), 400)
            assert late["problems"][0]["rule"] == "DUY 57(1)"

        reach(at(EVE, 13, 30), "dayahead.publish")
        reach(at(EVE, 14), "dayahead.finalise")
        (result,) = call(one, buyer, "GET", f"day-ahead/prices/?day={DAY}")
        assert (result["final"], result["prices"], result["sold_lots"]) == (True, ["880.00"] * 24, [880] * 24)
        (confirmation,) = call(two, seller, "GET", f"day-ahead/confirmations/?day={DAY}")["results"]
        assert confirmation["net"] == "1858560.00"  # 24 hours × 88 MWh × 880 TL

        schedule = {"fdgs_mwh": ["88"] * 24, "available_mw": ["200"] * 24}
        call(one, seller, "PUT", f"balancing/schedules/{DAY}/GAS1/", schedule)
        offers = {"hours": [{"hour": 0, "up": [{"mw": 20, "price": "1200"}]}]}
        call(two, seller, "PUT", f"balancing/offers/{DAY}/GAS1/", offers)
        reach(at(EVE, 23), "balancing.confirm_submissions")

        times = {"start": at(DAY, 0).isoformat(), "end": at(DAY, 1).isoformat()}
        terms = {"unit": "GAS1", "direction": "up", "mw": 20, "reason": "supply_demand_balance", **times}
        call(one, dispatcher, "POST", "balancing/instructions/", terms, 201)
        reach(timetable.due_at("balancing.publish_price", DAY, 0), "balancing.publish_price")
        (hour,) = call(two, buyer, "GET", f"balancing/prices/?day={DAY}")
        assert (hour["direction"], hour["net_mwh"], hour["smp"]) == ("deficit", "20.000000", "1200.00")

        # What the stuck worker has not fetched piles up in its own queue.
        eventually(lambda: metrics(one)["mms_queue_oldest_age_seconds", "slow"] > 0, seconds=180)
        for found in map(metrics, web):
            assert found["mms_steps", "slow", "running"] == 1
            assert found["mms_queue_messages", "slow"] >= 1
            assert found["mms_last_tick_timestamp_seconds",] > 0
            gate = Run.objects.get(event="dayahead.close_gate", day=DAY)
            assert found["mms_gate_last_delay_seconds", gate.event] == (gate.finished_at - gate.due_at).total_seconds()
        assert Run.objects.get(pk=settlement.pk).status == "due"
        assert not Run.objects.filter(status="failed").exists()

    def steps(queue):
        lines = map(json.loads, (tmp_path / f"{queue}.log").read_text().splitlines())
        return {
            (line["event"], line["day"], line["status"], line["run"]) for line in lines if line["message"] == "Step"
        }

    assert ("dayahead.close_gate", str(DAY), "done", gate.pk) in steps("gates")
    assert {step[:3] for step in steps("auction")} == {("dayahead.clear", str(DAY), "done")}
