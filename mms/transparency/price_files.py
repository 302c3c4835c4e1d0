"""Price files as the exchange's transparency platform exports them, old and new, in Turkish and in English."""

from collections.abc import Sequence
from datetime import datetime, time

from markets.balancing.rules.kinds import SystemDirection
from mms.core import tables
from mms.core.errors import Problem, Refusal, refusal
from mms.core.parameters import Rules
from mms.core.quantities import to_decimal
from mms.core.tables import Choice, Column, Hour, Layout, Number, WallClock
from mms.core.text import msg
from mms.transparency.rules.published_prices import PricedHour, PublishedRow, price_hours

_DIRECTIONS = {
    SystemDirection.DEFICIT: ("Enerji Açığı", "Energy Deficit"),
    SystemDirection.SURPLUS: ("Enerji Fazlası", "Energy Surplus"),
    SystemDirection.BALANCED: ("Dengede", "In Balance"),
}

LAYOUT = Layout(
    "prices",
    msg("Published prices"),
    (
        Column("start", WallClock(), aliases=("Tarih", "Date"), example="2024-02-01 00:00"),
        Column("hour", Hour(), optional=True),
        Column("mcp", Number(2), aliases=("PTF", "Piyasa Takas Fiyatı"), optional=True, example="1850.00"),
        Column("smp", Number(2), aliases=("SMF", "Sistem Marjinal Fiyatı"), optional=True, example="2100.00"),
        Column(
            "direction",
            Choice(SystemDirection, _DIRECTIONS),
            aliases=("SMF Yön", "Sistem Yönü", "SMP Direction", "System Direction"),
            optional=True,
            example="deficit",
        ),
    ),
)


def read(source: tables.Source, rules: Rules) -> tuple[list[PricedHour], list[Problem]]:
    """A file's hours with their imbalance prices, and warnings."""
    table = source.read(LAYOUT)
    if not table.has("mcp") and not table.has("smp"):
        raise refusal(msg("The file has no column of prices in TL: neither PTF (MCP) nor SMF (SMP)."), file=table.file)
    if not table:
        raise refusal(msg("The file has no rows under its header."), file=table.file)
    rows = [PublishedRow(row.number, _wall(row), row["mcp"], row["smp"], row["direction"]) for row in table]
    try:
        hours, warnings = price_hours(rows, rules)
    except Refusal as refused:
        raise Refusal(*tables.capped(refused.at(file=table.file).problems)) from None
    return hours, [warning.at(file=table.file) for warning in warnings]


def write(hours: Sequence[PricedHour]) -> bytes:
    def lira(kurus: int | None) -> object:
        return None if kurus is None else to_decimal(kurus, 2)

    return tables.write(
        ("start", "mcp", "smp", "direction", "long_price", "short_price"),
        (
            (h.start, lira(h.mcp_kurus), lira(h.smp_kurus), h.direction, lira(h.long_kurus), lira(h.short_kurus))
            for h in hours
        ),
    )


def _wall(row: tables.Row) -> datetime:
    """The hour stands with the date, in a column of its own, or in both."""
    wall: datetime = row["start"]
    hour = wall.hour if row["hour"] is None else row["hour"]
    if wall.time() != time(wall.hour):
        raise row.refusal(msg("{time} is not the start of an hour.", time=wall.time()), column="start")
    if hour > 23 or wall.hour not in (0, hour):
        raise row.refusal(msg("Hour {hour} does not fit the row's date and time.", hour=hour), column="hour")
    return wall.replace(hour=hour)
