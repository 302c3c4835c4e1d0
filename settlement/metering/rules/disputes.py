"""How an objection names a meter's month, which has no row of its own while it is unread (DUY 82)."""

from datetime import date

from mms.core import calendar
from mms.core.errors import not_found
from mms.core.text import msg

OBJECTION_KIND = "meter_readings"


def subject_id(meter_id: int, month: date) -> int:
    """The meter's id followed by the year and month: 17202402 is meter 17 in February 2024."""
    return meter_id * 10**6 + month.year * 100 + month.month


def subject(number: int) -> tuple[int, date]:
    meter_id, year, month = number // 10**6, number // 100 % 10**4, number % 100
    if not (calendar.EARLIEST_DAY.year <= year < calendar.LATEST_DAY.year and 1 <= month <= 12):
        raise not_found(msg("{number} names no meter and month.", number=number))
    return meter_id, date(year, month, 1)
