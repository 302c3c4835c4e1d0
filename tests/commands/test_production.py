"""Production's commands, on servers that they take for external ones."""

import signal
from datetime import timedelta

import psycopg
import pytest

from mms.commands.worker import QUEUES
from mms.core import calendar, clock
from mms.sandbox import servers
from tests.commands.running import free_port, get, mms, refusal_of, started

KEY = "0123456789abcdef" * 4
PASSWORD = "rüzgâr ve güneş 2024"


@pytest.fixture
def installation():
    with servers.embedded() as embedded:
        embedded.start_throwaway()
        yield embedded.urls | {"MMS_SECRET_KEY": KEY}


def init(days_ahead=3):
    first_day = calendar.day_of(clock.real_now()) + timedelta(days=days_ahead)
    return "init", "--first-day", first_day, "--operator", "operator"


def rows(installation, query):
    with psycopg.connect(installation["DATABASE_URL"]) as connection:
        cursor = connection.execute(query)
        return cursor.fetchall() if cursor.description else []


@pytest.mark.parametrize(("command", "key"), [("serve", ""), ("worker", "secret"), ("beat", "x" * 64)])
def test_production_refuses_to_start_without_a_secret_key(tmp_path, command, key):
    urls = {"DATABASE_URL": f"postgresql:///mms?host={tmp_path}", "REDIS_URL": f"unix://{tmp_path}/redis"}
    assert refusal_of(command, MMS_SECRET_KEY=key, **urls).startswith("MMS_SECRET_KEY must hold a secret key")


def test_a_database_that_does_not_answer_is_named(tmp_path):
    urls = {"DATABASE_URL": f"postgresql:///mms?host={tmp_path}", "REDIS_URL": f"unix://{tmp_path}/redis"}
    assert refusal_of("serve", MMS_SECRET_KEY=KEY, **urls).startswith("PostgreSQL: ")


def test_production_settings_pass_every_deployment_check():
    result = mms("check", "--deploy", "--fail-level", "WARNING", MMS_SECRET_KEY=KEY)
    assert (result.returncode, result.stdout) == (0, "System check identified no issues (4 silenced).\n"), result.stderr


@pytest.mark.parametrize(
    ("variable", "cause"),
    [
        ({"MMS_HTTPS": "ture"}, "MMS_HTTPS must be one of: true, "),
        ({"MMS_LOG_LEVEL": "loud"}, "MMS_LOG_LEVEL must be one of: debug, "),
        ({"MMS_SMTP_PORT": "70000"}, "MMS_SMTP_PORT must be a whole number from 0 to 65535."),
        ({"MMS_METRICS_TOKEN": "short"}, "MMS_METRICS_TOKEN must have at least 32 characters."),
        ({"MMS_SMTP_HOST": "127.0.0.1"}, "Links in e-mail need MMS_SITE_URL"),
    ],
)
def test_a_mistaken_setting_is_named(variable, cause):
    assert cause in refusal_of("beat", MMS_SECRET_KEY=KEY, **variable)


def test_a_market_is_opened_once_and_then_served(installation, tmp_path):
    assert "Run `mms init` first" in refusal_of("serve", **installation)
    assert "too short" in refusal_of(*init(), stdin="abc\n", **installation)
    assert "at the earliest" in refusal_of(*init(days_ahead=0), stdin=PASSWORD, **installation)
    assert rows(installation, "SELECT * FROM core_market") == []

    assert mms(*init(), MMS_OPERATOR_PASSWORD=PASSWORD, **installation).returncode == 0
    assert "already holds a market" in refusal_of(*init(), stdin=PASSWORD, **installation)
    assert rows(installation, "SELECT username, role FROM registration_user") == [("operator", "market_operator")]
    assert rows(installation, "SELECT code FROM registration_zone") == [("TR1",)]

    port = free_port()
    without_redis = installation | {"REDIS_URL": f"unix://{tmp_path}/redis"}
    with started(tmp_path, "serve", "--port", port, "--processes", 1, **without_redis) as web:
        assert web.wait_for(lambda: get(port, "/readyz")).status == 200
        assert get(port, "/healthz").status == 503
        assert get(port, "/").getheader("Location").startswith("https://")
        sign_in = get(port, get(port, "/", X_Forwarded_Proto="https").getheader("Location"), X_Forwarded_Proto="https")
        assert 'type="password"' in sign_in.body
        assert "sandbox" not in sign_in.body.lower()
        assert web.stop(signal.SIGTERM) == 0

    with started(tmp_path, "worker", "--processes", 1, **installation) as worker:
        worker.wait_for(lambda: worker.output.count(" ready.") == len(QUEUES))
        assert worker.stop(signal.SIGTERM) == 0
        assert worker.family() == []

    refusal = refusal_of("demo", "--port", port, cwd=tmp_path, **installation)
    assert "holds a real market, and cannot be opened as a sandbox" in refusal


def test_a_sandbox_cannot_be_opened_as_production(installation):
    rows(installation, "CREATE TABLE core_market AS SELECT true AS is_sandbox")
    for command in (["serve"], ["migrate"], init()):
        assert "is a sandbox, and cannot be opened as production" in refusal_of(*command, **installation)
