"""A whole installation of the tests' own: PostgreSQL with durable commits, Redis, a worker per queue, beat and web."""

import pickle
import shutil
import signal
import sys
import time
from contextlib import ExitStack, closing, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path
from secrets import token_hex
from urllib.parse import urlencode

import psutil
import psycopg
from celery import Celery
from redis import Redis

from mms import processes
from mms.commands.worker import QUEUES, node_name
from mms.core import clock
from mms.sandbox.servers import Postgres, Valkey
from mms.settings import connections
from tests.commands.running import environment, eventually, free_port, get
from tests.commands.serving import Caller
from tests.faults import outcome, snapshots
from tests.faults.overhearing import overheard
from tests.faults.story import DAY, NEXT_DAY

PATIENCE_SECONDS = 180
EVERYTHING = ("postgres", "redis", *QUEUES, "beat", "web")

_WRITE_STORY = "import sys, django; django.setup(); from tests.faults import story; story.write(*sys.argv[1:])"


class Installation:
    def __init__(self, runtime):
        self._runtime, self._running, self.port = runtime, {}, free_port()
        self._url, redis_url = Postgres(runtime, None).url, Valkey(runtime, None).url
        self._environment = environment(
            DATABASE_URL=self._url, REDIS_URL=redis_url, MMS_SANDBOX="1", MMS_SECRET_KEY=token_hex(32)
        )
        self.redis = Redis.from_url(redis_url)
        self._celery = Celery(broker=connections.broker(redis_url), set_as_current=False)

    def open(self):
        self.start("postgres", "redis")
        path = self._runtime / "story"
        with processes.Supervisor(self._runtime) as supervisor:
            supervisor.run(
                "story",
                [sys.executable, "-c", _WRITE_STORY, path],
                env=self._environment | {"DJANGO_SETTINGS_MODULE": "mms.settings"},
                cwd=Path(__file__).parents[2],
            )
        self.story = pickle.loads(path.read_bytes())

    def close(self):
        self._celery.close()
        self.redis.close()
        self.kill(*(name for name in self._running if name != "postgres"))
        self.stop("postgres", signal.SIGQUIT)

    # Processes

    def start(self, *names):
        """Start those that are down, and wait until they are at work."""
        starting = [name for name in names if name not in self._running or not _is_alive(self.process(name))]
        for name in starting:
            self.kill(name)
            stack, pids = ExitStack(), []
            supervisor = stack.enter_context(processes.Supervisor(self._runtime, on_start=pids.append))
            if name == "postgres":
                shutil.rmtree(self._runtime / "postgres", ignore_errors=True)
                Postgres(self._runtime, supervisor).start(self._runtime / "data", durable=True)
            elif name == "redis":
                (self._runtime / "redis.sock").unlink(missing_ok=True)
                Valkey(self._runtime, supervisor).start()
            else:
                supervisor.start(name, processes.mms(*self._arguments(name)), env=self._environment)
            self._running[name] = (psutil.Process(pids[-1]), stack)
        if ours := [name for name in starting if name not in ("postgres", "redis")]:
            with overheard(self.redis) as heard:
                self.wait_for(lambda: all(self._is_up(name, list(heard.values())) for name in ours))

    def _is_up(self, name, heard):
        if name in QUEUES:
            return f"{node_name(name, self.process(name).pid)} ready." in (self._runtime / f"{name}.log").read_text()
        if name.endswith("beat"):
            return any(headers["origin"].startswith(f"gen{self.process(name).pid}@") for headers in heard)
        return name != "web" or get(self.port, "/healthz")

    def _arguments(self, name):
        if name in QUEUES:
            return "worker", "--queue", name, "--processes", 2 if name == "gates" else 1
        return ("serve", "--port", self.port, "--processes", 1) if name == "web" else ("beat",)

    def process(self, name):
        return self._running[name][0]

    def stop(self, name, number):
        """Send a signal and wait for the end. SIGKILL goes to the children too, as a power cut would."""
        if name not in self._running:
            return
        process, stack = self._running.pop(name)
        family = [process]
        if number == signal.SIGKILL:
            with suppress(psutil.NoSuchProcess):
                process.suspend()  # Or it might start another child, or clear up after one.
                family = [*process.children(recursive=True), process]
        for member in family:
            with suppress(psutil.NoSuchProcess):
                member.send_signal(number)
        eventually(lambda: not any(map(_is_alive, family)))
        stack.close()

    def kill(self, *names):
        for name in names:
            self.stop(name, signal.SIGKILL)

    @contextmanager
    def frozen(self, *members):
        """These processes hang until the end of the block."""
        with ExitStack() as stack:
            for member in members:
                member.suspend()
                stack.callback(member.resume)
            yield

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (found := condition()):
            ended = [name for name, (process, _) in self._running.items() if not _is_alive(process)]
            assert not ended, f"{ended} ended.\n{self._logs()}"
            assert time.monotonic() < deadline, f"It never came true.\n{self._logs()}"
            time.sleep(0.03)
        return found

    def _logs(self):
        return "\n".join(f"{log.name}:\n{log.read_text()[-2000:]}" for log in self._runtime.glob("*.log"))

    # The database

    def connect(self, **options):
        return psycopg.connect(self._url, **options)

    def rows(self, query, *values):
        with self.connect() as connection:
            return connection.execute(query, values).fetchall()

    def outcome(self, **options):
        with self.connect() as connection:
            return outcome.read(connection, **options)

    @contextmanager
    def holding(self, table):
        """Whoever writes to this table waits until the end of the block."""
        with closing(self.connect()) as connection:
            connection.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield

    def caught_midway(self, stage, *, other_than=0):
        """Wait for a session that has written a part of the stage's step and waits to write more. Return its number."""
        query = """
            SELECT pid FROM pg_locks AS waiting JOIN pg_locks AS held USING (pid)
            WHERE waiting.relation = %s::regclass AND NOT waiting.granted AND pid <> %s
              AND held.relation = %s::regclass AND held.granted AND held.mode = 'RowExclusiveLock'"""
        return self.wait_for(lambda: self.rows(query, stage.unwritten, other_than, stage.written))[0][0]

    # The market

    def begin(self, name):
        """Put the market back to the start of a stage, with every process running."""
        stage = self.story.stages[name]
        self.start("postgres", "redis")
        with self.connect() as connection:
            snapshots.put_back(connection, name)
            _set_clock(connection, stage.start)
        self.forget_what_was_sent()
        self.start(*EVERYTHING)
        return stage

    def forget_what_was_sent(self):
        """As happens by itself after 20 seconds."""
        for key in self.redis.scan_iter("*timetable:sent:*"):
            self.redis.delete(key)

    def set_clock(self, instant):
        with self.connect() as connection:
            _set_clock(connection, instant)

    def tick(self, queue="gates", **options):
        """Save the wait for beat's next tick. No test does this while it waits for a recovery."""
        self._celery.send_task("mms.tick", queue=queue, **options)

    def has_run_until(self, instant):
        query = "SELECT count(*) FROM core_run WHERE due_at <= %s AND status IN ('done', 'skipped')"
        return self.rows(query, instant)[0][0] >= sum(due_at <= instant for due_at in self.story.due_times)

    def play(self, times, *, hurry=True):
        """Move the clock to each time, and wait until the workers have run what is due."""
        for instant in times:
            self.set_clock(instant)
            if hurry:
                self.tick()
            self.wait_for(lambda instant=instant: self.has_run_until(instant))

    def play_into(self, stage):
        """Play until the stage's main step is due."""
        self.play(instant for instant in stage.times if instant < stage.due_at)
        self.set_clock(stage.due_at)
        self.tick()

    def play_out(self, stage):
        """Wait for the main step, helping in no way, and play the rest. `pytest -s` shows how long that wait was."""
        began = time.monotonic()
        self.wait_for(lambda: self.has_run_until(stage.due_at))
        print(f"Recovered in {time.monotonic() - began:.1f} s.")
        self.play(instant for instant in stage.times if instant > stage.due_at)

    def attempts(self, stage):
        """How often the main step was begun, and how often cut off."""
        query = "SELECT attempts, interruptions FROM core_run WHERE event = %s AND due_at = %s"
        return self.rows(query, stage.event, stage.due_at)[0]

    # Callers

    def call(self, who, method, path, body=None):
        with closing(Caller(self.port, self.story.tokens[who])) as caller:
            return caller.call(method, f"/api/v1/{path}", body)

    def unfinished(self, stage):
        """The main step as the operator is shown it."""
        steps = self.call("operator", "GET", "timetable/unfinished/?limit=500").body["results"]
        return next(step for step in steps if step["event"] == stage.event)

    def order(self, who, lots, hours=range(24)):
        points = [{"price": price, "lots": lots} for price in ("0.00", "2700.00")]
        body = {"day": str(DAY), "hourly": [{"hour": hour, "points": points} for hour in hours]}
        return self.call(who, "POST", "day-ahead/orders/", body)

    def order_on_the_page(self):
        """TOWN's 50 lots in hour 3 of the next day. Returns the status, which is 302 if they were taken."""
        secret = token_hex(16)
        form = {"_block": "hourly", "3-price1": 0, "3-lots1": 50, "3-price2": 2700, "3-lots2": 50}
        headers = {
            "Content-Type": "application/x-www-form-urlencoded",
            "Cookie": f"sessionid={self.story.session}; csrftoken={secret}",
            "X-CSRFToken": secret,
        }
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS)) as browser:
            browser.request("POST", f"/day-ahead/orders/hourly/?day={NEXT_DAY}", urlencode(form), headers)
            return browser.getresponse().status

    def buy(self):
        """TOWN's orders of the undisturbed run, one through the API and one through the page."""
        assert self.order("TOWN", 980).status == 201
        assert self.order_on_the_page() == 302


def _set_clock(connection, instant):
    connection.execute("UPDATE core_market SET clock_offset = %s", [instant - clock.real_now()])


def _is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
