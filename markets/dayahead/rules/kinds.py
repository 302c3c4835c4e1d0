"""The day-ahead market's vocabulary."""

from enum import StrEnum

from mms.core.text import Message, msg


class OrderKind(StrEnum):
    """DUY 53(1)."""

    HOURLY = "hourly"
    BLOCK = "block"
    FLEXIBLE = "flexible"

    @property
    def label(self) -> Message:
        return _KIND_LABELS[self]


class OrderState(StrEnum):
    """What one version of an order is now."""

    IN_FORCE = "in_force"
    SUPERSEDED = "superseded"
    WITHDRAWAL = "withdrawal"

    @property
    def label(self) -> Message:
        return _STATE_LABELS[self]


class Step(StrEnum):
    """The names of the market's events in the timetable, in the order of the day."""

    CLOSE_GATE = "dayahead.close_gate"
    CHECK = "dayahead.check"
    CLEAR = "dayahead.clear"
    PUBLISH = "dayahead.publish"
    CLOSE_OBJECTIONS = "dayahead.close_objections"
    FINALISE = "dayahead.finalise"


OBJECTION_KIND = "day_ahead_confirmation"

_KIND_LABELS = {OrderKind.HOURLY: msg("Hourly"), OrderKind.BLOCK: msg("Block"), OrderKind.FLEXIBLE: msg("Flexible")}
_STATE_LABELS = {
    OrderState.IN_FORCE: msg("In force"),
    OrderState.SUPERSEDED: msg("Superseded"),
    OrderState.WITHDRAWAL: msg("Withdrawal"),
}
