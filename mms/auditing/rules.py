"""When audits run, what they cover and how they end. No text prescribes any of this, and no amount depends on it."""

from datetime import date, time, timedelta
from enum import StrEnum

from mms.core.text import Message, msg

NIGHTLY_EVENT = "auditing.nightly"
REQUESTED_EVENT = "auditing.requested"
NIGHTLY_TIME = time(3)

MOST_REQUESTED_DAYS = 92
"""A requested audit shares the slow queue with settlement. A longer one is for `mms audit`."""

_RECENT = timedelta(days=7)


class Status(StrEnum):
    WAITING = "waiting"
    CLEAN = "clean"
    FINDINGS = "findings"

    @property
    def label(self) -> Message:
        return {"waiting": msg("Under way"), "clean": msg("No findings"), "findings": msg("Has findings")}[self]


def recent_days(day: date) -> tuple[date, date]:
    """The week before this day, and on to the next, whose auction may be published already."""
    return day - _RECENT, day + timedelta(days=1)
