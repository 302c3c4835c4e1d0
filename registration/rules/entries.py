"""What makes an entry in the register well formed. Each check yields its problems, placed at their field."""

import re
from collections.abc import Iterator
from datetime import date

from stdnum.tr import tckimlik, vkn

from mms.core import calendar
from mms.core.errors import Problem
from mms.core.quantities import FACTOR_ONE
from mms.core.text import msg
from registration.rules.kinds import Fuel, UnitKind

MAX_CODE_LENGTH = 32
MAX_CAPACITY_KW = 100_000_000
MAX_LOSS_E8 = FACTOR_ONE // 2

# Codes appear in addresses and file names, and must not differ only by a letter that looks like another.
_CODE = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]*")


def check_code(code: str, *, field: str, limit: int = MAX_CODE_LENGTH) -> Iterator[Problem]:
    if len(code) > limit or not _CODE.fullmatch(code):
        message = msg(
            "A code has 1 to {limit} characters: the letters A to Z and digits, and after the first also . _ and -.",
            limit=limit,
        )
        yield Problem(message, place={"field": field})


def check_text(text: str, *, field: str, limit: int, required: bool = True) -> Iterator[Problem]:
    if required and not text.strip():
        yield Problem(msg("This must be filled in."), place={"field": field})
    elif len(text) > limit:
        yield Problem(msg("This may be at most {limit} characters long.", limit=limit), place={"field": field})


def check_tax_number(number: str) -> Iterator[Problem]:
    if number and not (number.isascii() and number.isdigit() and vkn.is_valid(number)):
        message = msg("{number} is not a tax number (VKN): it has 10 digits, the last a check digit.", number=number)
        yield Problem(message, "DUY 26", {"field": "tax_number"})


def check_period(valid_from: date, valid_to: date | None) -> Iterator[Problem]:
    if valid_to is not None and valid_to <= valid_from:
        message = msg("The end, {end}, must come after the start, {start}.", end=valid_to, start=valid_from)
        yield Problem(message, place={"field": "valid_to"})


def check_group_change(day: date, *, field: str) -> Iterator[Problem]:
    if day != calendar.month_of(day):
        message = msg("A group changes on the first day of a month, not on {day}.", day=day)
        yield Problem(message, "DUY 29(2), 34", {"field": field})


def check_fuel(kind: UnitKind, fuel: Fuel | None) -> Iterator[Problem]:
    if kind is UnitKind.GENERATION and fuel is None:
        yield Problem(msg("A generation unit needs its fuel."), place={"field": "fuel"})
    if kind is not UnitKind.GENERATION and fuel is not None:
        yield Problem(msg("Only a generation unit has a fuel."), place={"field": "fuel"})


def check_unit_terms(*, kind: UnitKind, capacity_kw: int, is_balancing: bool) -> Iterator[Problem]:
    if not 0 < capacity_kw <= MAX_CAPACITY_KW:
        message = msg("The capacity must be above 0 and at most {limit} MW.", limit=MAX_CAPACITY_KW // 1000)
        yield Problem(message, place={"field": "capacity_kw"})
    if is_balancing and kind is UnitKind.INTERCONNECTION:
        yield Problem(msg("An interconnection cannot be a balancing unit."), "DUY 22(2)", {"field": "is_balancing"})


def check_losses(*, transformer_loss_e8: int, line_loss_e8: int) -> Iterator[Problem]:
    for field, loss in (("transformer_loss_e8", transformer_loss_e8), ("line_loss_e8", line_loss_e8)):
        if not 0 <= loss < MAX_LOSS_E8:
            message = msg("A loss factor is a fraction from 0 to below 0.5: write 0.6% as 0.006.")
            yield Problem(message, "DUY 85", {"field": field})


def check_sign(sign: int) -> Iterator[Problem]:
    if sign not in (1, -1):
        yield Problem(msg("The sign is 1 to add the meter, or -1 to subtract it."), "DUY 85", {"field": "sign"})


def check_consumer(name: str, number: str) -> Iterator[Problem]:
    """An eligible consumer has both a name and a number; any other meter has neither."""
    yield from check_text(name, field="consumer_name", limit=200, required=bool(number))
    is_valid = number.isascii() and number.isdigit() and (vkn.is_valid(number) or tckimlik.is_valid(number))
    if (name or number) and not is_valid:
        message = msg("Give an identity number (TCKN) of 11 digits or a tax number (VKN) of 10, with its check digits.")
        yield Problem(message, "DUY 30/A", {"field": "consumer_number"})
