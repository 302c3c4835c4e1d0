"""The reasons, grounds and findings that people write."""

from mms.core.errors import refusal
from mms.core.text import msg

MAX_WORDING = 1_000


def checked_wording(text: str, rule: str, field: str = "reason") -> str:
    if not 0 < len(text.strip()) <= MAX_WORDING or "\0" in text:
        raise refusal(msg("Fill this in, with at most {limit} characters.", limit=MAX_WORDING), rule, field=field)
    return text.strip()
