"""Numbers as whole units, and the choice between `1,234.56` and `1.234,56`, which is made once per column."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from mms.core import quantities
from mms.core.tables.kinds import BadValue, Cell, Kind, quote
from mms.core.text import Message, msg


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"

    @property
    def label(self) -> Message:
        return msg("Decimal point: 1,234.56") if self is DecimalMark.POINT else msg("Decimal comma: 1.234,56")


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[{group} \xa0\u202f][0-9]{{3}})+"
    return re.compile(rf"([-+−]?)(?=[{mark}]?[0-9])({whole})(?:[{mark}]([0-9]+))?(?:[eE]([-+]?[0-9]{{1,2}}))?")


_PATTERNS = {DecimalMark.POINT: _pattern(".", ","), DecimalMark.COMMA: _pattern(",", ".")}
# Most cells have neither groups nor an exponent, and take a shorter way.
_PLAIN = {
    DecimalMark.POINT: re.compile(r"(-?[0-9]{1,18})(?:\.([0-9]+))?").fullmatch,
    DecimalMark.COMMA: re.compile(r"(-?[0-9]{1,18})(?:,([0-9]+))?").fullmatch,
}
_NOT_DIGITS = str.maketrans("", "", ".,\xa0\u202f ")
_MAX_CHARACTERS = 40

# With this, sums over a national month still fit a 64-bit column.
_MAX_UNITS = 10**15


@dataclass(frozen=True)
class Number(Kind):
    """A decimal, read as whole units of 10^-places: `Number(2)` reads 12.50 TL as 1250 kuruş. Nothing is rounded.

    The bounds are inclusive and in the file's unit: TL, not kuruş.
    """

    places: int
    minimum: int | Decimal | None = None
    maximum: int | Decimal | None = None

    def parse(self, cell: Cell, mark: DecimalMark = DecimalMark.POINT) -> int:
        text, mark = (cell, mark) if isinstance(cell, str) else (str(cell), DecimalMark.POINT)
        plain = _PLAIN[mark](text)
        if plain and len(fraction := plain[2] or "") <= self.places:
            units = int(plain[1] + fraction.ljust(self.places, "0"))
        else:
            units = self._units(text, mark)
        if abs(units) >= _MAX_UNITS:
            raise BadValue(msg("{value} is too large.", value=quote(cell)))
        if self.minimum is not None and units < self.minimum * 10**self.places:
            limit = quantities.Figure(Decimal(self.minimum))
            raise BadValue(msg("{value} is below the least allowed, {limit}.", value=quote(cell), limit=limit))
        if self.maximum is not None and units > self.maximum * 10**self.places:
            limit = quantities.Figure(Decimal(self.maximum))
            raise BadValue(msg("{value} is above the most allowed, {limit}.", value=quote(cell), limit=limit))
        return units

    def _units(self, text: str, mark: DecimalMark) -> int:
        match = _PATTERNS[mark].fullmatch(text) if len(text) <= _MAX_CHARACTERS else None
        if match is None:
            raise BadValue(msg("{value} is not a number.", value=quote(text)))
        sign, whole, fraction, exponent = match.groups("")
        units = int((whole if whole.isdigit() else whole.translate(_NOT_DIGITS)) + fraction)
        shift = self.places - len(fraction) + (int(exponent) if exponent else 0)
        units, rest = divmod(units * int(10 ** max(shift, 0)), int(10 ** max(-shift, 0)))
        if rest and self.places:
            raise BadValue(msg("{value} has more than {places} decimal places.", value=quote(text), places=self.places))
        if rest:
            raise BadValue(msg("{value} is not a whole number.", value=quote(text)))
        return units if sign in ("", "+") else -units

    def describe(self) -> Message:
        if self.places:
            return msg("A number with at most {places} decimal places", places=self.places)
        return msg("A whole number")

    def to_cell(self, value: object) -> object:
        return quantities.to_decimal(value, self.places) if isinstance(value, int) else value


@dataclass(frozen=True)
class Integer(Number):
    places: int = field(default=0, init=False)


@dataclass
class Evidence:
    """What a column's cells tell of its decimal mark."""

    # The first cell that can be read only with this mark.
    proofs: dict[DecimalMark, str] = field(default_factory=dict)
    # Cells such as 1.234, which can be read with either, to different values.
    doubts: list[str] = field(default_factory=list)


def weigh(cells: Iterable[Cell]) -> Evidence:
    evidence = Evidence()
    as_point, as_comma = _PATTERNS[DecimalMark.POINT].fullmatch, _PATTERNS[DecimalMark.COMMA].fullmatch
    # Once a mark is proved, only a cell with the other sign in it is worth a look.
    one, other = ".", ","
    for cell in cells:
        if isinstance(cell, str) and (one in cell or other in cell) and len(text := cell.strip()) <= _MAX_CHARACTERS:
            point, comma = as_point(text), as_comma(text)
            if point and comma:
                evidence.doubts.append(cell)
            elif point or comma:
                evidence.proofs.setdefault(DecimalMark.POINT if point else DecimalMark.COMMA, cell)
                one = other = "," if next(iter(evidence.proofs)) is DecimalMark.POINT else "."
    return evidence


def settle_doubt(
    *, doubts: list[str], places: int, separator: str, marks_elsewhere: set[DecimalMark], day_first: bool
) -> DecimalMark | None:
    """The mark of a column whose own cells leave it open, where the rest of the file leaves no doubt."""
    written = {DecimalMark.POINT if "." in cell else DecimalMark.COMMA for cell in doubts}
    if written | marks_elsewhere == {DecimalMark.POINT} and separator == "," and not day_first:
        return DecimalMark.POINT
    if written | marks_elsewhere == {DecimalMark.COMMA} and separator == ";" and places >= 3:
        return DecimalMark.COMMA
    if len(written) == len(marks_elsewhere) == 1 and written != marks_elsewhere and places < 3:
        # The column cannot hold three decimals, and its neighbours use this sign for thousands.
        return next(iter(marks_elsewhere))
    return None
