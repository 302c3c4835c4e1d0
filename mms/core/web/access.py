"""Who may open a page or an endpoint, and how a refusal is answered over HTTP."""

from collections.abc import Sequence
from http import HTTPStatus

from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest

from mms.core.actors import Actor, Role
from mms.core.errors import Forbidden, NotFound, Problem, Refusal
from mms.core.text import msg

PUBLIC: Sequence[Role] = tuple(Role)
"""The `roles` of a page or endpoint that needs no sign-in."""


def roles_of(view: type) -> Sequence[Role]:
    roles: Sequence[Role] = getattr(view, "roles", ())
    if not roles:
        raise ImproperlyConfigured(f"{view.__module__}.{view.__name__} must declare its roles.")
    return roles


def actor_of(request: HttpRequest) -> Actor | None:
    """None for a visitor who has not signed in."""
    return getattr(getattr(request, "user", None), "actor", None)


def signed_in(request: HttpRequest) -> Actor:
    if actor := actor_of(request):
        return actor
    raise Forbidden(Problem(msg("Sign in first.")))


def status_of(refusal: Refusal) -> HTTPStatus:
    if isinstance(refusal, Forbidden):
        return HTTPStatus.FORBIDDEN
    return HTTPStatus.NOT_FOUND if isinstance(refusal, NotFound) else HTTPStatus.BAD_REQUEST
