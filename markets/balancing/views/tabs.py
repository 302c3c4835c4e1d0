"""The links between sibling pages."""

from datetime import date

from mms.core import web
from mms.core.actors import Actor, Role
from mms.core.text import msg


def desk_tabs(actor: Actor, day: date) -> web.Block:
    return web.Tabs(
        web.Link(msg("Merit order"), web.url("balancing:desk", day=day)),
        web.Link(msg("Meet a need"), web.url("balancing:proposal")) if actor.role is Role.SYSTEM_OPERATOR else None,
        web.Link(msg("Demand forecast"), web.url("balancing:forecast", day=day)),
        web.Link(msg("Missing or doubtful"), web.url("balancing:submissions", day=day)),
        web.Link(msg("Skipped offers"), web.url("balancing:skips", day=day)),
    )


def instruction_tabs(day: date) -> web.Block:
    return web.Tabs(
        web.Link(msg("Instructions"), web.url("balancing:instructions", day=day)),
        web.Link(msg("Agreement"), web.url("balancing:agreement", day=day)),
    )
