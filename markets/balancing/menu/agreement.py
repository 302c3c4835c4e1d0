"""Instructions that wait for agreement, on the home page."""

from collections import Counter
from collections.abc import Iterator

from markets.balancing.queries.instructions import disputes, unagreed
from markets.balancing.rules.agreement import Verdict
from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg


def _to_agree(actor: Actor) -> Iterator[web.Task]:
    for day, count in Counter(unagreed(actor=actor).values_list("day", flat=True)).items():
        text = msg("Instructions of {day} to agree or dispute: {count}", day=day, count=count)
        yield web.Task(text, web.url("balancing:agreement", day=day))


def _to_decide(actor: Actor) -> Iterator[web.Task]:
    pending = disputes(actor=actor, verdict=Verdict.PENDING)
    for day, count in Counter(pending.values_list("instruction__day", flat=True)).items():
        text = msg("Disputed instructions of {day}: {count}", day=day, count=count)
        yield web.Task(text, web.url("balancing:agreement", day=day))


WAITING = [web.Waiting((Role.PARTICIPANT,), _to_agree), web.Waiting((Role.SYSTEM_OPERATOR,), _to_decide)]
