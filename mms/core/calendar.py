"""Market days, their hours, months and Turkish working days.

A market day is a day in Europe/Istanbul, and had 23 or 25 hours on clock-change days up to 2016. An `hour`
counts a day's hours from 0. A month is named by its first day. Instants are in UTC; periods are half-open.
"""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

ISTANBUL = ZoneInfo("Europe/Istanbul")
MINUTE = timedelta(minutes=1)
HOUR = timedelta(hours=1)
DAY = timedelta(days=1)

# Dates outside these are typing mistakes, and are refused before any arithmetic is done on them.
EARLIEST_DAY = date(2000, 1, 1)
LATEST_DAY = date(2099, 12, 31)


def at(day: date, wall_time: time) -> datetime:
    """The instant at which Istanbul's clocks show this time."""
    return datetime.combine(day, wall_time, ISTANBUL).astimezone(UTC)


@lru_cache(maxsize=4096)
def day_start(day: date) -> datetime:
    return at(day, time())


def day_of(instant: datetime) -> date:
    return instant.astimezone(ISTANBUL).date()


def hours_in_day(day: date) -> int:
    return (day_start(day + DAY) - day_start(day)) // HOUR


def hour_start(day: date, hour: int) -> datetime:
    return day_start(day) + hour * HOUR


def hour_of(instant: datetime) -> tuple[date, int]:
    """The market day and the hour in which an instant falls."""
    day = day_of(instant)
    return day, (instant - day_start(day)) // HOUR


def hour_label(day: date, hour: int) -> str:
    """The hour's start on the wall clock. The hour that repeats in autumn is marked with a star."""
    local = hour_start(day, hour).astimezone(ISTANBUL)
    return f"{local:%H:%M}{'*' if local.fold else ''}"


def days(first: date, end: date) -> list[date]:
    """The days from `first` up to, but not including, `end`."""
    return [first + n * DAY for n in range((end - first).days)]


def month_of(day: date) -> date:
    return day.replace(day=1)


def add_months(month: date, count: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def days_of_month(month: date) -> list[date]:
    return days(month_of(month), add_months(month, 1))


def hours_in_month(month: date) -> int:
    return (day_start(add_months(month, 1)) - day_start(month_of(month))) // HOUR


@cache
def month_hour(day: date, hour: int = 0) -> int:
    """An hour's index in its month's series."""
    return (day_start(day) - day_start(month_of(day))) // HOUR + hour


def hours_of_month(month: date) -> list[tuple[date, int]]:
    """The day and hour of each index in a month's series."""
    return [(day, hour) for day in days_of_month(month) for hour in range(hours_in_day(day))]


@cache
def _holidays(year: int, category: str) -> frozenset[date]:
    import holidays  # Slow to import, and most processes never ask.

    return frozenset(holidays.country_holidays("TR", years=year, categories=(category,)))


def is_holiday(day: date) -> bool:
    return day in _holidays(day.year, "public")


def is_working_day(day: date) -> bool:
    """Monday to Friday, official holidays aside. The half day before a holiday is a working day."""
    return day.weekday() < 5 and not is_holiday(day)


def is_half_day(day: date) -> bool:
    """A working day that ends at 13:00, on the eve of a holiday."""
    return is_working_day(day) and day in _holidays(day.year, "half_day")


def add_working_days(day: date, count: int) -> date:
    """The `count`-th working day after `day`, or before it if `count` is negative."""
    step = DAY if count > 0 else -DAY
    for _ in range(abs(count)):
        day += step
        while not is_working_day(day):
            day += step
    return day
