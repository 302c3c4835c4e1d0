"""A table's columns: how each reads its value from a row, shows it and exports it."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import Manager

from mms.core import quantities, text
from mms.core.quantities import Figure
from mms.core.web import display
from mms.core.web.display import Badge, Label, Link
from mms.core.web.fields import Options, options_of

_FIGURES: dict[str, Callable[[int], Figure]] = {
    "lira": quantities.lira,
    "price": quantities.price,
    "energy": quantities.energy,
    "volume": quantities.volume,
    "factor": quantities.factor,
}
_KINDS = {"", "text", "number", "wording", "month", *_FIGURES}


def read(row: object, path: str) -> Any:
    """`read(trade, "buyer.code")`, through attributes or keys. A None on the way gives None."""
    if isinstance(row, Mapping) and path in row:
        return row[path]
    value: Any = row
    for step in path.replace("__", ".").split("."):
        if value is None:
            return None
        value = value.get(step) if isinstance(value, Mapping) else getattr(value, step)
        value = value() if callable(value) and not isinstance(value, Manager) else value
    return value


@dataclass
class Column:
    """`source` is a dotted path or a function of the row. A figure's unit goes into the heading.

    `choices` gives the column a filter and shows its values by their labels; `tones` shows them as badges.
    Text columns are searched anyway; `search` adds any other. `field` is the database field that stands for a
    function when a queryset is sorted, filtered or searched.
    """

    source: str | Callable[[Any], object]
    label: Label
    kind: str = ""
    _: KW_ONLY
    link: Callable[[Any], str | None] | None = None
    choices: Options | None = None
    tones: Mapping[Any, Any] | None = None
    search: bool = False
    total: bool = False
    field: str = ""

    def __post_init__(self) -> None:
        if self.kind not in _KINDS:
            raise ValueError(f"A column's kind is one of {sorted(_KINDS)}, not {self.kind!r}.")

    @cached_property
    def options(self) -> dict[str, tuple[object, object]]:
        return options_of(self.choices) if self.choices is not None else {}

    @property
    def unit(self) -> str:
        return _FIGURES[self.kind](0).unit if self.kind in _FIGURES else ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else str(self.label)

    @property
    def lookup(self) -> str:
        """What a queryset would call this column, if anything."""
        path = (self.field or (self.source if isinstance(self.source, str) else "")).replace(".", "__")
        return f"{path}__{text.language()}" if path and self.kind == "wording" else path

    def raw(self, row: object) -> Any:
        return read(row, self.source) if isinstance(self.source, str) else self.source(row)

    def is_numeric(self, raw: object) -> bool:
        return self.kind == "number" or self.kind in _FIGURES or isinstance(raw, Figure | Decimal)

    def typed(self, raw: Any) -> object:
        """The value as it is exported: a number in the heading's unit, a date, or text."""
        if raw is None or isinstance(raw, Figure):
            return raw
        if isinstance(raw, Link | Badge):
            return self.typed(raw.text)
        if self.kind in _FIGURES:
            return _FIGURES[self.kind](int(raw)).value
        if self.kind == "wording":
            return text.in_my_language(raw)
        if self.kind == "month":
            return display.month_name(raw)
        if str(raw) in self.options:
            return display.plain(self.options[str(raw)][1])
        if self.kind == "number" and isinstance(raw, int):
            return Decimal(raw)
        return raw if isinstance(raw, int | Decimal | date) else display.plain(raw)

    def shown(self, row: object, raw: Any) -> object:
        value = self.typed(raw) if self.kind or self.options else raw
        if isinstance(raw, Link):
            value = Link(self.typed(raw), raw.url)
        elif isinstance(raw, Badge):
            value = raw
        elif self.tones and raw is not None:
            value = Badge(value, self.tones.get(raw, "muted"))
        address = self.link(row) if self.link and raw is not None else None
        return Link(value, address) if address else value
