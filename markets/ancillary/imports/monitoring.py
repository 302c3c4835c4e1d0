"""The file of one unit's frequency, set point and output through a day."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache

from markets.ancillary.operations import monitoring as operations
from markets.ancillary.rules import recordings
from markets.ancillary.rules.recordings import HIGHEST_HZ, LOWEST_HZ, MOST_MW, SECONDS_PER_HOUR, Channel
from mms.core import calendar, tables, web
from mms.core.actors import Actor
from mms.core.tables import Column
from mms.core.tables.kinds import quote
from mms.core.text import Message, msg


@cache
def _seconds_by_spelling() -> dict[tables.Cell, int]:
    """Looked up and not parsed, since a file has 86,400 different ones."""
    return {f"{n // 3600:02}:{n // 60 % 60:02}:{n % 60:02}": n for n in range(25 * SECONDS_PER_HOUR)}


@dataclass(frozen=True)
class _Second(tables.Kind):
    """The time since the day began."""

    def parse(self, cell: tables.Cell) -> int:
        if (second := _seconds_by_spelling().get(str(cell).zfill(8))) is not None:
            return second
        raise tables.BadValue(msg("{value} is not a time such as 14:05:09.", value=quote(cell)))

    def spellings(self) -> Mapping[tables.Cell, int]:
        return _seconds_by_spelling()

    def describe(self) -> Message:
        return msg("A time such as 14:05:09")

    def to_cell(self, value: object) -> object:
        return f"{value // 3600:02}:{value // 60 % 60:02}:{value % 60:02}" if isinstance(value, int) else value


_POWER = tables.Number(3, minimum=-MOST_MW, maximum=MOST_MW)
_HERTZ = tables.Number(3, minimum=LOWEST_HZ, maximum=HIGHEST_HZ)

LAYOUT = tables.Layout(
    "recording",
    msg("Frequency control recording"),
    (
        Column("time", _Second(), msg("Time"), aliases=("Zaman", "Saat"), field="second", example="14:00:00"),
        Column("frequency", _HERTZ, msg("Frequency"), aliases=("Frekans",), optional=True, example="49.98"),
        Column("set_point", _POWER, msg("Set point"), aliases=("AGC", "Pset"), optional=True, example="400.0"),
        Column("output", _POWER, msg("Output"), aliases=("Pgen",), example="402.1"),
        Column("maxc", _POWER, optional=True, example="450.0"),
        Column("minc", _POWER, optional=True, example="350.0"),
    ),
)


def import_recording(*, actor: Actor, table: tables.Table, unit: str, day: date, interval_seconds: int = 1) -> Message:
    seconds = table.column("time")
    if len(set(seconds)) < len(seconds):
        table.refuse_repeats("time")
    if not table.has("set_point"):
        raise table[0].refusal(msg("The file needs a set point or an AGC signal."), "ASR 29", column="set_point")
    values = {channel: table.column(channel.name.lower()) for channel in Channel if table.has(channel.name.lower())}
    with table.placing("time"):
        hours = calendar.hours_in_day(day)
        samples = recordings.lay_out(seconds, values, hours=hours, interval_seconds=interval_seconds)
    row = operations.record(actor=actor, unit=unit, day=day, samples=samples)
    return msg(
        "{unit}, {day}: {count} samples, as version {version}.",
        unit=unit,
        day=day,
        count=len(table),
        version=row.version,
    )


RECORDING = web.Importer(LAYOUT, import_recording)
