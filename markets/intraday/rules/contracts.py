"""Hourly contracts: their names, and when they trade."""

import re
from datetime import date, datetime
from typing import NamedTuple

from markets.intraday.rules.parameters import ARTICLE, GATE_MINUTES, OPENING_TIME
from mms.core import calendar
from mms.core.errors import refusal
from mms.core.parameters import Rules
from mms.core.text import msg

_NAME = re.compile(r"PH(\d\d)(\d\d)(\d\d)(\d\d)", re.ASCII | re.IGNORECASE)


class Contract(NamedTuple):
    """Delivery in one hour. It is written `PHyymmddhh`, where `hh` counts the day's hours from 0."""

    day: date
    hour: int

    def __str__(self) -> str:
        return f"PH{self.day:%y%m%d}{self.hour:02}"


def parse(name: str) -> Contract:
    if match := _NAME.fullmatch(name.strip()):
        year, month, day_of_month, hour = map(int, match.groups())
        try:
            day = date(2000 + year, month, day_of_month)
        except ValueError:
            pass
        else:
            if hour < calendar.hours_in_day(day):
                return Contract(day, hour)
    message = msg(
        "“{name}” is not a contract. Write PH, then the year, month, day and hour of delivery, as in PH24020114.",
        name=name[:20],
    )
    raise refusal(message, ARTICLE, field="contract")


def opens_at(day: date, rules: Rules) -> datetime:
    """All of a day's contracts open together, on the evening before."""
    return calendar.at(day - calendar.DAY, rules[OPENING_TIME])


def closes_at(contract: Contract, rules: Rules) -> datetime:
    return calendar.hour_start(*contract) - rules[GATE_MINUTES] * calendar.MINUTE
