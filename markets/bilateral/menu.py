"""Bilateral contracts in the menu and on the home page."""

from collections.abc import Iterator

from markets.bilateral.queries import contracts
from markets.bilateral.views.contracts import position_chart
from mms.core import calendar, clock, web
from mms.core.actors import Actor, Role
from mms.core.text import msg


def _unconfirmed(actor: Actor) -> Iterator[web.Task]:
    link, unconfirmed = web.url("bilateral:notifications"), contracts.unconfirmed(actor=actor)
    if count := unconfirmed.awaiting_me:
        yield web.Task(msg("Contract notifications for you to confirm: {count}", count=count), link)
    if count := unconfirmed.awaiting_others:
        yield web.Task(
            msg("Your contract notifications that are still unconfirmed: {count}", count=count), link, "info"
        )


def _tomorrow(actor: Actor) -> web.Chart | None:
    day = clock.today() + calendar.DAY
    return position_chart(actor, day, contracts.position(actor=actor, day=day))


MENU = [
    web.Entry(web.Section.TRADING, msg("Bilateral contracts"), "bilateral:contracts"),
    web.Entry(web.Section.TRADING, msg("Contract notifications"), "bilateral:notifications"),
]
PANELS = [web.Panel(contracts.VIEWERS, _tomorrow, order=60)]
WAITING = [web.Waiting((Role.PARTICIPANT,), _unconfirmed)]
