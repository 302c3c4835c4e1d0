"""The log's two formats. A line says which request or step it belongs to, whoever wrote it."""

import json
import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

from mms.operating import redaction

Fields = Mapping[str, object]

_subject: ContextVar[Callable[[], Fields]] = ContextVar("subject", default=dict)


@contextmanager
def about(fields: Callable[[], Fields]) -> Iterator[None]:
    """Add these to every line meanwhile. They are asked for at each, since a request's user is known only later."""
    token = _subject.set(fields)
    try:
        yield
    finally:
        _subject.reset(token)


def _entry(record: logging.LogRecord) -> dict[str, object]:
    """Of a record's `extra`, only `fields` is shown: libraries put whole requests and arguments there."""
    try:
        message = redaction.message_of(record)
    except (TypeError, ValueError, KeyError):  # Left to `logging`, a miswritten call would print its arguments.
        message = redaction.scrub(str(record.msg))
    entry = {
        "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
        "level": record.levelname.lower(),
        "logger": record.name,
        "pid": record.process,
        "message": message,
        **_subject.get()(),
        **getattr(record, "fields", {}),
    }
    if record.exc_info and (error := record.exc_info[1]):
        entry |= {"error": redaction.describe(error), "traceback": redaction.traceback_of(error)}
    return {name: value for name, value in entry.items() if value is not None}


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(_entry(record), default=str)


class TextLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry = _entry(record)
        time, _, logger, pid, message = (entry.pop(name, "") for name in ("time", "level", "logger", "pid", "message"))
        entry.pop("error", None)
        traceback = entry.pop("traceback", None)
        fields = (f"{name}={value}" for name, value in entry.items())
        line = " ".join([f"{time} {record.levelname} {logger}[{pid}] {message}", *fields])
        one_line = "".join(letter if letter.isprintable() else " " for letter in line)
        return f"{one_line}\n{traceback}" if traceback else one_line
