"""Types of command-line arguments."""

from argparse import ArgumentTypeError
from collections.abc import Callable
from datetime import date

from mms.core import calendar


def day(text: str) -> date:
    try:
        value = date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a date such as 2024-02-01") from None
    if not calendar.EARLIEST_DAY.year < value.year < calendar.LATEST_DAY.year:
        years = f"{calendar.EARLIEST_DAY.year + 1} to {calendar.LATEST_DAY.year - 1}"
        raise ArgumentTypeError(f"{value} is not in the years {years}")
    return value


def between(low: int, high: int) -> Callable[[str], int]:
    def whole_number(text: str) -> int:
        if not (text.isdecimal() and low <= int(text) <= high):
            raise ArgumentTypeError(f"{text!r} is not a whole number from {low} to {high}")
        return int(text)

    return whole_number


port = between(1, 65535)
