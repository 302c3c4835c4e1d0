"""What metering's pages share."""

from datetime import date

from mms.core import calendar, web
from mms.core.actors import Role
from mms.core.text import msg

READERS = (Role.METER_READER, Role.MARKET_OPERATOR)
TIMING_TONES = {"on_time": "good", "correction": "info", "late": "warn"}


def tabs(role: Role, month: date) -> web.Tabs:
    profiles = web.Link(msg("Profiles"), web.url("metering:profiles", month=month))
    if role is Role.PARTICIPANT:
        return web.Tabs(web.Link(msg("Meters"), web.url("metering:own-meters", month=month)), profiles)
    return web.Tabs(
        web.Link(msg("Hourly meters"), web.url("metering:meters", month=month)),
        web.Link(msg("Profiled meters"), web.url("metering:profiled", month=month)),
        profiles,
    )


def hour_label(day: date, hour: int) -> str:
    return f"{day:%d.%m} {calendar.hour_label(day, hour)}"
