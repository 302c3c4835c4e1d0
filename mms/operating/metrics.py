"""Prometheus metrics, read from PostgreSQL and Redis at each scrape, so that every web process gives the same.

Labels name only events, queues and states: nothing here is about a participant.
"""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime, timedelta

from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import Count, Min
from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from redis import RedisError

from mms.core import clock, timetable
from mms.core.models import Mail, Run
from mms.core.timetable.watching import State
from mms.operating import queues

logger = logging.getLogger(__name__)

CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"

_GATES_AHEAD = timedelta(days=2)
_RUNS_BACK = timedelta(days=62)  # Far enough to hold a run of each monthly event.


def scrape() -> bytes:
    registry = CollectorRegistry()
    registry.register(_Market())
    return generate_latest(registry)


class _Market(Collector):
    def collect(self) -> Iterator[Metric]:
        yield from _if_up("postgres", DatabaseError, _gates, _steps, _outbox, _connections)
        yield from _if_up("redis", RedisError, _queues)


def _if_up(server: str, fault: type[Exception], *readers: Callable[[], Iterable[Metric]]) -> list[Metric]:
    """A server that is away takes only its own metrics with it."""
    try:
        found = [metric for read in readers for metric in read()]
    except fault as error:
        logger.warning("No metrics from %s: %s", server, error)
        found = []
    return [_gauge(f"{server}_up", "Whether the server answered this scrape.", bool(found)), *found]


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"mms_{name}", meaning, value)


def _gauges(name: str, meaning: str, label: str, values: Mapping[str, float]) -> Metric:
    family = GaugeMetricFamily(f"mms_{name}", meaning, labels=[label])
    for labelled, value in sorted(values.items()):
        family.add_metric([labelled], value)
    return family


def _is_gate(event: str) -> bool:
    return event.endswith((".gate", ".close_gate"))


def _last_done(now: datetime) -> list[Run]:
    done = Run.objects.filter(status=Run.Status.DONE, due_at__gte=now - _RUNS_BACK)
    return list(done.order_by("event", "-finished_at", "-due_at").distinct("event"))


def _gates() -> Iterator[Metric]:
    now = clock.now()
    yield _gauge("market_time_seconds", "The market's clock, in seconds since 1970.", now.timestamp())
    coming = reversed(timetable.upcoming(until=now + _GATES_AHEAD))
    closings = {each.event.name: each.due_at.timestamp() for each in coming if _is_gate(each.event.name)}
    yield _gauges("gate_next_closing_timestamp_seconds", "When the gate closes next.", "event", closings)
    delays = {
        run.event: (run.finished_at - run.due_at).total_seconds()
        for run in _last_done(now)
        if run.finished_at and _is_gate(run.event)
    }
    yield _gauges("gate_last_delay_seconds", "How long after its time the last closing was done.", "event", delays)


def _steps() -> Iterator[Metric]:
    now, health = clock.now(), timetable.health()
    ticked = health.last_tick.timestamp() if health.last_tick else 0
    yield _gauge("last_tick_timestamp_seconds", "When a worker last took beat's tick; 0 if unknown.", ticked)

    steps = GaugeMetricFamily("mms_steps", "Steps that are not finished.", labels=["queue", "state"])
    for queue, figures in health.queues.items():
        for state in State:
            steps.add_metric([queue.value, state.value], getattr(figures, state.value))
    yield steps

    overdue = dict.fromkeys(map(str, timetable.all_events()), 0.0)
    for step in health.steps:
        overdue[step.run.event] = max(overdue[step.run.event], (now - step.run.due_at).total_seconds())
    yield _gauges("step_overdue_seconds", "How long the oldest unfinished step has been due.", "event", overdue)
    durations = {run.event: (run.duration_ms or 0) / 1000 for run in _last_done(now)}
    yield _gauges("step_last_duration_seconds", "How long the last finished step took.", "event", durations)


def _outbox() -> Iterator[Metric]:
    waiting = Mail.objects.filter(status=Mail.Status.WAITING).aggregate(count=Count("id"), since=Min("written_at"))
    age = (clock.real_now() - waiting["since"]).total_seconds() if waiting["since"] else 0
    yield _gauge("outbox_waiting", "E-mails that are still to be sent.", waiting["count"])
    yield _gauge("outbox_oldest_age_seconds", "How long the oldest of them has waited.", age)
    yield _gauge("outbox_failed", "E-mails that were given up.", Mail.objects.filter(status=Mail.Status.FAILED).count())


def _connections() -> Iterator[Metric]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT sum(numbackends), current_setting('max_connections')::int FROM pg_stat_database")
        used, limit = cursor.fetchone()
    yield _gauge("postgres_connections", "Connections to the server, from all its clients.", used)
    yield _gauge("postgres_max_connections", "How many it allows.", limit)


def _queues() -> Iterator[Metric]:
    now = clock.real_now().timestamp()
    backlogs = {queue.value: queues.backlog(queue.value) for queue in timetable.Queue}
    depths = {queue: backlog.messages for queue, backlog in backlogs.items()}
    yield _gauges("queue_messages", "Messages that no worker has fetched.", "queue", depths)
    ages = {queue: max(0, now - (backlog.oldest_sent_at or now)) for queue, backlog in backlogs.items()}
    yield _gauges("queue_oldest_age_seconds", "How long the oldest of them has waited.", "queue", ages)
