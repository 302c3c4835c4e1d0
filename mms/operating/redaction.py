"""Keeps secrets and the market's data out of the log.

What cannot be told safe is left out: a request's path and most errors' texts. What remains is searched for secrets.
"""

import re
import traceback
from collections.abc import Iterator, Mapping
from functools import cache
from logging import LogRecord
from urllib.parse import parse_qs, quote, unquote, urlsplit

from django.conf import settings

HIDDEN = "[hidden]"

_SHORTEST_KNOWN_SECRET = 6  # A shorter password would be found inside ordinary words.
_PATTERNS = [
    re.compile(pattern)
    for pattern in (
        r"(://[^\s/:@]*:)\S*(?=@)",
        r"(?i)((?:password|secret|token|ticket)['\"]?\s*[=:]\s*)(?:'[^']*'|\"[^\"]*\"|[^\s&,;]+)",
        r"\b((?:Token|Bearer|Basic) )[\w+/=.-]{16,}",
        r"\b((?:TGT|ST)-)[\w.-]+",
        # Any long random word. A UUID is a task's id, and words of small letters alone are names in the code.
        r"(?<![\w-])()(?![0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b)(?=[\w-]*[A-Z0-9])[\w-]{32,}",
    )
]

# Errors that speak only of the code or of a server, by the name of their class or of one of its bases.
_TELLING = {
    *("builtins.AttributeError", "builtins.ImportError", "builtins.NameError", "builtins.ConnectionError"),
    *("builtins.TimeoutError", "socket.gaierror", "ssl.SSLError"),
    *("django.core.exceptions.ImproperlyConfigured", "django.core.exceptions.DisallowedHost"),
    *("django.core.exceptions.RequestDataTooBig", "billiard.exceptions.WorkerLostError"),
    *("psycopg.OperationalError", "psycopg.InterfaceError", "kombu.exceptions.OperationalError"),
    *("redis.exceptions.ConnectionError", "redis.exceptions.TimeoutError"),
}

# Where a library's line goes on to quote what a caller sent.
_QUOTING = {
    "gunicorn.error": re.compile(r"(?s)^(Invalid request from ip=\S*:|Error handling request) .*"),
    "axes": re.compile(r"(?s)^([^{]*?) ?\{.*\}"),
}


def scrub(text: str) -> str:
    for secret in _known_secrets():
        text = text.replace(secret, HIDDEN)
    for pattern in _PATTERNS:
        text = pattern.sub(rf"\1{HIDDEN}", text)
    return text


@cache
def _known_secrets() -> list[str]:
    redis = urlsplit(settings.REDIS_URL)
    secrets = [
        *(str(settings.DATABASES["default"].get("PASSWORD", "")), settings.EMAIL_HOST_PASSWORD, settings.METRICS_TOKEN),
        *(unquote(redis.password or ""), *parse_qs(redis.query).get("password", ())),
    ]
    long_enough = (secret for secret in secrets if len(secret) >= _SHORTEST_KNOWN_SECRET)
    return sorted({form for secret in long_enough for form in (secret, quote(secret, safe=""))}, key=len, reverse=True)


def message_of(record: LogRecord) -> str:
    text = str(record.msg)
    if isinstance(record.args, Mapping) and record.args:
        # Celery hands over a failed task's error as text. The error itself comes with the record.
        text %= {name: HIDDEN if name == "exc" else _argument(value, record) for name, value in record.args.items()}
    elif record.args:
        text %= tuple(_argument(value, record) for value in record.args)
    for logger, quoting in _QUOTING.items():
        if record.name.startswith(logger):
            text = quoting.sub(rf"\1 {HIDDEN}", text)
    return scrub(text)


def _argument(value: object, record: LogRecord) -> object:
    if isinstance(value, BaseException):
        return describe(value)
    path = getattr(getattr(record, "request", None), "path", None)
    is_path = path is not None and value in (path, path.encode("unicode_escape").decode())
    return HIDDEN if is_path else value


def describe(error: BaseException) -> str:
    """An error's class and, if that is safe, its text. Of a refused statement, PostgreSQL's code and names."""
    kinds = [f"{kind.__module__}.{kind.__qualname__}" for kind in type(error).__mro__]
    name = kinds[0].removeprefix("builtins.")
    if settings.LOG_ERROR_TEXTS:
        return f"{name}: {scrub(str(error))}"
    if "django.db.utils.Error" in kinds and error.__cause__:
        return describe(error.__cause__)
    if _TELLING.intersection(kinds):
        return f"{name}: {scrub(str(error).partition(chr(10))[0])}"
    diagnosis = getattr(error, "diag", None)
    facts = [getattr(diagnosis, fact, None) for fact in ("sqlstate", "table_name", "column_name", "constraint_name")]
    return f"{name}: {' '.join(filter(None, facts))}" if any(facts) else name


def traceback_of(error: BaseException) -> str:
    """The code that led to an error and to its causes, with no value in it."""
    parts = (
        f"{''.join(traceback.format_tb(each.__traceback__))}{describe(each)}" for each in reversed([*_chain(error)])
    )
    return "Traceback (most recent call last):\n" + "\n\nWhich led to:\n".join(parts)


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    seen = set[int]()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
