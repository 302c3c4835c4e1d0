from collections.abc import Iterator

from markets.ancillary.queries import demand as queries
from markets.ancillary.rules.demand import Decision
from markets.ancillary.rules.parameters.qualification import IN_FORCE
from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg


def _to_do(actor: Actor) -> Iterator[web.Task]:
    if oldest := queries.unrecorded(actor=actor).last():
        text = msg("Load cuts whose delivery is to be recorded: {count}", count=queries.unrecorded(actor=actor).count())
        yield web.Task(text, web.url("ancillary:demand-cut", oldest.pk))
    if count := queries.volume_changes(actor=actor).filter(decision=Decision.PENDING).count():
        text = msg("Consumption facilities' changes of volume to decide: {count}", count=count)
        yield web.Task(text, web.url("ancillary:demand-volumes"))


MENU = [web.Entry(web.Section.ANCILLARY, msg("Demand side"), "ancillary:demand", exists=IN_FORCE.holds)]
WAITING = [web.Waiting((Role.SYSTEM_OPERATOR,), _to_do)]
