"""The API's one error format."""

from collections.abc import Iterator, Mapping
from http import HTTPStatus
from typing import Any

from rest_framework import serializers, views
from rest_framework.response import Response
from rest_framework.settings import api_settings

from mms.core.errors import Problem, Refusal
from mms.core.text import Message
from mms.core.web import access, failures

_MOST_PROBLEMS = 100

MEANINGS = {
    HTTPStatus.BAD_REQUEST: "The request is malformed or too large, breaks a rule, or comes after its gate.",
    HTTPStatus.UNAUTHORIZED: "The token is missing, wrong, expired or revoked.",
    HTTPStatus.FORBIDDEN: "Your role or rights do not allow it.",
    HTTPStatus.NOT_FOUND: "There is no such thing, or it is another participant's.",
    HTTPStatus.METHOD_NOT_ALLOWED: "The address does not take this method.",
    HTTPStatus.CONFLICT: "The idempotency key was used for another request.",
    HTTPStatus.UNSUPPORTED_MEDIA_TYPE: "The endpoint does not read bodies of this content type.",
    HTTPStatus.TOO_MANY_REQUESTS: "You are over the rate limit.",
    HTTPStatus.INTERNAL_SERVER_ERROR: "Something failed on our side.",
    HTTPStatus.SERVICE_UNAVAILABLE: "A server behind the API is away. Send it again, with the same idempotency key.",
}


class ProblemShape(serializers.Serializer[Any]):
    message = serializers.CharField()
    rule = serializers.CharField(allow_blank=True, help_text="The article, such as DUY 70(4).")
    place = serializers.DictField(help_text="Where it is: field, hour, level, file, row, column and the like.")


class ErrorShape(serializers.Serializer[Any]):
    error = serializers.CharField(help_text="refused, not_authenticated, forbidden, not_found, or the status's name.")
    problems = ProblemShape(many=True)


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refusal):
        status = access.status_of(error)
        return Response(failures.error_body(status, error.problems), status=status)
    if response := views.exception_handler(error, context):
        detail = response.data if isinstance(error, serializers.ValidationError) else response.data["detail"]
        response.data = failures.error_body(response.status_code, list(_problems(detail, ""))[:_MOST_PROBLEMS])
    return response


def _problems(detail: object, path: str) -> Iterator[Problem]:
    """The framework's nested errors, each with a path such as `points[2].price`."""
    if isinstance(detail, Mapping):
        for key, inner in detail.items():
            step = f"[{key}]" if isinstance(key, int) else "" if key == api_settings.NON_FIELD_ERRORS_KEY else f".{key}"
            yield from _problems(inner, path + step)
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _problems(inner, path if isinstance(inner, str) else f"{path}[{index}]")
    else:
        cause = Message("{cause}", {"cause": detail})
        yield Problem(cause, place={"field": path.removeprefix(".")} if path else {})
