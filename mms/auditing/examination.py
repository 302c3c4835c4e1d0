"""What a check is, what it is asked to look at, and how it reports."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import Q

from mms.core import calendar
from mms.core.errors import refusal
from mms.core.quantities import lira
from mms.core.text import Message, msg
from registration.models import Participant

logger = logging.getLogger(__name__)

MOST_FINDINGS = 100
"""A check lists this many, and counts the rest."""

_ROWS_AT_A_TIME = 2000


@dataclass(frozen=True)
class Period:
    """Delivery days, both included."""

    first_day: date = calendar.EARLIEST_DAY
    last_day: date = calendar.LATEST_DAY

    def __post_init__(self) -> None:
        if self.last_day < self.first_day:
            message = msg(
                "The last day, {last}, is before the first, {first}.", last=self.last_day, first=self.first_day
            )
            raise refusal(message, field="last_day")

    @classmethod
    def of_month(cls, month: date) -> "Period":
        return cls(month, calendar.add_months(month, 1) - calendar.DAY)

    @property
    def days(self) -> tuple[date, date]:
        return self.first_day, self.last_day

    def documents(self, month_field: str, time_field: str) -> Q:
        """A month's document belongs to the period if its month reaches into it, or if it came out within it."""
        months = (calendar.month_of(self.first_day), self.last_day)
        return Q(**{f"{month_field}__range": months}) | Q(**{f"{time_field}__date__range": self.days})


@dataclass(frozen=True)
class Finding:
    place: Message | str
    cause: Message | str


@dataclass(frozen=True)
class Check:
    """`subjects` names what the check counts."""

    name: str
    title: Message
    subjects: Message
    examine: Callable[["Examination"], None]


@dataclass
class Examination:
    """One check at work, and afterwards its result."""

    check: Check
    period: Period
    examined: int = 0
    finding_count: int = 0
    findings: list[Finding] = field(default_factory=list)

    @cached_property
    def _codes(self) -> dict[int, str]:
        return dict(Participant.objects.values_list("pk", "code"))

    def code(self, participant_id: int) -> str:
        return self._codes.get(participant_id, f"#{participant_id}")

    def find(self, place: Message | str, cause: Message | str) -> None:
        self.finding_count += 1
        if len(self.findings) < MOST_FINDINGS:
            self.findings.append(Finding(place, cause))

    def compare(self, place: Message | str, found_kurus: int, expected_kurus: int, cause: Message) -> None:
        """A finding unless the amounts agree. They fill the gaps `found` and `expected` of the cause."""
        if found_kurus != expected_kurus:
            amounts = {"found": lira(int(found_kurus)), "expected": lira(int(expected_kurus))}
            self.find(place, replace(cause, values={**cause.values, **amounts}))

    @contextmanager
    def reading(self, place: Message | str) -> Iterator[None]:
        """Damaged rows can break the code that reads them. That is a finding, and the audit goes on."""
        try:
            with transaction.atomic():
                yield
        except (InterfaceError, OperationalError):
            raise
        except Exception as error:
            logger.debug("The check %s could not read %s", self.check.name, place, exc_info=True)
            cause = f"{type(error).__name__}: {error}".splitlines()[0]
            self.find(place, msg("What is stored could not be read: {error}", error=cause))


def rows(query: str, values: Sequence[date | int | str] = ()) -> Iterator[tuple[Any, ...]]:
    """A query's rows, a few at a time, however many there are."""
    with connection.chunked_cursor() as cursor:
        cursor.execute(query, values)
        while some := cursor.fetchmany(_ROWS_AT_A_TIME):
            yield from some
