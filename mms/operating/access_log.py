"""A line for each request. It names the route and never the path, which may be an invitation's or a reset's secret."""

import logging
import re
import time
from http import HTTPStatus
from uuid import uuid4

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.http import HttpRequest, HttpResponseBase
from django.utils.functional import SimpleLazyObject

from mms.core import visitors
from mms.operating import logs, probes

logger = logging.getLogger("mms.access")

_HEADER = "X-Request-ID"
_PROXYS_ID = re.compile(r"[0-9a-fA-F-]{16,36}")


class LoggingHandler(WSGIHandler):
    def get_response(self, request: HttpRequest) -> HttpResponseBase:
        began, given = time.perf_counter(), request.META.get("HTTP_X_REQUEST_ID", "")
        request_id = given if _PROXYS_ID.fullmatch(given) else uuid4().hex
        with logs.about(lambda: {"request_id": request_id, "user": _user(request), "route": _route(request)}):
            response = super().get_response(request)
            response[_HEADER] = request_id
            is_fine = response.status_code in (HTTPStatus.OK, HTTPStatus.NOT_MODIFIED)
            is_routine = is_fine and (request.path in probes.ROUTES or _is_static(request))
            fields = {
                "method": request.method,
                "status": response.status_code,
                "duration_ms": round((time.perf_counter() - began) * 1000),
                "address": visitors.network_of(request),
            }
            logger.log(logging.DEBUG if is_routine else logging.INFO, "Request", extra={"fields": fields})
        return response


def _is_static(request: HttpRequest) -> bool:
    return request.path.startswith(str(settings.STATIC_URL))


def _route(request: HttpRequest) -> str | None:
    if request.resolver_match:
        return f"/{request.resolver_match.route}"
    if _is_static(request):
        return f"{settings.STATIC_URL}<file>"
    return request.path if request.path in probes.ROUTES else None


def _user(request: HttpRequest) -> str | None:
    """Only a user who has been looked up already: the log must not ask a database that may be what failed."""
    user = getattr(request, "user", None)
    if type(user) is SimpleLazyObject:
        user = getattr(request, "_cached_user", None)
    return getattr(user, "username", None) or None
