import socket

import pytest
from django.core.exceptions import ImproperlyConfigured

from mms import processes
from mms.core.errors import Refusal
from mms.settings import connections
from tests.commands.running import mms, refusal_of


def test_help_names_the_commands_of_the_contract():
    listed = {line.split()[0] for line in mms().stdout.splitlines() if line.startswith("  ") and line[2] != " "}
    assert listed == {
        *("demo", "clear", "replay", "prices", "init", "serve", "worker", "beat"),
        *("probe", "audit", "backup", "restore", "migrate", "reset_second_factor", "translations"),
    }


def test_a_mistyped_command_gets_a_suggestion(tmp_path):
    assert "Did you mean migrate?" in refusal_of("migrat", cwd=tmp_path)


def test_a_command_without_a_database_says_where_to_get_one(tmp_path):
    assert "Set DATABASE_URL, or run `mms demo` once" in refusal_of("migrate", cwd=tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--port", "70000"], "'70000' is not a whole number from 1 to 65535"),
        (["--date", "2024-02-30"], "'2024-02-30' is not a date"),
        (["--date", "9999-12-31"], "9999-12-31 is not in the years"),
        (["--book", "book.csv"], "--book needs --date"),
        (["--book", "absent.csv", "--date", "2020-07-01"], "absent.csv: "),
        (["--book", "book.csv", "--date", "2020-07-01"], "book.csv, row 2, column price: "),
    ],
)
def test_the_demo_refuses_bad_options_before_it_stores_anything(tmp_path, options, cause):
    (tmp_path / "book.csv").write_text("order,type,hour,price,lots,parent,window_end\nH1,hourly,0,cheap,10,,\n")
    assert cause in refusal_of("demo", *options, cwd=tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["book.csv"]


def test_the_demo_refuses_a_busy_port(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        assert f"Cannot listen on port {port}" in refusal_of("demo", "--port", port, cwd=tmp_path)


def test_a_reserved_port_is_taken_though_nothing_answers_on_it():
    with processes.reserve_port("127.0.0.1", 0) as reserved:
        with pytest.raises(Refusal, match="Cannot listen"):
            processes.reserve_port(*reserved.getsockname())
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(reserved.getsockname())


def test_a_database_url_keeps_its_escaped_password_and_its_options():
    database = connections.database("postgresql://mms:p%40ss%2Fword@127.0.0.1:6432/market?sslmode=require")
    parts = [database[key] for key in ("USER", "PASSWORD", "HOST", "PORT", "NAME")]
    assert parts == ["mms", "p@ss/word", "127.0.0.1", "6432", "market"]
    assert database["OPTIONS"]["sslmode"] == "require"


@pytest.mark.parametrize("url", ["sqlite:///hunter2.db", "mysql://mms:hunter2@127.0.0.1/mms", "hunter2"])
def test_a_url_of_another_kind_is_refused_without_repeating_it(url):
    for read in (connections.database, connections.cache):
        with pytest.raises(ImproperlyConfigured) as refused:
            read(url)
        assert "hunter2" not in str(refused.value)
