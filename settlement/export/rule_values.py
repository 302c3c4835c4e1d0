"""A rule's value in `rules.csv`: money in lira, times as 12:30, and yes or no."""

import re
from datetime import time
from decimal import Decimal
from enum import StrEnum
from typing import Any

from mms.core import rulebook
from mms.core.errors import refusal
from mms.core.parameters import Parameter
from mms.core.quantities import to_decimal
from mms.core.text import msg

_NUMBER = re.compile(r"-?[0-9]{1,15}([.,][0-9]{1,12})?")


def write(parameter: Parameter[Any], value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int) and rulebook.is_money(parameter):
        value = to_decimal(value, 2)
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def read(parameter: Parameter[Any], text: str) -> Any:
    example = parameter.history[-1].value
    try:
        if isinstance(example, bool):
            return {"yes": True, "no": False}[text.lower()]
        if isinstance(example, time):
            return time.fromisoformat(text).replace(tzinfo=None)
        if isinstance(example, StrEnum):
            return type(example)(text)
        if _NUMBER.fullmatch(text):
            number = Decimal(text.replace(",", ".")) * (100 if rulebook.is_money(parameter) else 1)
            if (value := type(example)(number)) == number:
                return value
    except (KeyError, ValueError):
        pass
    raise refusal(msg("{key} takes a value such as {example}.", key=parameter.key, example=write(parameter, example)))
