"""What many parts of a page ask for, such as the rulebook, is read once for the whole page.

An operation never gets such an answer: inside a transaction, where the locks are, everything is read afresh.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import TypeVar, cast

from django.db import connection

_T = TypeVar("_T")


@dataclass
class _Reading:
    transaction_depth: int
    answers: dict[object, object] = field(default_factory=dict)


_current: ContextVar[_Reading | None] = ContextVar("reading", default=None)


@contextmanager
def request(method: str | None) -> Iterator[None]:
    """Around the answer to a request. Only a GET remembers anything."""
    token = _current.set(_Reading(len(connection.atomic_blocks)) if method == "GET" else None)
    try:
        yield
    finally:
        _current.reset(token)


def once(read: Callable[[], _T]) -> Callable[[], _T]:
    """Its callers share the answer, and so must not change it."""

    @wraps(read)
    def remembered() -> _T:
        if (reading := _current.get()) is None:
            return read()
        if len(connection.atomic_blocks) > reading.transaction_depth:
            reading.answers.clear()
            return read()
        if read not in reading.answers:
            reading.answers[read] = read()
        return cast(_T, reading.answers[read])

    return remembered
