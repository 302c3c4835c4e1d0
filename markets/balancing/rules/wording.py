"""The reasons that people write, and the hours that they read."""

from collections.abc import Iterable
from datetime import date

from mms.core import calendar
from mms.core.errors import refusal
from mms.core.text import msg

MAX_WORDING = 1_000


def checked_wording(text: str, rule: str, field: str = "reason") -> str:
    if not 0 < len(text.strip()) <= MAX_WORDING or "\0" in text:
        raise refusal(msg("Fill this in, with at most {limit} characters.", limit=MAX_WORDING), rule, field=field)
    return text.strip()


def hours_in_words(day: date, hours: Iterable[int]) -> str:
    """Runs of hours by the clock, as in "00:00–06:00, 09:00–10:00"."""
    runs: list[list[int]] = []
    for hour in hours:
        if runs and runs[-1][1] == hour:
            runs[-1][1] = hour + 1
        else:
            runs.append([hour, hour + 1])
    return ", ".join("–".join(calendar.hour_label(day, hour) for hour in run) for run in runs)
