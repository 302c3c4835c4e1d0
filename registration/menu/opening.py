"""The market operator's first steps, in their order. Each leaves the home page once it is done."""

from collections.abc import Iterator

from mms.core.actors import Actor, Role
from mms.core.text import msg
from mms.core.web import Task, Waiting, url
from registration.models import Meter, Participant, Region, Unit
from registration.queries import opening


def _first_steps(actor: Actor) -> Iterator[Task]:
    empty = opening.empty_lists(actor=actor)
    if {Region, Meter} <= empty:
        yield Task(msg("Check the trade zones, and add the meter reading regions"), url("registration:areas"), "info")
    for role in opening.roles_without_users(actor=actor):
        yield Task(msg("Invite the first user: {role}", role=role.label), url("registration:users", role=role), "info")
    if opening.lacks_agreements(actor=actor):
        yield Task(msg("Publish the agreements that applicants must accept"), url("registration:agreements"))
    if Participant in empty:
        yield Task(msg("Register the first participants"), url("registration:new-participant"), "info")
    elif Unit in empty:
        yield Task(msg("Register the participants' settlement units"), url("registration:new-unit"), "info")
    elif Meter in empty:
        yield Task(msg("Register the units' meters"), url("registration:new-meter"), "info")
    if codes := list(opening.participants_without_users(actor=actor).values_list("code", flat=True)):
        text = msg("Participants without a user: {count}. Invite one for {code}", count=len(codes), code=codes[0])
        yield Task(text, url("registration:users", participant=codes[0]), "info")


WAITING = [Waiting((Role.MARKET_OPERATOR,), _first_steps)]
