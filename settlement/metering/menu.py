"""Metering in the menu and on the home page."""

from collections.abc import Iterator

from mms.core import calendar, clock, text, web
from mms.core.actors import Actor, Role
from mms.core.quantities import number
from mms.core.text import msg
from settlement.metering.queries import meters as queries
from settlement.metering.views.readings import gap_count


def _missing(actor: Actor) -> Iterator[web.Task]:
    month = queries.month_in_hand()
    if month == calendar.month_of(clock.today()):
        return
    if (found := queries.summary(actor=actor, month=month)).with_gaps:
        words = msg(
            "Meters with readings missing for {month}: {count}", month=text.month(month), count=gap_count(found)
        )
        yield web.Task(words, web.url("metering:meters", month=month, show=queries.Selection.MISSING.value))


def _progress(actor: Actor) -> web.Block:
    month = queries.month_in_hand()
    found = queries.summary(actor=actor, month=month)
    note = msg(
        "Hourly meters: {meters}. With hours missing: {count}.", meters=number(found.meters), count=gap_count(found)
    )
    # While the month runs, nearly every meter lacks its latest hours, and a bar would stand at zero.
    has_bar = found.meters and month < calendar.month_of(clock.today())
    return web.Card(
        msg("Readings for {month}", month=text.month(month)),
        web.Progress(msg("Meters read in full"), found.meters - found.with_gaps, found.meters, note)
        if has_bar
        else web.Note(note),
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
