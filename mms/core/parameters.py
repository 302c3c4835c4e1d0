"""A limit, rate or deadline of the regulation, as dated values with their sources.

Each app declares its own in `rules/parameters.py`. Rules take a `Rules` and never see a date check::

    MAX_BLOCKS = Parameter("dayahead.max_blocks", msg("Block orders a day"), "orders", [Since(ALWAYS, 50, "DAP 6(4)")])

    if len(blocks) > rules[MAX_BLOCKS]: ...

`Rules(day)` holds the built-in values; `rulebook.on(day)` adds those that the operator has entered.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, time
from decimal import Decimal
from enum import StrEnum
from typing import Any, Generic, TypeVar

from mms.core import citations
from mms.core.calendar import EARLIEST_DAY
from mms.core.text import Message

T = TypeVar("T", bound=bool | int | Decimal | time | StrEnum)

ALWAYS = EARLIEST_DAY
"""The first day of a value that has held for as long as the texts reach back."""

_OURS = re.compile(r"^(MMS|Market operator)$|\b[Oo]urs?\b")

DECLARED: dict[str, "Parameter[Any]"] = {}


@dataclass(frozen=True)
class Since(Generic[T]):
    """A value, the first delivery day on which it holds, and the article or other source that sets it."""

    first_day: date
    value: T
    source: str


@dataclass(frozen=True, eq=False)
class Parameter(Generic[T]):
    """`unit` "kuruş" and "kuruş/MWh" are shown and entered in lira. `bounds` limit what the operator may enter."""

    key: str
    title: Message
    unit: str
    history: Sequence[Since[T]]
    bounds: tuple[T, T] | None = None

    def __post_init__(self) -> None:
        if self.history[0].first_day != ALWAYS:
            raise ValueError(f"{self.key} must have a value from ALWAYS.")
        if list(self.history) != sorted(self.history, key=lambda since: since.first_day):
            raise ValueError(f"{self.key} must list its values oldest first.")
        if DECLARED.setdefault(self.key, self) is not self:
            raise ValueError(f"{self.key} is declared twice.")

    def is_ours(self, since: Since[T]) -> bool:
        """A built-in value that no text sets. Its source is "MMS" or "Market operator", or says "our" or "ours"."""
        return since in self.history and bool(_OURS.search(since.source))

    def cite(self, since: Since[T]) -> str:
        """A value's source as the reader words it. What the operator typed stays as it is."""
        return citations.worded(since.source) if since in self.history else since.source

    def holds(self: "Parameter[bool]", rules: "Rules") -> bool:
        """A yes-or-no parameter as a condition, such as a menu entry's `exists`."""
        return rules[self]


@dataclass(frozen=True)
class Rules:
    """The values in force on one delivery day."""

    day: date
    entered: Mapping[str, Sequence[Since[Any]]] = field(default_factory=dict, hash=False)

    def history(self, parameter: Parameter[T]) -> list[Since[T]]:
        """Oldest first. On one day, the operator's latest entry comes last, and so holds."""
        return sorted([*parameter.history, *self.entered.get(parameter.key, ())], key=lambda since: since.first_day)

    def entry(self, parameter: Parameter[T]) -> Since[T]:
        history = self.history(parameter) if parameter.key in self.entered else parameter.history
        return next((since for since in reversed(history) if since.first_day <= self.day), history[0])

    def source(self, parameter: Parameter[T]) -> str:
        return self.entry(parameter).source

    def __getitem__(self, parameter: Parameter[T]) -> T:
        return self.entry(parameter).value

    def on(self, day: date) -> "Rules":
        """The same rulebook, opened at another day."""
        return Rules(day, self.entered)
