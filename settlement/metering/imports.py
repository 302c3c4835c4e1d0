"""Readings, totals and profiles from files."""

import re
from datetime import date, datetime

from mms.core import calendar, tables, web
from mms.core.actors import Actor
from mms.core.errors import refusal
from mms.core.tables import Column, Layout
from mms.core.tables.kinds import Cell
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


def store_readings(*, actor: Actor, table: tables.Table, received_at: datetime | None = None) -> operations.Receipt:
    values = table.tuples("meter", "date", "hour", "supply_kwh", "withdrawal_kwh")
    readings = [
        Reading(meter, day, hour, supply_wh, withdrawal_wh, {"row": row.number})
        for row, (meter, day, hour, supply_wh, withdrawal_wh) in zip(table, values, strict=True)
    ]
    with table.placing():
        return operations.submit_readings(actor=actor, readings=readings, received_at=received_at)


def import_readings(*, actor: Actor, table: tables.Table) -> Message:
    return store_readings(actor=actor, table=table).summary


class _Month(tables.Day):
    """`2024-02`, or any day of the month, which is what a spreadsheet makes of it."""

    def parse(self, cell: Cell) -> date:
        is_month = isinstance(cell, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}", cell)
        return calendar.month_of(super().parse(f"{cell}-01" if is_month else cell))


TOTALS_LAYOUT = Layout(
    "totals",
    msg("Monthly totals"),
    (
        Column("meter", tables.Code(), msg("Meter"), aliases=("Sayaç",), example="M7"),
        Column("month", _Month(), msg("Month"), aliases=("Ay", "Dönem"), example="2024-02"),
        Column("supply_kwh", tables.Number(3), msg("Supply (kWh)"), aliases=("Veriş",), example="0"),
        Column("withdrawal_kwh", tables.Number(3), msg("Withdrawal (kWh)"), aliases=("Çekiş",), example="227.5"),
    ),
)
PROFILES_LAYOUT = Layout(
    "profiles",
    msg("Profiles"),
    (
        Column("profile_group", tables.Code(), msg("Profile group"), aliases=("Profil grubu",), example="residential"),
        Column("date", tables.Day(), msg("Date"), example="2024-02-01"),
        Column("hour", tables.Hour(), msg("Hour"), example=("0", "1")),
        Column("weight", tables.Number(6), msg("Weight"), aliases=("Çarpan",), example=("0.82", "0.7")),
    ),
)


def store_totals(*, actor: Actor, table: tables.Table, received_at: datetime | None = None) -> operations.Receipt:
    receipt = operations.Receipt(0, 0, 0)
    for month, rows in sorted(table.group_by("month").items()):
        with rows.placing():
            receipt += operations.submit_totals(
                actor=actor,
                month=month,
                meters=rows.column("meter"),
                supply_wh=rows.column("supply_kwh"),
                withdrawal_wh=rows.column("withdrawal_kwh"),
                received_at=received_at,
            )
    return receipt


def import_totals(*, actor: Actor, table: tables.Table) -> Message:
    return store_totals(actor=actor, table=table).summary


def import_profiles(*, actor: Actor, table: tables.Table) -> Message:
    table.refuse_repeats("profile_group", "date", "hour")
    profiles = table.group_with(lambda row: (calendar.month_of(row["date"]), row["profile_group"]))
    for (month, group), rows in sorted(profiles.items()):
        given = {(day, hour): weight for day, hour, weight in rows.tuples("date", "hour", "weight")}
        with rows.placing():
            operations.require_month(month)
            hours = calendar.hours_of_month(month)
            if odd := given.keys() ^ set(hours):
                day, hour = min(odd)
                message = msg(
                    "The profile of {group} needs exactly the month's hours. See hour {hour} of {day}.",
                    group=group,
                    hour=hour,
                    day=day,
                )
                raise refusal(message, "DUY 83", date=day.isoformat(), hour=hour)
            operations.set_profile(actor=actor, group=group, month=month, weights_e6=[given[hour] for hour in hours])
    return msg("Profiles: {count}.", count=len(profiles))


READINGS = web.Importer(LAYOUT, import_readings)
TOTALS = web.Importer(TOTALS_LAYOUT, import_totals)
PROFILES = web.Importer(PROFILES_LAYOUT, import_profiles)
