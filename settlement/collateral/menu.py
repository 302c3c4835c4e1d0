from collections.abc import Iterator

from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg
from settlement.collateral import queries
from settlement.collateral.rules.parameters import IN_FORCE

_CALLS_NAMED = 3


def _open_calls(actor: Actor) -> Iterator[web.Task]:
    calls = queries.calls(actor=actor).filter(met_at=None)
    if (count := calls.count()) > _CALLS_NAMED:
        yield web.Task(msg("Open collateral calls: {count}", count=count), web.url("collateral:holdings"))
    elif count:
        for call in calls:
            text = msg("The collateral call on {code} is due at {time}", code=call.participant.code, time=call.due_at)
            yield web.Task(text, web.url("collateral:cover", call.participant.code))


MENU = [web.Entry(web.Section.SETTLEMENT, msg("Collateral"), "collateral:holdings", exists=IN_FORCE.holds)]
WAITING = [web.Waiting((Role.PARTICIPANT, Role.MARKET_OPERATOR), _open_calls)]
