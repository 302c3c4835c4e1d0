"""The declaration of a file format."""

from dataclasses import KW_ONLY, dataclass

from mms.core.tables.kinds import Kind, fold
from mms.core.text import Message, in_all_languages

# What the trade calls the columns that many formats share.
_USUAL_ALIASES = {
    "amount": ("Tutar",),
    "date": ("Tarih", "Gün", "Day"),
    "direction": ("Yön",),
    "hour": ("Saat",),
    "meter": ("Sayaç",),
    "participant": ("Katılımcı",),
    "price": ("Fiyat",),
    "unit": ("Birim", "UEVÇB"),
    "zone": ("Bölge",),
}


@dataclass(frozen=True)
class Column:
    """A column, found in a file by its name, its title in any language, or an alias."""

    name: str
    kind: Kind
    title: Message | None = None
    _: KW_ONLY
    aliases: tuple[str, ...] = ()
    # An optional column may be absent and its cells blank; they then read as `default`.
    optional: bool = False
    default: object = None
    # The template's cell as a clean file has it, or one for each of several rows.
    example: str | tuple[str, ...] = ""
    # What operations call this value in a problem's `field`, where that is not `name`.
    field: str = ""

    @property
    def examples(self) -> tuple[str, ...]:
        return (self.example,) if isinstance(self.example, str) else self.example


@dataclass(frozen=True)
class Layout:
    """A file format. `name` is the stem of its usual file name."""

    name: str
    title: Message
    columns: tuple[Column, ...]

    def headings(self) -> dict[str, Column]:
        """Every folded heading that means a column. Names win over aliases, and those over titles."""
        spellings = [(alias, column) for column in self.columns for alias in _USUAL_ALIASES.get(column.name, ())]
        for column in self.columns:
            if column.title:
                spellings += [(title, column) for title in in_all_languages(column.title).values()]
        spellings += [(alias, column) for column in self.columns for alias in column.aliases]
        spellings += [(column.name, column) for column in self.columns]
        return {fold(spelling): column for spelling, column in spellings}
