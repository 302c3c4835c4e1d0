"""Form fields that give an operation its values in the units that it takes."""

from collections.abc import Iterable, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from enum import Enum
from html import escape
from typing import Any, TypeAlias

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.forms.utils import flatatt
from django.utils.safestring import SafeString

from mms.core import calendar, documents, quantities
from mms.core.errors import Refusal, refusal
from mms.core.text import msg
from mms.core.web import notation
from mms.core.web.display import Label, plain

Options: TypeAlias = type[Enum] | Mapping[Any, object] | Iterable[tuple[object, object]]


def options_of(choices: Options) -> dict[str, tuple[object, object]]:
    """By the text that stands for it in a request, each choice's value and label."""
    if isinstance(choices, type):
        return {str(member.value): (member, getattr(member, "label", member.value)) for member in choices}
    pairs = choices.items() if isinstance(choices, Mapping) else choices
    return {str(value): (value, label) for value, label in pairs}


class Field(forms.Field):
    """Left empty, an optional field gives `blank`."""

    blank: object = None
    unit = ""

    def __init__(self, label: Label, *, required: bool = True, initial: object = None, help: Label = "") -> None:
        super().__init__(label=str(label), required=required, initial=initial, help_text=str(help))
        self.wording, self.hint = label, help

    def read(self, typed: str) -> object:
        """The value of what was typed, or a `Refusal`."""
        return typed

    def to_python(self, value: Any) -> Any:
        typed = str(value or "")
        try:
            return self.read(typed) if typed.strip() else self.blank
        except Refusal as error:
            raise forms.ValidationError(str(error)) from None


class Text(Field):
    blank = ""

    def __init__(self, label: Label, *, lines: int = 1, max_length: int | None = None, **common: Any) -> None:
        super().__init__(label, **common)
        self.max_length = max_length or (200 if lines == 1 else 4000)
        if lines > 1:
            self.widget = forms.Textarea({"rows": lines})

    def read(self, typed: str) -> str:
        if len(typed.strip()) > self.max_length:
            raise refusal(msg("Give at most {count} characters.", count=self.max_length))
        return typed.strip()


class Password(Field):
    blank = ""
    widget = forms.PasswordInput


class File(Field):
    """Gives the uploaded file, for `documents.store`, which checks it."""

    widget = forms.FileInput({"accept": ",".join(f".{extension}" for extension in documents.CONTENT_TYPES)})

    def __init__(self, label: Label, *, help: Label = "", **common: Any) -> None:
        super().__init__(label, help=help or documents.LIMITS, **common)

    def to_python(self, value: Any) -> UploadedFile | None:
        return value if isinstance(value, UploadedFile) else None


class Flag(Field):
    widget = forms.CheckboxInput

    def __init__(self, label: Label, *, required: bool = False, **common: Any) -> None:
        super().__init__(label, required=required, **common)

    def to_python(self, value: Any) -> bool:
        if self.required and not value:
            raise forms.ValidationError(self.error_messages["required"])
        return bool(value)


class _Select(forms.Select):
    """Django renders a template for each option, which takes a fifth of a second for a thousand participants."""

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or []
        options = "".join(
            f'<option value="{escape(str(key))}"{" selected" if key in chosen else ""}>{escape(str(label))}</option>'
            for key, label in self.choices
        )
        return SafeString(
            f'<select name="{escape(name)}"{flatatt(self.build_attrs(self.attrs, attrs))}>{options}</select>'
        )


class Choice(Field):
    """Gives the chosen value itself, of whatever type it was offered in."""

    widget: Any = _Select

    def __init__(self, label: Label, choices: Options, **common: Any) -> None:
        super().__init__(label, **common)
        self.options = options_of(choices)
        self.widget.choices = lambda: [*self._empty_choice(), *((key, plain(o[1])) for key, o in self.options.items())]

    def _empty_choice(self) -> list[tuple[str, str]]:
        return [] if self.required and (self.initial is not None or len(self.options) == 1) else [("", "")]

    def read(self, typed: str) -> object:
        if typed not in self.options:
            raise refusal(msg("“{text}” is not one of the choices.", text=typed[:30]))
        return self.options[typed][0]


