"""Metering in the menu and on the home page."""

from collections.abc import Iterator

from mms.core import calendar, clock, text, web
from mms.core.actors import Actor, Role
from mms.core.text import msg
from settlement.metering.queries import meters as queries


def _missing(actor: Actor) -> Iterator[web.Task]:
    month = queries.month_in_hand()
    if month == calendar.month_of(clock.today()):
        return
    if count := sum(1 for row in queries.month_list(actor=actor, month=month) if row.missing_hours):
        words = msg("Meters with readings missing for {month}: {count}", month=text.month(month), count=count)
        yield web.Task(words, web.url("metering:meters", month=month))


def _progress(actor: Actor) -> web.Block:
    month = queries.month_in_hand()
    meters = queries.month_list(actor=actor, month=month)
    due, missing = sum(row.due_hours for row in meters), sum(row.missing_hours for row in meters)
    note = msg("Meters: {meters}. Hours missing: {hours}.", meters=len(meters), hours=missing)
    return web.Card(
        msg("Readings for {month}", month=text.month(month)),
        web.Progress(msg("Hours read"), due - missing, due, note) if due else web.Note(msg("Nothing is due yet.")),
        web.Buttons(
            web.Link(msg("Upload readings"), web.url("metering:upload")),
            web.Link(msg("Meters to read"), web.url("metering:meters", month=month)),
        ),
    )


MENU = [
    web.Entry(web.Section.METERING, msg("Meters to read"), "metering:meters"),
    web.Entry(web.Section.METERING, msg("Upload readings"), "metering:upload"),
    web.Entry(web.Section.METERING, msg("My readings"), "metering:own-meters"),
    web.Entry(web.Section.BALANCING, msg("Deviations"), "metering:deviations"),
]
PANELS = [web.Panel((Role.METER_READER,), _progress, order=10)]
WAITING = [web.Waiting((Role.METER_READER, Role.MARKET_OPERATOR), _missing)]
