"""Changes, corrections and late prices in the menu and on the home page."""

from collections.abc import Iterator

from markets.balancing.queries.changes import pending_changes
from markets.balancing.queries.doubts import doubts
from markets.balancing.queries.fallback import reference_prices
from markets.balancing.queries.gate import gate
from mms.core import calendar, clock, web
from mms.core.actors import Actor, Role
from mms.core.text import msg

MENU = [
    web.Entry(web.Section.BALANCING, msg("Changes after the gate"), "balancing:changes"),
    web.Entry(web.Section.BALANCING, msg("Malfunction fallback"), "balancing:fallback"),
]


def _to_decide(actor: Actor) -> Iterator[web.Task]:
    for change in pending_changes(actor=actor)[:10]:
        text = msg("Unit {unit} asks for a change on {day}", unit=change.unit.code, day=change.day)
        yield web.Task(text, web.url("balancing:change", change.pk))
    day = clock.today() + calendar.DAY
    if clock.now() >= gate(day).closes_at and not reference_prices(day):
        text = msg("{day} has no day-ahead prices, so no offers. Move the gate or take a similar day.", day=day)
        yield web.Task(text, web.url("balancing:fallback", day=day))


def _to_correct(actor: Actor) -> Iterator[web.Task]:
    day = clock.today() + calendar.DAY
    times = gate(day)
    if times.opens_at <= clock.now() < times.instructions_from:
        for doubt in doubts(actor=actor, day=day):
            if doubt.kind == "not_corrected":
                text = msg("Unit {unit}. {cause}", unit=doubt.unit, cause=doubt.why)
                yield web.Task(text, web.url("balancing:submissions", day=day))


WAITING = [web.Waiting((Role.SYSTEM_OPERATOR,), _to_decide), web.Waiting((Role.PARTICIPANT,), _to_correct)]
