import json
import logging
import sys

import pytest
from django.db import DatabaseError

from mms.operating import logs
from tests import world

PLANTED = "Planted4"


@pytest.fixture(autouse=True)
def _production(settings):
    settings.LOG_ERROR_TEXTS = False


def line(message, *arguments, name="mms", formatter=logs.JsonLines):
    error = sys.exc_info() if sys.exception() else None
    return formatter().format(logging.LogRecord(name, logging.ERROR, "", 0, message, arguments, error))


@pytest.mark.parametrize("formatter", [logs.JsonLines, logs.TextLines])
@pytest.mark.parametrize(
    "text",
    [
        f"postgresql://mms:{PLANTED}@db/mms",
        f"redis://:a/b@{PLANTED}@cache:6379/0",
        f"host=db password='a {PLANTED}' user=mms",
        f"Authorization: Token {PLANTED * 2}",
        f"/cas/v1/tickets/TGT-{PLANTED}",
        f"/invitation/{PLANTED * 5}/",
    ],
)
def test_a_secret_in_a_message_is_hidden(text, formatter):
    written = line("Failed at %s", text, formatter=formatter)
    assert ("Failed at" in written, "[hidden]" in written, PLANTED in written) == (True, True, False)


def test_an_error_shows_its_code_and_causes_but_no_value():
    try:
        try:
            int(PLANTED)
        except ValueError as error:
            raise KeyError(PLANTED) from error
    except KeyError as error:
        written = line("Failed: %s", error)
    entry = json.loads(written)
    assert (entry["message"], entry["error"], PLANTED in written) == ("Failed: KeyError", "KeyError", False)
    assert "int(PLANTED)\n" in entry["traceback"]
    assert "ValueError\n\nWhich led to:" in entry["traceback"]


def test_a_refused_statement_shows_its_constraint_but_not_its_row(market):
    world.participant(PLANTED)
    with pytest.raises(DatabaseError, match=PLANTED) as refused:
        world.participant(PLANTED)
    written = line("%s", refused.value)
    assert "UniqueViolation: 23505 registration_participant" in written
    assert PLANTED not in written


def test_an_errors_text_is_shown_on_request_but_still_no_password(settings):
    settings.LOG_ERROR_TEXTS = True
    written = line("%s", ValueError(f"880 lots at redis://:{PLANTED}@cache"))
    assert json.loads(written)["message"] == "ValueError: 880 lots at redis://:[hidden]@cache"


def test_a_miswritten_call_is_logged_without_its_arguments():
    assert json.loads(line("%d orders", PLANTED))["message"] == "%d orders"


def test_a_users_text_cannot_begin_a_line_of_its_own():
    with logs.about(lambda: {"user": "a\nb"}):
        assert line("c\rd", formatter=logs.TextLines).endswith(" c d user=a b")
