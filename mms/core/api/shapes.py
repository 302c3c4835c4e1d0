"""Serializers and their fields: exact decimal strings outside, integer units inside."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, date, datetime
from decimal import Decimal
from enum import Enum
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from mms.core import quantities, text
from mms.core.errors import Refusal, refusal
from mms.core.text import msg
from mms.core.web import notation

_DECIMAL = r"-?[0-9]{1,30}(\.[0-9]{1,30})?"

Flag = serializers.BooleanField


@contextmanager
def _as_field_error() -> Iterator[None]:
    try:
        yield
    except Refusal as refused:
        raise serializers.ValidationError(str(refused)) from None


class Shape(serializers.Serializer[Any]):
    """Refuses fields that it does not know, so that a misspelt one is never silently dropped."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := [key for key in data if key not in self.fields]):
            raise serializers.ValidationError({key[:50]: [str(msg("There is no such field."))] for key in unknown[:10]})
        return super().to_internal_value(data)


@extend_schema_field({"type": "string", "format": "decimal", "pattern": f"^{_DECIMAL}$", "example": "1250.50"})
class Units(serializers.Field[int, Any, str, Any]):
    """A decimal string for an integer in units of 10^-places. The limits are in those units."""

    places = 0

    def __init__(
        self, places: int | None = None, *, min_value: int | None = None, max_value: int | None = None, **common: Any
    ) -> None:
        super().__init__(**common)
        self.places = self.places if places is None else places
        self.limits = (min_value, max_value)

    def to_internal_value(self, data: Any) -> int:
        with _as_field_error():
            if not re.fullmatch(_DECIMAL, str(data)):
                raise refusal(msg("Give a decimal number as a string, such as “1250.50”."))
            units = quantities.to_units(notation.checked(Decimal(str(data)), self.places), self.places)
            low, high = self.limits
            if low is not None and units < low:
                raise refusal(msg("Give at least {limit}.", limit=self.to_representation(low)))
            if high is not None and units > high:
                raise refusal(msg("Give at most {limit}.", limit=self.to_representation(high)))
            return units

    def to_representation(self, value: int) -> str:
        return f"{quantities.to_decimal(value, self.places):f}"


class Lira(Units):
    """TL or TL/MWh, for kuruş."""

    places = 2


class Energy(Units):
    """MWh, for Wh."""

    places = 6


class Volume(Units):
    """MWh, for lots."""

    places = 1


class Whole(serializers.IntegerField):
    """An integer that fits an `IntegerField`, unless other limits are given."""

    def __init__(self, **common: Any) -> None:
        super().__init__(**{"min_value": -(2**31) + 1, "max_value": 2**31 - 1, **common})


class Text(serializers.CharField):
    def __init__(self, **common: Any) -> None:
        super().__init__(**{"max_length": 4000, **common})


class Choice(serializers.ChoiceField):
    """Gives the member of an enumeration, or of the part of it that is `among`."""

    def __init__(self, kind: type[Enum], *, among: tuple[Enum, ...] = (), **common: Any) -> None:
        super().__init__([member.value for member in among or kind], **common)
        self.kind = kind

    def to_internal_value(self, data: Any) -> Any:
        value = super().to_internal_value(data)
        return self.kind(value) if value != "" else value


class Day(serializers.DateField):
    def to_internal_value(self, value: date | str) -> date:
        with _as_field_error():
            return notation.checked_day(super().to_internal_value(value))


@extend_schema_field({"type": "string", "pattern": "^20[0-9]{2}-(0[1-9]|1[0-2])$", "example": "2024-02"})
class Month(serializers.Field[date, Any, str, Any]):
    def to_internal_value(self, data: Any) -> date:
        with _as_field_error():
            return notation.read_month(str(data))

    def to_representation(self, value: date) -> str:
        return f"{value:%Y-%m}"


class Instant(serializers.DateTimeField):
    """ISO 8601. One without an offset is in market time, as are all that are given out."""

    def to_internal_value(self, value: datetime | str) -> datetime:
        with _as_field_error():
            notation.read_day(str(value)[:10])
        return super().to_internal_value(value).astimezone(UTC)


@extend_schema_field(OpenApiTypes.STR)
class Wording(serializers.Field[Any, Any, str, Any]):
    """A message, or stored wordings, in the caller's language."""

    def __init__(self, **common: Any) -> None:
        super().__init__(read_only=True, **common)

    def to_representation(self, value: object) -> str:
        return text.in_my_language(value) if isinstance(value, Mapping) else str(value)


class DayQuery(Shape):
    day = Day()


class MonthQuery(Shape):
    month = Month()
