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


class Deadline(StrEnum):
    """The times of a day that the market operator can move, in order."""

    GATE = "gate"
    CHECK = "check"
    RESULTS = "results"
    OBJECTIONS = "objections"
    FINAL = "final"

    @property
    def label(self) -> Message:
        return _DEADLINES[self][0]

    @property
    def steps(self) -> tuple[Step, ...]:
        return _DEADLINES[self][1]


class InterventionKind(StrEnum):
    """DUY 60(4), 65(2)."""

    MOVED = "move_deadlines"
    REOPENED = "reopen_gate"
    FALLBACK = "fall_back"

    @property
    def label(self) -> Message:
        return _INTERVENTION_LABELS[self]


class LimitSetter(StrEnum):
    """Who has set a limit on a participant's orders, DUY 57(4)(b)."""

    PARTICIPANT = "participant"
    MARKET_OPERATOR = "market_operator"

    @property
    def label(self) -> Message:
        return msg("Participant") if self is LimitSetter.PARTICIPANT else msg("Market operator")

    @property
    def phrase(self) -> Message:
        return msg("your own limit") if self is LimitSetter.PARTICIPANT else msg("the market operator's limit for you")


OBJECTION_KIND = "day_ahead_confirmation"
MAX_NOTE_LENGTH = 200

_DEADLINES = {
    Deadline.GATE: (msg("Gate closes"), (Step.CLOSE_GATE,)),
    Deadline.CHECK: (msg("Check and auction"), (Step.CHECK, Step.CLEAR)),
    Deadline.RESULTS: (msg("Results"), (Step.PUBLISH,)),
    Deadline.OBJECTIONS: (msg("Objections end"), (Step.CLOSE_OBJECTIONS,)),
    Deadline.FINAL: (msg("Final prices"), (Step.FINALISE,)),
}
_INTERVENTION_LABELS = {
    InterventionKind.MOVED: msg("Deadlines moved"),
    InterventionKind.REOPENED: msg("Gate reopened with a higher cap"),
    InterventionKind.FALLBACK: msg("A similar day's results hold"),
}
_KIND_LABELS = {OrderKind.HOURLY: msg("Hourly"), OrderKind.BLOCK: msg("Block"), OrderKind.FLEXIBLE: msg("Flexible")}
_STATE_LABELS = {
    OrderState.IN_FORCE: msg("In force"),
    OrderState.SUPERSEDED: msg("Superseded"),
    OrderState.WITHDRAWAL: msg("Withdrawal"),
}
