"""Energy Identification Codes of ENTSO-E, which the market operator assigns (DUY 27(3), 28(4))."""

import re
from enum import StrEnum

from stdnum.eu import eic

ISSUING_OFFICE = "40"  # Turkey's
_SHAPE = re.compile(r"[0-9]{2}[A-Z][0-9A-Z-]{12}[0-9A-Z]")


class Kind(StrEnum):
    """What a code names: its third character."""

    PARTY = "X"
    RESOURCE = "W"


def is_valid(code: str) -> bool:
    return bool(_SHAPE.fullmatch(code) and eic.is_valid(code))


def assign(kind: Kind, serial: int) -> str:
    """The code of a serial number, such as a row's key. No two serial numbers share a code."""
    if not 0 <= serial < 10**11:
        raise ValueError(f"{serial} does not fit into an EIC.")
    # A hyphen may not be the check character. Another filler before the number gives another one.
    stems = (f"{ISSUING_OFFICE}{kind}{filler}{serial:011d}" for filler in "0A")
    return next(code for stem in stems if is_valid(code := stem + eic.calc_check_digit(stem)))
