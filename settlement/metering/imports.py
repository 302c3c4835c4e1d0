"""Readings from a file."""

from mms.core import tables, web
from mms.core.actors import Actor
from mms.core.tables import Column, Layout
from mms.core.text import Message, msg
from settlement.metering import operations
from settlement.metering.rules.readings import Reading

LAYOUT = Layout(
    "readings",
    msg("Meter readings"),
    (
        Column("meter", tables.Code(), msg("Meter"), example="M1"),
        Column("date", tables.Day(), msg("Date"), example="2024-02-01"),
        Column("hour", tables.Hour(), msg("Hour"), example=("0", "1")),
        Column("supply_kwh", tables.Number(3), msg("Supply (kWh)"), aliases=("Veriş",), example=("176852", "0")),
        Column("withdrawal_kwh", tables.Number(3), msg("Withdrawal (kWh)"), aliases=("Çekiş",), example=("0", "227.5")),
    ),
)


def import_readings(*, actor: Actor, table: tables.Table) -> Message:
    values = table.tuples("meter", "date", "hour", "supply_kwh", "withdrawal_kwh")
    readings = [
        Reading(meter, day, hour, supply_wh, withdrawal_wh, {"row": row.number})
        for row, (meter, day, hour, supply_wh, withdrawal_wh) in zip(table, values, strict=True)
    ]
    with table.placing():
        return operations.submit_readings(actor=actor, readings=readings).summary


READINGS = web.Importer(LAYOUT, import_readings)
