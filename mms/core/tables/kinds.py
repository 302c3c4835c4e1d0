"""What a column holds, and how one cell becomes that value. Numbers and times have modules of their own."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from decimal import Decimal
from enum import Enum
from typing import Any

from mms.core.text import Message, in_all_languages, msg

# A CSV file has only text. A workbook also has numbers, dates and times.
Cell = str | Decimal | date | time | timedelta

# A spreadsheet would run text that begins with one of these. An apostrophe in front keeps it text.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")
_YES = frozenset({"yes", "y", "true", "1", "evet", "e", "dogru", "var"})
_NO = frozenset({"no", "n", "false", "0", "hayir", "h", "yanlis", "yok"})


class BadValue(Exception):
    """A cell is not of its column's kind. The reader adds the place."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def fold(text: str) -> str:
    """The letters and digits of a word, without case or accents: `İŞLEM Yönü` and `islem_yonu` are the same."""
    return "".join(c for c in unicodedata.normalize("NFKD", text).lower().replace("ı", "i") if c.isalnum())


def quote(cell: object) -> str:
    """A cell as an error shows it: short, and with nothing unprintable."""
    text = "".join(c if c.isprintable() else "?" for c in str(cell)[:41])
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


class Kind(ABC):
    @abstractmethod
    def parse(self, cell: Cell) -> object:
        """The value of a cell that is trimmed and not blank. Raises `BadValue`."""

    def spellings(self) -> Mapping[Cell, object]:
        """Cells and what `parse` makes of them. A column that has only these is looked up, which is far quicker."""
        return {}

    @abstractmethod
    def describe(self) -> Message:
        """What to type, for the upload page."""

    def to_cell(self, value: object) -> object:
        """A parsed value as the writer takes it."""
        return value


@dataclass(frozen=True)
class Text(Kind):
    max_length: int = 200

    def parse(self, cell: Cell) -> str:
        if not isinstance(cell, str | Decimal):
            raise BadValue(msg("The spreadsheet has made a date or time of this cell. Format it as text."))
        text = unicodedata.normalize("NFC", cell) if isinstance(cell, str) else f"{cell:f}"
        if text.startswith("'") and text[1:].startswith(FORMULA_STARTS):
            text = text[1:]
        if len(text) > self.max_length:
            raise BadValue(msg("{value} is longer than {limit} characters.", value=quote(text), limit=self.max_length))
        if _CONTROL.search(text):
            raise BadValue(msg("{value} holds a control character.", value=quote(text)))
        return text

    def describe(self) -> Message:
        return msg("Text of at most {limit} characters", limit=self.max_length)


@dataclass(frozen=True)
class Code(Text):
    """A short name on one line, such as a participant's code or an order's reference. Its case is kept."""

    max_length: int = 64

    def parse(self, cell: Cell) -> str:
        text = super().parse(cell)
        if not text.isprintable():
            raise BadValue(msg("{value} holds a control character.", value=quote(text)))
        return text

    def describe(self) -> Message:
        return msg("A code")


@dataclass(frozen=True)
class Choice(Kind):
    """A member of an enum, by its value, its `label` in any language, or an alias: `{Direction.UP: ("YAL",)}`."""

    options: type[Enum]
    aliases: Mapping[Any, Sequence[str]] = field(default_factory=dict, hash=False)

    def parse(self, cell: Cell) -> Enum:
        word = fold(str(cell))
        for option in self.options:
            if str(cell) == str(option.value):
                return option
        for option in self.options:
            spellings = [str(option.value), *in_all_languages(getattr(option, "label", option.value)).values()]
            spellings += self.aliases.get(option, ())
            if word and word in map(fold, spellings) and not str(cell).startswith("-"):
                return option
        raise BadValue(msg("{value} is not one of: {options}.", value=quote(cell), options=self._listed()))

    def describe(self) -> Message:
        return msg("One of: {options}", options=self._listed())

    def _listed(self) -> str:
        return ", ".join(str(option.value) for option in self.options)


@dataclass(frozen=True)
class YesNo(Kind):
    def parse(self, cell: Cell) -> bool:
        word = fold(str(cell))
        if not str(cell).isalnum() or word not in _YES | _NO:
            raise BadValue(msg("{value} is neither yes nor no.", value=quote(cell)))
        return word in _YES

    def describe(self) -> Message:
        return msg("yes or no")
