"""How one value looks on a page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from html import escape
from typing import Literal, TypeAlias

from django.utils.functional import Promise
from django.utils.html import format_html
from django.utils.safestring import SafeString

from mms.core import quantities, text
from mms.core.text import Message, msg

Label: TypeAlias = Message | Promise | str
Tone: TypeAlias = Literal["info", "good", "warn", "bad", "muted", ""]


@dataclass(frozen=True)
class Link:
    text: object
    url: str


@dataclass(frozen=True)
class Badge:
    text: object
    tone: Tone = "muted"


@dataclass(frozen=True)
class Code:
    """A technical name, which is the same in every language, and perhaps what it means."""

    text: str
    meaning: Label = ""


@dataclass(frozen=True)
class Countdown:
    """The time left until an instant, kept running by the browser on the market clock."""

    to: datetime


def month_name(month: date) -> str:
    return str(text.month(month))


def plain(value: object) -> str:
    """Any value as text in the reader's language."""
    match value:
        case None:
            return ""
        case Decimal():
            return quantities.number(value)
        case Message():
            return str(value)
        case Code():
            return f"{value.meaning} ({value.text})" if value.meaning else value.text
        case Link() | Badge():
            return plain(value.text)
        case Countdown():
            return text.show(value.to)
        case bool():
            return str(msg("Yes") if value else msg("No"))
        case list() | tuple():
            return ", ".join(map(plain, value))
        case Mapping():
            return "; ".join(f"{key}: {plain(item)}" for key, item in value.items())
    return text.show(getattr(value, "label", value))


def html(value: object) -> SafeString:
    """Any value as HTML. Text is escaped, and a missing value shows as a dash."""
    match value:
        case SafeString():
            return value
        case Link():
            return SafeString(f'<a href="{escape(str(value.url))}">{html(value.text)}</a>')
        case Code():
            meaning = f"<span>{escape(str(value.meaning))}</span> " if value.meaning else ""
            return SafeString(f"{meaning}<code>{escape(value.text)}</code>")
        case Badge():
            return format_html('<span class="badge {}">{}</span>', value.tone, plain(value.text))
        case Countdown():
            return format_html('<time data-countdown="{}">{}</time>', value.to.isoformat(), plain(value))
        case list() | tuple() if value:
            return SafeString(", ".join(map(html, value)))
        case Mapping() if value:
            return SafeString("; ".join(f"{html(Code(str(key)))}: {html(item)}" for key, item in value.items()))
    return SafeString(escape(plain(value)) or '<span class="nil">–</span>')


def aligned(column: Sequence[object]) -> list[object]:
    """A column's values with zeros added to its numbers, so that their decimal marks stand one above the other."""
    numbers = [value for value in map(_unlinked, column) if isinstance(value, Decimal)]
    places = max((-int(number.as_tuple().exponent) for number in numbers), default=0)
    return [_padded(value, places) for value in column] if places > 0 else list(column)


def _unlinked(value: object) -> object:
    return value.text if isinstance(value, Link) else value


def _padded(value: object, places: int) -> object:
    if isinstance(value, Link):
        return Link(_padded(value.text, places), value.url)
    return Decimal(f"{value:.{places}f}") if isinstance(value, Decimal) else value
