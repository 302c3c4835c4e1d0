"""Reads numbers and dates as people type them, in English or Turkish style."""

import re
from datetime import date
from decimal import Decimal

from mms.core import calendar, quantities, text
from mms.core.errors import refusal
from mms.core.text import msg

MAX_WHOLE_DIGITS = 12
"""A trillion lira in kuruş, or MWh in Wh, still fits the database's integers."""

_STYLES = {
    "en": re.compile(r"([+-]?)([0-9]*|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.([0-9]+))?"),
    "tr": re.compile(r"([+-]?)([0-9]*|[1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,([0-9]+))?"),
}
_ISO_DAY = re.compile(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{1,2})-(?P<day>[0-9]{1,2})")
_DAY_FIRST = re.compile(r"(?P<day>[0-9]{1,2})[./](?P<month>[0-9]{1,2})[./](?P<year>[0-9]{4})")


def read_number(typed: str, places: int) -> Decimal:
    """Either style is read. Where they differ, as on `1,250`, the reader's language decides.

    A thousands mark that could as well be a decimal mark is refused, since a wrong guess is a thousandfold.
    """
    cleaned = "".join(typed.split()).replace("−", "-")
    readings = {
        language: Decimal(f"{found[1]}{re.sub('[.,]', '', found[2]) or 0}.{found[3] or 0}")
        for language, style in _STYLES.items()
        if len(cleaned) < 60 and (found := style.fullmatch(cleaned)) and (found[2] or found[3])
    }
    if not readings:
        raise refusal(msg("“{text}” is not a number.", text=typed[:30]))
    number = readings.get(text.language(), next(iter(readings.values())))
    if places >= 3 and abs(number) > min(map(abs, readings.values())):
        raise refusal(msg("“{text}” can be read in two ways. Leave out the thousands mark.", text=typed))
    return checked(number, places)


def checked(number: Decimal, places: int) -> Decimal:
    """The number, if it is of a size and fineness that can be stored."""
    if not number.is_finite() or number.adjusted() >= MAX_WHOLE_DIGITS:
        raise refusal(msg("The number may have at most {count} digits before the point.", count=MAX_WHOLE_DIGITS))
    exact = number.quantize(Decimal(1).scaleb(-places))
    if exact == number:
        return exact
    if places == 0:
        raise refusal(msg("Give a whole number."))
    raise refusal(msg("Give at most {count} decimal places.", count=places))


def read_units(typed: str, places: int) -> int:
    return quantities.to_units(read_number(typed, places), places)


def write_number(number: Decimal) -> str:
    """As it goes into an input: with the reader's decimal mark, and without thousands marks."""
    return text.show(number)


def write_units(units: int, places: int) -> str:
    """Beyond two places, zeros at the end are left out: `300.000` would be read as thousands by many."""
    number = quantities.to_decimal(units, places)
    return write_number(number.normalize() if places > 2 else number)


def read_day(typed: str) -> date:
    found = _ISO_DAY.fullmatch(typed.strip()) or _DAY_FIRST.fullmatch(typed.strip())
    try:
        day = date(int(found["year"]), int(found["month"]), int(found["day"])) if found else None
    except ValueError:
        day = None
    if day is None:
        raise refusal(msg("“{text}” is not a date. Write it like 2024-02-29.", text=typed[:30]))
    return checked_day(day)


def checked_day(day: date) -> date:
    first, last = calendar.EARLIEST_DAY, calendar.LATEST_DAY
    if not first <= day <= last:
        raise refusal(msg("The date must be between {first} and {last}.", first=first, last=last))
    return day


def read_month(typed: str) -> date:
    """`2024-02`, or the month's first day."""
    found = re.fullmatch(r"([1-9][0-9]{3})-(0[1-9]|1[0-2])(?:-01)?", typed.strip())
    if not found:
        raise refusal(msg("“{text}” is not a month. Write it like 2024-02.", text=typed[:30]))
    return checked_day(date(int(found[1]), int(found[2]), 1))
