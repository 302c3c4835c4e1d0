"""The reason for a hold, a cancellation or a return."""

from mms.core.errors import refusal
from mms.core.text import msg

MAX_REASON_LENGTH = 500


def checked_reason(text: str) -> str:
    reason = " ".join(text.split())
    if not reason:
        raise refusal(msg("Give the reason."), field="reason")
    if len(reason) > MAX_REASON_LENGTH or not reason.isprintable():
        raise refusal(msg("Give plain text of at most {limit} characters.", limit=MAX_REASON_LENGTH), field="reason")
    return reason
