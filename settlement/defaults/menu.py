from collections.abc import Iterator

from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg
from settlement.defaults import queries


def _running(actor: Actor) -> Iterator[web.Task]:
    for case in queries.defaults(actor=actor).filter(ended_at=None):
        yield web.Task(msg("{code} is in default", code=case.participant.code), web.url("defaults:default", case.pk))


def _to_disconnect(actor: Actor) -> Iterator[web.Task]:
    if count := queries.disconnections(actor=actor).filter(default__ended_at=None).count():
        yield web.Task(msg("Metering points to disconnect: {count}", count=count), web.url("defaults:disconnections"))


MENU = [web.Entry(web.Section.SETTLEMENT, msg("Defaults"), "defaults:defaults")]
WAITING = [
    web.Waiting((Role.PARTICIPANT, Role.MARKET_OPERATOR), _running),
    web.Waiting((Role.SYSTEM_OPERATOR, Role.METER_READER), _to_disconnect),
]
