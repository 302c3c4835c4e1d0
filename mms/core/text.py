"""Translatable text for code that may not import Django, such as the rules.

A message is put into words only when it is shown, in the language of whoever reads it::

    msg("Hour {hour}: {price} is above the cap.", hour=14, price=lira(251_000))
"""

import sys
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from datetime import date, datetime, time
from decimal import Decimal

from mms.core import catalogues
from mms.core.calendar import ISTANBUL

LANGUAGES = ("en", "tr")


@dataclass
class _Translator:
    language: Callable[[], str | None] = lambda: None
    override: Callable[[str], AbstractContextManager[object]] = nullcontext


_translator = _Translator()


def bind(
    *,
    language: Callable[[], str | None],
    override: Callable[[str], AbstractContextManager[object]],
) -> None:
    """Hand over Django's way to know and to set the reader's language. Without it, all text is English."""
    _translator.language, _translator.override = language, override


def language() -> str:
    """The reader's language, one of `LANGUAGES`."""
    code = (_translator.language() or "")[:2]
    return code if code in LANGUAGES else LANGUAGES[0]


def show(value: object) -> str:
    """A value as the reader writes it. Instants are shown in market time."""
    if isinstance(value, datetime):
        local = value.astimezone(ISTANBUL)
        return f"{show(local.date())} {show(local.time())}"
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y") if language() == "tr" else value.isoformat()
    if isinstance(value, time):
        return value.strftime("%H:%M")
    if isinstance(value, Decimal):
        return f"{value:f}".replace(".", "," if language() == "tr" else ".")
    return str(value)


@dataclass(frozen=True)
class Message:
    """An English template with `{named}` gaps, and the values that fill them. Its `module` picks the catalogue."""

    template: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)
    module: str = field(default=__name__, compare=False, repr=False)

    @property
    def wording(self) -> str:
        """The template in the reader's language."""
        return catalogues.translate(self.template, module=self.module, language=language())

    def __str__(self) -> str:
        return self.wording.format_map({k: show(v) for k, v in self.values.items()})


def msg(template: str, /, **values: object) -> Message:
    """Mark a text for translation. The template must be a literal, so that it can be extracted."""
    return Message(template, values, sys._getframe(1).f_globals["__name__"])


_MONTHS = (
    *(msg("January"), msg("February"), msg("March"), msg("April"), msg("May"), msg("June")),
    *(msg("July"), msg("August"), msg("September"), msg("October"), msg("November"), msg("December")),
)


def month(day: date) -> Message:
    """A day's month in words, such as "February 2024"."""
    return msg("{month} {year}", month=_MONTHS[day.month - 1], year=day.year)


def in_all_languages(text: object) -> dict[str, str]:
    """A message, or a lazy string, worded in every language: the form in which text is stored."""
    wordings = {}
    for code in LANGUAGES:
        with _translator.override(code):
            wordings[code] = str(text)
    return wordings


def in_my_language(wordings: Mapping[str, str]) -> str:
    """The reader's wording of a text stored by `in_all_languages`."""
    return wordings.get(language()) or wordings.get(LANGUAGES[0], "")
