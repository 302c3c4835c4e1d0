from collections.abc import Iterator

from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg
from settlement.defaults import queries

_DEFAULTS_NAMED = 3


def _running(actor: Actor) -> Iterator[web.Task]:
    cases = queries.defaults(actor=actor).filter(ended_at=None)
    if (count := cases.count()) > _DEFAULTS_NAMED:
        yield web.Task(msg("Running defaults: {count}", count=count), web.url("defaults:defaults"), "bad")
    elif count:
        for case in cases:
            text = msg("{code} is in default", code=case.participant.code)
            yield web.Task(text, web.url("defaults:default", case.pk), "bad")


def _to_disconnect(actor: Actor) -> Iterator[web.Task]:
    if count := queries.disconnections(actor=actor).filter(default__ended_at=None).count():
        yield web.Task(msg("Metering points to disconnect: {count}", count=count), web.url("defaults:disconnections"))


MENU = [web.Entry(web.Section.SETTLEMENT, msg("Defaults"), "defaults:defaults")]
WAITING = [
    web.Waiting((Role.PARTICIPANT, Role.MARKET_OPERATOR), _running),
    web.Waiting((Role.SYSTEM_OPERATOR, Role.METER_READER), _to_disconnect),
]
