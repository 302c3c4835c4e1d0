"""The vocabulary of files that a worker stores."""

from enum import StrEnum

from mms.core.text import Message, msg

STORE_UPLOAD = "metering.store_upload"


class UploadKind(StrEnum):
    READINGS = "readings"
    TOTALS = "totals"

    @property
    def label(self) -> Message:
        return {"readings": msg("Hourly readings"), "totals": msg("Monthly totals")}[self]


class UploadStatus(StrEnum):
    WAITING = "waiting"
    STORED = "stored"
    REFUSED = "refused"

    @property
    def label(self) -> Message:
        return {"waiting": msg("Waiting"), "stored": msg("Stored"), "refused": msg("Refused")}[self]
