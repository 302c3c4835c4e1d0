from django.http import HttpRequest

from mms.core import clock, web
from mms.core.actors import Role
from mms.core.text import msg
from mms.sandbox import queries


def _controls(request: HttpRequest) -> web.Partial | None:
    if not request.user.is_authenticated or (simulation := queries.simulation()) is None:
        return None
    context = {"users": queries.users(), "target": simulation.clock_target, "now": clock.now()}
    return web.Partial("sandbox/strip.html", context)


def _shortcuts(request: HttpRequest) -> web.Partial | None:
    if queries.simulation() is None:
        return None
    users = list(queries.users())
    firsts = {user.role: user for user in reversed(users)}
    by_role = [(role.label, firsts[role]) for role in Role if role in firsts]
    return web.Partial("sandbox/sign_in.html", {"by_role": by_role, "users": users})


MENU = [web.Entry(web.Section.MARKET, msg("Sandbox bank"), "sandbox:bank")]
FRAME_STRIPS = [_controls]
SIGN_IN_STRIPS = [_shortcuts]
