"""What a data set is: its fields, and the function that reads its published rows."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date
from enum import Enum, StrEnum
from typing import Any, NamedTuple, TypeAlias

from django.db.models import QuerySet, Sum

from mms.core import calendar
from mms.core.errors import not_found, refusal
from mms.core.text import Message, msg
from registration.models import Zone
from registration.queries import register

MAX_DAYS = 366
_LONGEST_DAY_HOURS = 25

Row: TypeAlias = dict[str, Any]
"""`day`, `hour` unless the set is daily, and a value for each field. None is missing, which is not zero."""
Cells: TypeAlias = tuple[Any, ...]
"""A row's values in that order."""


class Topic(Enum):
    DAY_AHEAD = msg("Day-ahead market")
    TRADING = msg("Intraday and bilateral")
    BALANCING = msg("Balancing")
    IMBALANCE = msg("Imbalance")
    ENERGY = msg("Generation and consumption")
    GRID = msg("Grid and reservoirs")
    RESERVES = msg("Reserves")


class Grain(StrEnum):
    """One row for each hour, one for each day, or any number of them."""

    HOUR = "hour"
    DAY = "day"
    HOUR_LIST = "hour_list"
    DAY_LIST = "day_list"


class Measure(NamedTuple):
    """A figure is an integer in 10^-places of the unit."""

    unit: str
    places: int


PRICE, LIRA, RESERVE_PRICE = Measure("TL/MWh", 2), Measure("TL", 2), Measure("TL/MW", 2)
LOTS, ENERGY, POWER = Measure("MWh", 1), Measure("MWh", 6), Measure("MW", 3)
METRES, PERCENT = Measure("m", 2), Measure("%", 2)


@dataclass(frozen=True)
class Field:
    """Without a measure it is text, a time, or one of `choices`. A page leaves out a `sparse` one that has nothing."""

    key: str
    label: Message
    measure: Measure | None = None
    choices: Mapping[str, Message] | None = None
    sparse: bool = False


class Span(NamedTuple):
    """From `first` up to, but not including, `end`. A reader may use `hour` to spare itself the others."""

    first: date
    end: date
    zone: Zone
    hour: int | None = None

    def days(self, path: str = "day") -> dict[str, date]:
        return {f"{path}__gte": self.first, f"{path}__lt": self.end}


@dataclass(frozen=True)
class DataSet:
    """`read` gives only what is public by now; `published` says when that is.

    Its page opens on what the last `usual_days` have, and draws the `plotted` fields, by default every figure.
    A set that is too long to load for a page also has `listed`: the same rows in order, for the database to page
    and sort. Its page draws the set `summed_in`.
    """

    key: str
    topic: Topic
    title: Message
    published: Message
    fields: Sequence[Field]
    read: Callable[[Span], Iterable[Cells]]
    _: KW_ONLY
    grain: Grain = Grain.HOUR
    max_days: int = MAX_DAYS
    usual_days: int = 1
    plotted: Sequence[str] = ()
    remark: Message | None = None
    listed: Callable[[Span], QuerySet[Any, Any]] | None = None
    summed_in: str = ""

    @property
    def has_hours(self) -> bool:
        return self.grain in (Grain.HOUR, Grain.HOUR_LIST)

    @property
    def keys(self) -> list[str]:
        return ["day", *["hour"] * self.has_hours, *(field.key for field in self.fields)]

    def span(self, first: date, last: date, zone: str = "", hour: int | None = None) -> Span:
        """`last` is included. The zone is by default the market's first."""
        if last < first:
            raise refusal(msg("The last day is before the first."), field="last")
        if (last - first).days >= self.max_days:
            raise refusal(
                msg("Too many days: this data set gives {count} at a time.", count=self.max_days), field="last"
            )
        return Span(first, last + calendar.DAY, _zone(zone), hour if self.has_hours else None)

    def rows(self, first: date, last: date, zone: str = "", *, hour: int | None = None) -> list[Row]:
        """The published rows in order of time."""
        span, keys, width = self.span(first, last, zone, hour), self.keys, 1 + self.has_hours
        ordered = sorted(self.read(span), key=lambda cells: cells[:width])
        return [dict(zip(keys, cells, strict=True)) for cells in ordered if span.hour is None or cells[1] == hour]

    def with_gaps(self, first: date, last: date, zone: str = "", *, hour: int | None = None) -> list[Row]:
        return self.filled(self.rows(first, last, zone, hour=hour), first, last, hour=hour)

    def filled(self, rows: list[Row], first: date, last: date, *, hour: int | None = None) -> list[Row]:
        """These rows, and one of None for each hour or day that has none. A list has no gaps to show."""
        blank = dict.fromkeys(self.keys)
        days = calendar.days(first, last + calendar.DAY)
        if self.grain is Grain.DAY:
            daily = {row["day"]: row for row in rows}
            return [daily.get(day) or blank | {"day": day} for day in days]
        if self.grain is Grain.HOUR:
            hourly = {(row["day"], row["hour"]): row for row in rows}
            slots = ((day, n) for day in days for n in range(calendar.hours_in_day(day)) if hour in (None, n))
            return [hourly.get((day, n)) or blank | {"day": day, "hour": n} for day, n in slots]
        return rows


def by_hour(day: date, *series: Iterable[object]) -> Iterator[Cells]:
    return ((day, hour, *values) for hour, values in enumerate(zip(*series, strict=True)))


def hourly_sums(array: str) -> dict[str, Sum]:
    """Annotations that add up a day's array in the database, hour by hour. Those beyond the day's end are None."""
    return {f"hour_{hour}": Sum(f"{array}__{hour}") for hour in range(_LONGEST_DAY_HOURS)}


def _zone(code: str) -> Zone:
    if code:
        return register.zone(code)
    if zones := register.zones():
        return zones[0]
    raise not_found(msg("The market has no trade zone yet."))
