"""The embedded servers and their data folder."""

import os
import signal
import sys

import psycopg
import pytest
import redis

from mms.core.errors import Refusal
from mms.processes import Supervisor
from mms.sandbox import servers
from mms.sandbox.servers.folder import DataFolder
from tests.commands.running import eventually, started

HOLDER = """
import os, pathlib, time, psycopg
from mms.sandbox.servers.folder import DataFolder

folder = DataFolder(pathlib.Path("data"))
with folder.held() as servers:
    folder.start(servers)
    with psycopg.connect(os.environ["DATABASE_URL"]) as connection:
        connection.execute("CREATE TABLE kept AS SELECT 7")
    print("stored", flush=True)
    time.sleep(400)
"""


@pytest.fixture
def no_urls(monkeypatch):
    """Holding a folder writes to the environment."""
    monkeypatch.setattr(os, "environ", {k: v for k, v in os.environ.items() if not k.endswith("_URL")})


def test_data_may_lie_under_a_long_spaced_and_private_path(tmp_path, no_urls):
    private = tmp_path / "Işık's market, 100%"
    private.mkdir(mode=0o700)
    folder = DataFolder(private / ("x" * 150))
    with folder.held() as embedded:
        folder.start(embedded)
        with psycopg.connect(os.environ["DATABASE_URL"]) as connection:
            assert connection.info.server_version // 10_000 == 16
            assert connection.execute("SHOW listen_addresses").fetchone() == ("",)
        with redis.from_url(os.environ["REDIS_URL"]) as client:
            assert client.config_get("port") == {"port": "0"}
    assert private.stat().st_mode & 0o777 == 0o700
    assert not embedded.runtime.exists()


def test_a_killed_holder_leaves_no_process_and_loses_no_data(tmp_path, no_urls, request):
    folder = DataFolder(tmp_path / "data")
    python = [sys.executable, "-c", HOLDER]
    with started(tmp_path, command=python, PYTHONPATH=str(request.config.rootpath)) as holder:
        holder.wait_for(lambda: "stored" in holder.output)
        assert folder.holder().pid == holder.process.pid
        with pytest.raises(Refusal, match="already running"), folder.held():
            pass
        assert holder.family()
        holder.stop(signal.SIGKILL)
    assert folder.holder() is None

    with folder.held() as embedded:
        eventually(lambda: not holder.family(), seconds=30)
        folder.start(embedded)
        with psycopg.connect(os.environ["DATABASE_URL"]) as connection:
            assert connection.execute("SELECT * FROM kept").fetchall() == [(7,)]


def test_data_of_another_postgresql_version_is_refused(tmp_path):
    (tmp_path / "PG_VERSION").write_text("15\n")
    with servers.embedded() as embedded, pytest.raises(Refusal, match="PostgreSQL 15, not 16"):
        embedded.postgres.start(tmp_path)


def test_a_child_that_ends_is_reported_with_its_log_and_the_others_stop(tmp_path):
    with Supervisor(tmp_path) as supervisor:
        patient = supervisor.start("patient", ["sleep", "400"])
        supervisor.start("hasty", ["sh", "-c", "echo no room left; exit 3"])
        with pytest.raises(Refusal, match=r"hasty ended with status 3\.\nno room left"):
            supervisor.watch()
    assert patient.process.returncode == -signal.SIGTERM


def test_a_child_that_will_not_stop_is_killed(tmp_path):
    with Supervisor(tmp_path) as supervisor:
        deaf = supervisor.start("deaf", ["sh", "-c", "trap '' TERM; echo deaf; sleep 400"], grace_seconds=0.1)
        eventually(deaf.log.read_text)
    assert deaf.process.returncode == -signal.SIGKILL