class Choices(Choice):
    """Any number of the choices, as a list."""

    widget = forms.CheckboxSelectMultiple

    def _empty_choice(self) -> list[tuple[str, str]]:
        return []

    def to_python(self, value: Any) -> list[object]:
        return [Field.to_python(self, key) for key in dict.fromkeys(value or ()) if key.strip()]


class Day(Field):
    widget = forms.DateInput({"type": "date", "min": calendar.EARLIEST_DAY, "max": calendar.LATEST_DAY}, "%Y-%m-%d")

    def read(self, typed: str) -> date:
        return notation.read_day(typed)


class Month(Field):
    widget = forms.DateInput({"type": "month", "placeholder": "2024-02"}, "%Y-%m")

    def read(self, typed: str) -> date:
        return notation.read_month(typed)


class Time(Field):
    widget: Any = forms.TimeInput({"type": "time"}, "%H:%M")

    def read(self, typed: str) -> time:
        try:
            return time.fromisoformat(typed.strip().zfill(5)).replace(tzinfo=None)
        except ValueError:
            raise refusal(msg("“{text}” is not a time. Write it like 14:30.", text=typed[:30])) from None


class Instant(Time):
    """Typed in market time."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")

    def read(self, typed: str) -> Any:
        day, _, wall_time = typed.strip().replace(" ", "T").partition("T")
        return calendar.at(notation.read_day(day), super().read(wall_time))

    def prepare_value(self, value: object) -> object:
        return value.astimezone(calendar.ISTANBUL) if isinstance(value, datetime) else value


class Number(Field):
    """A `Decimal`."""

    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off", "class": "num"})
    places = 8

    def __init__(
        self,
        label: Label,
        *,
        places: int | None = None,
        unit: str | None = None,
        min_value: int | Decimal | None = None,
        max_value: int | Decimal | None = None,
        **common: Any,
    ) -> None:
        """The limits are in the units that the field gives."""
        super().__init__(label, **common)
        self.places = self.places if places is None else places
        self.unit = self.unit if unit is None else unit
        self.min_value, self.max_value = min_value, max_value

    def read(self, typed: str) -> int | Decimal:
        value = self._value(notation.read_number(typed, self.places))
        if self.min_value is not None and value < self.min_value:
            raise refusal(msg("Give at least {limit}.", limit=self.prepare_value(self.min_value)))
        if self.max_value is not None and value > self.max_value:
            raise refusal(msg("Give at most {limit}.", limit=self.prepare_value(self.max_value)))
        return value

    def _value(self, number: Decimal) -> int | Decimal:
        return Decimal(f"{number.normalize():f}")

    def prepare_value(self, value: object) -> object:
        return notation.write_number(Decimal(value)) if isinstance(value, Decimal | int) else value


class Units(Number):
    """An integer in units of 10^-places."""

    def _value(self, number: Decimal) -> int:
        return quantities.to_units(number, self.places)

    def prepare_value(self, value: object) -> object:
        return notation.write_units(value, self.places) if isinstance(value, int) else value


class Whole(Units):
    """An integer that fits an `IntegerField`, unless other limits are given."""

    places = 0

    def __init__(self, label: Label, **common: Any) -> None:
        super().__init__(label, **{"min_value": -(2**31) + 1, "max_value": 2**31 - 1, **common})


class Lira(Units):
    """Typed in TL; gives kuruş."""

    places, unit = 2, "TL"


class Price(Lira):
    unit = "TL/MWh"


class Energy(Units):
    """Typed in MWh; gives Wh."""

    places, unit = 6, "MWh"


class Volume(Units):
    """Typed in MWh; gives lots."""

    places, unit = 1, "MWh"
