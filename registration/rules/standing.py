"""Bans and suspensions (DUY 135), and the requests that an operator approves (DUY 29, 138)."""

from collections.abc import Collection, Iterator
from datetime import date
from enum import StrEnum

from mms.core import calendar
from mms.core.errors import Problem
from mms.core.text import Message, msg
from registration.rules.kinds import Activity, Licence

ORGANISED_MARKETS = (Activity.DAY_AHEAD, Activity.INTRADAY, Activity.BALANCING)


class _Labelled(StrEnum):
    @property
    def label(self) -> Message:
        return _LABELS[self]


class SanctionKind(_Labelled):
    BAN = "ban"
    SUSPENSION = "suspension"


class SanctionState(_Labelled):
    COMING = "coming"
    IN_FORCE = "in_force"
    ENDED = "ended"
    LIFTED = "lifted"


class RequestState(_Labelled):
    """Only a joint application is first `PROPOSED`, by one side to the other."""

    PROPOSED = "proposed"
    FILED = "filed"
    APPROVED = "approved"
    REFUSED = "refused"
    WITHDRAWN = "withdrawn"


PENDING = (RequestState.PROPOSED, RequestState.FILED)


def latest_ban_day(first_day: date, months: int) -> date:
    """The eve of the same date that many months on or, where that month has no such date, its last day."""
    last_month = calendar.days_of_month(calendar.add_months(first_day, months))
    return last_month[first_day.day - 1] - calendar.DAY if first_day.day <= len(last_month) else last_month[-1]


def check_licensed(licence: str, *, field: str) -> Iterator[Problem]:
    if licence == Licence.UNLICENSED:
        yield Problem(
            msg("A company without a licence provides ancillary services only."), "ASR 10(2)", {"field": field}
        )


def check_ban(
    *, activities: Collection[Activity], first_day: date, last_day: date, today: date, months: int
) -> Iterator[Problem]:
    if not set(activities) <= set(ORGANISED_MARKETS):
        yield Problem(msg("A ban covers only the organised markets."), "DUY 135(2)", {"field": "activities"})
    if not today <= first_day < calendar.add_months(today, 13):
        yield Problem(msg("A ban starts today or within the next 12 months."), place={"field": "first_day"})
    elif not first_day <= last_day <= (latest := latest_ban_day(first_day, months)):
        message = msg("The last day of this ban must be from {first} to {latest}.", first=first_day, latest=latest)
        yield Problem(message, "DUY 135(2)", {"field": "last_day"})


_LABELS: dict[str, Message] = {
    SanctionKind.BAN: msg("Ban"),
    SanctionKind.SUSPENSION: msg("Suspension"),
    SanctionState.COMING: msg("Not yet begun"),
    SanctionState.IN_FORCE: msg("In force"),
    SanctionState.ENDED: msg("Ended"),
    SanctionState.LIFTED: msg("Lifted"),
    RequestState.PROPOSED: msg("Awaits the other side"),
    RequestState.FILED: msg("Awaits the operator"),
    RequestState.APPROVED: msg("Approved"),
    RequestState.REFUSED: msg("Refused"),
    RequestState.WITHDRAWN: msg("Withdrawn"),
}
