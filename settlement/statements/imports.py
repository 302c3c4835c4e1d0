"""A month's settings from a file."""

from datetime import date
from enum import StrEnum

from mms.core import tables, text
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.quantities import lira
from mms.core.tables import Column, Layout
from mms.core.text import Message, msg
from settlement.statements import operations


class Setting(StrEnum):
    MARKET_OPERATION_FEE = "market_operation_fee"


LAYOUT = Layout(
    "settings",
    msg("Settings of a month"),
    (
        Column("name", tables.Choice(Setting), msg("Name"), aliases=("Ad",), example="market_operation_fee"),
        Column("value", tables.Number(2), msg("Value"), aliases=("Değer",), field="amount_kurus", example="1200000.00"),
    ),
)


def import_settings(*, actor: Actor, table: tables.Table, month: date) -> Message:
    table.refuse_repeats("name")
    with table.placing():
        if not table:
            raise refusal(msg("The file does not give {name}.", name=Setting.MARKET_OPERATION_FEE), "DUY 116")
        fee = operations.set_fee(actor=actor, month=month, amount_kurus=table[0]["value"])
    return msg("The market operation fee for {month} is {fee}.", month=text.month(month), fee=lira(fee.amount_kurus))
