"""Energy Identification Codes of ENTSO-E, which the market operator assigns (DUY 27(3), 28(4))."""

import re
from collections.abc import Iterator
from enum import StrEnum

from stdnum.eu import eic

from mms.core.errors import Problem
from mms.core.text import msg

ISSUING_OFFICE = "40"  # Turkey's
_SHAPE = re.compile(r"[0-9]{2}[A-Z][0-9A-Z-]{12}[0-9A-Z]")


class Kind(StrEnum):
    """What a code names: its third character."""

    PARTY = "X"
    RESOURCE = "W"
    METERING_POINT = "Z"


def is_valid(code: str) -> bool:
    return bool(_SHAPE.fullmatch(code) and eic.is_valid(code))


def check(code: str, *, kind: Kind | None = None, field: str = "eic") -> Iterator[Problem]:
    if not is_valid(code):
        message = msg("This is not a valid EIC: it has 16 capitals, digits or hyphens, and the last checks the others.")
        yield Problem(message, "DUY 27(3)", {"field": field})
    elif kind and code[2] != kind:
        message = msg("The third character of this EIC must be {letter}.", letter=kind.value)
        yield Problem(message, "DUY 27(3)", {"field": field})


def assign(kind: Kind, serial: int) -> str:
    """The code of a serial number, such as a row's key. No two serial numbers share a code."""
    if not 0 <= serial < 10**11:
        raise ValueError(f"{serial} does not fit into an EIC.")
    # A hyphen may not be the check character. Another filler before the number gives another one.
    stems = (f"{ISSUING_OFFICE}{kind}{filler}{serial:011d}" for filler in "0A")
    return next(code for stem in stems if is_valid(code := stem + eic.calc_check_digit(stem)))
