"""What a load balancer, a service manager or Prometheus asks a web process."""

import logging
from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.utils.crypto import constant_time_compare
from redis import RedisError

from mms.operating import queues

logger = logging.getLogger(__name__)

_View = Callable[[HttpRequest], HttpResponse]


def _plain(text: str, status: HTTPStatus = HTTPStatus.OK) -> HttpResponse:
    return HttpResponse(f"{text}\n", "text/plain", status)


def _alive(request: HttpRequest) -> HttpResponse:
    """Asks no server: a restart of this process would mend neither."""
    return _plain("ok")


def _ready(request: HttpRequest) -> HttpResponse:
    """Orders can be taken, for which Redis is not needed."""
    from mms.core.models import Market

    try:
        is_open = Market.objects.exists()
    except DatabaseError as error:
        logger.warning("PostgreSQL does not answer: %s", error)
        return _plain("no PostgreSQL", HTTPStatus.SERVICE_UNAVAILABLE)
    return _plain("ok") if is_open else _plain("no market", HTTPStatus.SERVICE_UNAVAILABLE)


def _healthy(request: HttpRequest) -> HttpResponse:
    try:
        queues.ping()
    except RedisError as error:
        logger.warning("Redis does not answer: %s", error)
        return _plain("no Redis", HTTPStatus.SERVICE_UNAVAILABLE)
    return _ready(request)


def _metrics(request: HttpRequest) -> HttpResponse:
    from mms.operating import metrics

    if not settings.METRICS_TOKEN:
        return _plain("metrics are off", HTTPStatus.NOT_FOUND)
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        refused = _plain("wrong token", HTTPStatus.UNAUTHORIZED)
        refused["WWW-Authenticate"] = "Bearer"
        return refused
    return HttpResponse(metrics.scrape(), metrics.CONTENT_TYPE)


ROUTES: dict[str, _View] = {"/livez": _alive, "/readyz": _ready, "/healthz": _healthy, "/metrics": _metrics}


def answer_first(get_response: _View) -> _View:
    """Middleware, before the checks of host and scheme: a probe calls one process by its IP address, in plain HTTP."""

    def answer(request: HttpRequest) -> HttpResponse:
        if (view := ROUTES.get(request.path)) is None:
            return get_response(request)
        response = view(request) if request.method in ("GET", "HEAD") else HttpResponseNotAllowed(["GET", "HEAD"])
        response["Cache-Control"] = "no-store"
        response["Content-Length"] = len(response.content)
        return response

    return answer
