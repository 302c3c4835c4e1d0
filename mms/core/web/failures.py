"""Answers to requests that cannot be served: a page for people, and the API's error format under `/api/`."""

import sys
from collections.abc import Callable, Iterable
from http import HTTPStatus

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.common import CommonMiddleware
from django.shortcuts import render
from django.template.loader import render_to_string

from mms.core import outages
from mms.core.errors import Problem
from mms.core.text import Message, msg

_KINDS = {
    HTTPStatus.BAD_REQUEST: ("refused", msg("This was refused")),
    HTTPStatus.UNAUTHORIZED: ("not_authenticated", msg("Sign in first")),
    HTTPStatus.FORBIDDEN: ("forbidden", msg("This is not open to you")),
    HTTPStatus.NOT_FOUND: ("not_found", msg("Not found")),
}


def error_body(status: int, problems: Iterable[Problem]) -> dict[str, object]:
    known = HTTPStatus(status)
    return {
        "error": _KINDS[known][0] if known in _KINDS else known.name.lower(),
        "problems": [{"message": str(p.message), "rule": p.rule, "place": dict(p.place)} for p in problems],
    }


def answer(request: HttpRequest, status: HTTPStatus, problems: Iterable[Problem]) -> HttpResponse:
    if request.path.startswith("/api/v1/"):
        return JsonResponse(error_body(status, problems), status=status)
    context = {"title": _KINDS[status][1], "status": status.value, "problems": problems}
    return render(request, "core/error.html", context, status=status)


def _say(request: HttpRequest, status: HTTPStatus, message: Message) -> HttpResponse:
    return answer(request, status, [Problem(message)])


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    too_large = isinstance(exception, RequestDataTooBig | TooManyFieldsSent)
    message = msg("The request is too large.") if too_large else msg("The request could not be read.")
    return _bare(request, HTTPStatus.BAD_REQUEST, message)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _say(request, HTTPStatus.FORBIDDEN, msg("You may not open this."))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return _say(
        request, HTTPStatus.FORBIDDEN, msg("This form has expired. Go back, reload the page and send it again.")
    )


def missing(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _say(request, HTTPStatus.NOT_FOUND, msg("There is nothing at this address."))


def server_error(request: HttpRequest) -> HttpResponse:
    if outages.is_outage(sys.exception()):
        message = msg("The service is unavailable. Try again in a moment, and check whether what you sent has arrived.")
        response = _bare(request, HTTPStatus.SERVICE_UNAVAILABLE, message)
        response["Retry-After"] = "5"
        return response
    return _bare(request, HTTPStatus.INTERNAL_SERVER_ERROR, msg("Something failed on our side, and has been logged."))


def _bare(request: HttpRequest, status: HTTPStatus, message: Message) -> HttpResponse:
    """An answer that needs neither the database nor the request's body, since either may be what failed."""
    if request.path.startswith("/api/v1/"):
        return _say(request, status, message)
    return HttpResponse(
        render_to_string("core/failure.html", {"title": message, "status": status.value}), status=status
    )


def refuse_nul(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. PostgreSQL cannot hold a NUL character, so none may reach it from an address or a form."""

    def check(request: HttpRequest) -> HttpResponse:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return _bare(request, HTTPStatus.BAD_REQUEST, msg("The address contains a NUL character."))
        is_form = request.method == "POST" and not request.path.startswith("/api/")
        if is_form and any("\0" in value for _, values in request.POST.lists() for value in values):
            return _bare(request, HTTPStatus.BAD_REQUEST, msg("The form contains a NUL character."))
        return get_response(request)

    return check


class ExactApiAddresses(CommonMiddleware):
    """No redirect adds the API's last slash: a client would follow it with a GET, and take its write for done."""

    def should_redirect_with_slash(self, request: HttpRequest) -> bool:
        return not request.path.startswith("/api/v1/") and super().should_redirect_with_slash(request)
