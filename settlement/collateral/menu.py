from collections.abc import Iterator

from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg
from settlement.collateral import queries
from settlement.collateral.rules.parameters import IN_FORCE


def _open_calls(actor: Actor) -> Iterator[web.Task]:
    for call in queries.calls(actor=actor).filter(met_at=None):
        text = msg("The collateral call on {code} is due at {time}", code=call.participant.code, time=call.due_at)
        yield web.Task(text, web.url("collateral:cover", call.participant.code))


MENU = [web.Entry(web.Section.SETTLEMENT, msg("Collateral"), "collateral:holdings", exists=IN_FORCE.holds)]
WAITING = [web.Waiting((Role.PARTICIPANT, Role.MARKET_OPERATOR), _open_calls)]
