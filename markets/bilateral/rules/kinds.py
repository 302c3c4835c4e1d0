"""The vocabulary of bilateral contracts."""

from enum import StrEnum

from mms.core.text import Message, msg


class Status(StrEnum):
    """Where one version of a day's contract stands. Only `CONFIRMED` counts in settlement."""

    PENDING = "pending"
    CONFIRMED = "confirmed"
    CANCELLED = "cancelled"
    """A cancellation that both sides have agreed."""
    SUPERSEDED = "superseded"
    """Was confirmed, until both sides agreed a later version."""
    REPLACED = "replaced"
    """Was pending, until either side notified other volumes."""
    DECLINED = "declined"
    WITHDRAWN = "withdrawn"
    LAPSED = "lapsed"
    ANNULLED = "annulled"
    """Cancelled by the market operator, since the seller is in default."""

    @property
    def label(self) -> Message:
        return _STATUS_LABELS[self]


_STATUS_LABELS = {
    Status.PENDING: msg("Awaiting confirmation"),
    Status.CONFIRMED: msg("Confirmed"),
    Status.CANCELLED: msg("Cancelled"),
    Status.SUPERSEDED: msg("Superseded"),
    Status.REPLACED: msg("Replaced"),
    Status.DECLINED: msg("Declined"),
    Status.WITHDRAWN: msg("Withdrawn"),
    Status.LAPSED: msg("Lapsed"),
    Status.ANNULLED: msg("Cancelled for default"),
}
