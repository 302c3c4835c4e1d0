"""The intraday market's vocabulary."""

from enum import StrEnum

from mms.core.text import Message, msg


class Side(StrEnum):
    BUY = "buy"
    SELL = "sell"

    @property
    def opposite(self) -> "Side":
        return Side.SELL if self is Side.BUY else Side.BUY

    @property
    def label(self) -> Message:
        return msg("Buy") if self is Side.BUY else msg("Sell")


class Execution(StrEnum):
    """What becomes of the part of an order that cannot trade on arrival."""

    REST = "rest"
    IMMEDIATE_OR_CANCEL = "ioc"
    FILL_OR_KILL = "fok"

    @property
    def label(self) -> Message:
        return _EXECUTION_LABELS[self]


class Status(StrEnum):
    """Only an `OPEN` order rests in the book. It may be partly filled, as may a cancelled or expired one."""

    OPEN = "open"
    INACTIVE = "inactive"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"

    @property
    def label(self) -> Message:
        return _STATUS_LABELS[self]


class Step(StrEnum):
    """What can happen to an order."""

    PLACED = "placed"
    CHANGED = "changed"
    TRADED = "traded"
    CANCELLED = "cancelled"
    DEACTIVATED = "deactivated"
    REACTIVATED = "reactivated"
    KILLED = "killed"
    """Ended on arrival, as an immediate-or-cancel or fill-or-kill order that was not filled."""
    SUSPENDED = "suspended"
    """Taken out of the book because its participant may no longer trade."""
    EXPIRED = "expired"

    @property
    def label(self) -> Message:
        return _STEP_LABELS[self]


LIVE = (Status.OPEN, Status.INACTIVE)
OBJECTION_KIND = "intraday_trade"

_EXECUTION_LABELS = {
    Execution.REST: msg("Rest in the book"),
    Execution.IMMEDIATE_OR_CANCEL: msg("Immediate or cancel"),
    Execution.FILL_OR_KILL: msg("Fill or kill"),
}
_STATUS_LABELS = {
    Status.INACTIVE: msg("Inactive"),
    Status.OPEN: msg("In the book"),
    Status.FILLED: msg("Filled"),
    Status.CANCELLED: msg("Cancelled"),
    Status.EXPIRED: msg("Expired"),
}
_STEP_LABELS = {
    Step.PLACED: msg("Placed"),
    Step.CHANGED: msg("Changed"),
    Step.TRADED: msg("Matched"),
    Step.CANCELLED: msg("Cancelled"),
    Step.DEACTIVATED: msg("Deactivated"),
    Step.REACTIVATED: msg("Reactivated"),
    Step.KILLED: msg("Cancelled on arrival"),
    Step.SUSPENDED: msg("Cancelled on suspension"),
    Step.EXPIRED: msg("Expired"),
}
