"""Answering an instruction, and agreeing on it afterwards (DUY 71/A(1), 77, 78)."""

from collections.abc import Iterator
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from markets.balancing.rules.parameters.dispatch import AGREEMENT_DAYS
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.text import Message, msg


class _Labelled(StrEnum):
    @property
    def label(self) -> Message:
        return _LABELS[self]


class Channel(_Labelled):
    """How an instruction was given (DUY 77)."""

    MMS = "mms"
    TELEPHONE = "telephone"
    FAX = "fax"


class Answer(_Labelled):
    AWAITED = "awaited"
    ACKNOWLEDGED = "acknowledged"
    CANNOT_COMPLY = "cannot_comply"


class Agreement(_Labelled):
    """`UNCONTESTED` is an instruction about which the participant said nothing in time."""

    OPEN = "open"
    DISPUTED = "disputed"
    AGREED = "agreed"
    UNCONTESTED = "uncontested"
    RECORD_STANDS = "record_stands"


class Verdict(_Labelled):
    """Of a dispute."""

    PENDING = "pending"
    AMENDED = "amended"
    REJECTED = "rejected"
    LAPSED = "lapsed"


_LABELS: dict[StrEnum, Message] = {
    Channel.MMS: msg("MMS"),
    Channel.TELEPHONE: msg("Telephone"),
    Channel.FAX: msg("Fax"),
    Answer.AWAITED: msg("Awaited"),
    Answer.ACKNOWLEDGED: msg("Acknowledged"),
    Answer.CANNOT_COMPLY: msg("Cannot comply"),
    Agreement.OPEN: msg("Open"),
    Agreement.DISPUTED: msg("Disputed"),
    Agreement.AGREED: msg("Agreed"),
    Agreement.UNCONTESTED: msg("Uncontested"),
    Agreement.RECORD_STANDS: msg("The record stands"),
    Verdict.PENDING: msg("Pending"),
    Verdict.AMENDED: msg("Amended"),
    Verdict.REJECTED: msg("Rejected"),
    Verdict.LAPSED: msg("Lapsed"),
}


class Terms(NamedTuple):
    """A power and its period. At 0 MW the instruction does not count at all."""

    mw: int
    starts_at: datetime
    ends_at: datetime

    @property
    def mw_minutes(self) -> int:
        return self.mw * ((self.ends_at - self.starts_at) // calendar.MINUTE)

    @property
    def hours(self) -> range:
        if not self.mw_minutes:
            return range(0)
        return range(calendar.hour_of(self.starts_at)[1], calendar.hour_of(self.ends_at - calendar.MINUTE)[1] + 1)


def closes_at(day: date, rules: Rules) -> datetime:
    return calendar.day_start(day + (1 + rules[AGREEMENT_DAYS]) * calendar.DAY)


def terms_problems(terms: Terms, *, day: date, now: datetime, most_mw: int) -> Iterator[Problem]:
    first, last = calendar.day_start(day), min(now, calendar.day_start(day + calendar.DAY))
    if not 0 <= terms.mw <= most_mw:
        message = msg("The power must be between 0 and the unit's installed {most} MW.", most=most_mw)
        yield Problem(message, "DUY 75(1)", {"field": "mw"})
    for field, instant in (("starts_at", terms.starts_at), ("ends_at", terms.ends_at)):
        if instant.second or instant.microsecond or not first <= instant <= last:
            message = msg("Give a whole minute between {first} and {last}.", first=first, last=last)
            yield Problem(message, "DUY 78(1)", {"field": field})
    if terms.ends_at < terms.starts_at or (terms.mw and terms.ends_at == terms.starts_at):
        yield Problem(msg("The end must come after the start."), "DUY 73(2)", {"field": "ends_at"})
