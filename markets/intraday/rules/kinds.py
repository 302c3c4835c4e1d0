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


class Status(StrEnum):
    """Only an `OPEN` order rests in the book. It may be partly filled, as may a cancelled or expired one."""

    OPEN = "open"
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
    SUSPENDED = "suspended"
    """Taken out of the book because its participant may no longer trade."""
    EXPIRED = "expired"

    @property
    def label(self) -> Message:
        return _STEP_LABELS[self]


_STATUS_LABELS = {
    Status.OPEN: msg("In the book"),
    Status.FILLED: msg("Filled"),
    Status.CANCELLED: msg("Cancelled"),
    Status.EXPIRED: msg("Expired"),
}
_STEP_LABELS = {
    Step.PLACED: msg("Placed"),
    Step.CHANGED: msg("Changed"),
    Step.TRADED: msg("Traded"),
    Step.CANCELLED: msg("Cancelled"),
    Step.SUSPENDED: msg("Cancelled on suspension"),
    Step.EXPIRED: msg("Expired"),
}
