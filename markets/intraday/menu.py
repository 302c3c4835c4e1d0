"""The intraday market in the menu and on the home page."""

from markets.intraday.queries import board
from markets.intraday.rules.parameters import IN_OPERATION
from markets.intraday.views import listings
from mms.core import clock, web
from mms.core.actors import Actor
from mms.core.text import msg
from registration.queries import register


def _today(actor: Actor) -> web.Chart | None:
    zones = register.zones()
    return listings.price_chart(actor, clock.today(), zones[0]) if zones else None


MENU = [web.Entry(web.Section.TRADING, msg("Intraday market"), "intraday:market", exists=IN_OPERATION.holds)]
PANELS = [web.Panel(board.VIEWERS, _today, order=55, exists=IN_OPERATION.holds)]
