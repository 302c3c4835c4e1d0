"""Days, hours and instants in a table. Dates are ISO or day first; clock times are Istanbul's."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

from mms.core import calendar
from mms.core.tables.kinds import BadValue, Cell, Kind, quote
from mms.core.text import Message, msg

_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:(?:T| +)(.+))?", re.ASCII)
DAY_FIRST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?: +(.+))?", re.ASCII)
_COUNTED_HOUR = re.compile(r"(\d\d?)(?:[.,]0)?", re.ASCII)
_CLOCK_HOUR = re.compile(r"(\d\d?)[:.]00(?::00)?(\*?)(?: *[-–] *(\d\d?)[:.](00|59)\*?)?", re.ASCII)


def _moment(cell: Cell) -> datetime | None:
    """A date with any time and offset that it has, or None if it is no date."""
    if isinstance(cell, datetime):
        moment = cell
    elif isinstance(cell, date):
        moment = datetime.combine(cell, time())
    elif not isinstance(cell, str):
        return None
    else:
        if match := _YEAR_FIRST.fullmatch(cell):
            year, _, month, day, clock = match.groups("")
        elif match := DAY_FIRST.fullmatch(cell):
            day, _, month, year, clock = match.groups("")
        else:
            return None
        try:
            wall = time.fromisoformat(f"0{clock}" if clock[1:2] == ":" else clock) if clock else time()
            moment = datetime.combine(date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day)), wall)
        except ValueError:
            return None
    if not calendar.EARLIEST_DAY <= moment.date() <= calendar.LATEST_DAY:
        first, last = calendar.EARLIEST_DAY, calendar.LATEST_DAY
        raise BadValue(msg("{value} is not between {first} and {last}.", value=quote(cell), first=first, last=last))
    return moment


def is_month_first(cell: Cell) -> bool:
    """Whether a date makes sense only with its month first, as `02/13/2024` does."""
    match = DAY_FIRST.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return match is not None and 1 <= int(match[1]) <= 12 < int(match[3]) <= 31


def is_skipped(wall: datetime) -> bool:
    """Whether Istanbul's clocks jumped over this time in spring."""
    instant = wall.replace(tzinfo=calendar.ISTANBUL).astimezone(UTC)
    return instant.astimezone(calendar.ISTANBUL).replace(tzinfo=None) != wall


@dataclass(frozen=True)
class Day(Kind):
    def parse(self, cell: Cell) -> date:
        moment = _moment(cell)
        if moment is not None and moment.tzinfo is not None and moment.time() != time():
            moment = moment.astimezone(calendar.ISTANBUL)
        if moment is None or moment.time() != time():
            raise BadValue(msg("{value} is not a date such as 2024-02-29 or 29.02.2024.", value=quote(cell)))
        return moment.date()

    def describe(self) -> Message:
        return msg("A date such as 2024-02-29 or 29.02.2024")


@dataclass(frozen=True)
class WallClock(Kind):
    """A date and time as Istanbul's clocks show it, without a zone: for files that ignore clock changes."""

    def parse(self, cell: Cell) -> datetime:
        moment = self._moment(cell)
        return moment.astimezone(calendar.ISTANBUL).replace(tzinfo=None) if moment.tzinfo else moment

    def describe(self) -> Message:
        return msg("A date and time such as 2024-02-29 14:30")

    def _moment(self, cell: Cell) -> datetime:
        if (moment := _moment(cell)) is None:
            raise BadValue(msg("{value} is not a date and time such as 2024-02-29 14:30.", value=quote(cell)))
        return moment


@dataclass(frozen=True)
class Instant(WallClock):
    """An instant, read into UTC. Without an offset it is market time."""

    def parse(self, cell: Cell) -> datetime:
        moment = self._moment(cell)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=calendar.ISTANBUL)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset():
                raise BadValue(msg("The clocks changed at {value}. Add its offset, such as +03:00.", value=quote(cell)))
        return moment.astimezone(UTC)


@dataclass(frozen=True)
class Hour(Kind):
    """An hour of the day, counted from 0: `8`, `08:00` or `08:00-09:00`.

    A clock time and a count differ on a day when the clocks change. `day` names the column that tells the day.
    """

    day: str = "date"

    def parse(self, cell: Cell) -> int:
        counted = _COUNTED_HOUR.fullmatch(str(cell)) if isinstance(cell, str | Decimal) else None
        if counted and int(counted[1]) <= 24:
            return int(counted[1])
        if (clock := self.clock_time(cell)) is not None:
            return clock.hour
        raise BadValue(msg("{value} is not an hour such as 8, 08:00 or 08:00-09:00.", value=quote(cell)))

    def describe(self) -> Message:
        return msg("An hour such as 8, 08:00 or 08:00-09:00; the first is 0")

    @staticmethod
    def clock_time(cell: Cell) -> time | None:
        """The full hour on the clock that a cell shows, if it does. A star marks autumn's repeated hour."""
        if isinstance(cell, time | timedelta):
            cell = str(cell)
        match = _CLOCK_HOUR.fullmatch(cell.strip()) if isinstance(cell, str) else None
        if match is None or (hour := int(match[1])) > 23:
            return None
        if match[3] and int(match[3]) not in ((hour,) if match[4] == "59" else (hour + 1, (hour + 1) % 24)):
            return None
        return time(hour, fold=1 if match[2] else 0)

    @staticmethod
    def count(day: date, clock: time) -> int:
        """Which of the day's hours begins at this clock time."""
        if is_skipped(datetime.combine(day, clock)):
            raise BadValue(msg("The clocks went forward on {day}: it has no {time}.", day=day, time=clock))
        return calendar.hour_of(calendar.at(day, clock))[1]
