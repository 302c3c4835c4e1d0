"""When a written warning leads to a report to the Authority (DUY 69(6), 73(4), 137)."""

from datetime import date
from enum import StrEnum

from mms.core.text import Message, msg

SCHEDULE_RULE, INSTRUCTION_RULE = "DUY 69(6)", "DUY 73(4)"
REPORTED_ON_REPETITION = (SCHEDULE_RULE, INSTRUCTION_RULE)


class WarningState(StrEnum):
    OPEN = "open"
    REMEDIED = "remedied"
    OVERDUE = "overdue"
    REPEATED = "repeated"
    REPORTED = "reported"

    @property
    def is_reportable(self) -> bool:
        return self in (WarningState.OVERDUE, WarningState.REPEATED)

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    WarningState.OPEN: msg("To be remedied"),
    WarningState.REMEDIED: msg("Remedied"),
    WarningState.OVERDUE: msg("Not remedied in time"),
    WarningState.REPEATED: msg("Repeated after a warning"),
    WarningState.REPORTED: msg("Reported to the Authority"),
}


def warning_state(
    *, is_reported: bool, is_repeat: bool, is_remedied: bool, remedy_by: date, today: date
) -> WarningState:
    """A repetition is reported even if it is then remedied; anything else once its last day has passed."""
    if is_reported:
        return WarningState.REPORTED
    if is_repeat:
        return WarningState.REPEATED
    if is_remedied:
        return WarningState.REMEDIED
    return WarningState.OVERDUE if today > remedy_by else WarningState.OPEN
