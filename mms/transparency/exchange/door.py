"""What the exchange's doors share: no session, nothing in our OpenAPI description, and errors in their own shape."""

import logging
from abc import ABC, abstractmethod
from collections.abc import Sequence
from datetime import date, datetime, time
from http import HTTPStatus
from typing import Any

from knox.models import AuthToken
from rest_framework import exceptions, serializers
from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request
from rest_framework.response import Response

from mms.core import api, calendar
from mms.core.api import errors
from mms.core.errors import Refusal
from mms.core.text import msg
from mms.core.web import notation

_log = logging.getLogger(__name__)

Json = dict[str, Any]


class Lenient(serializers.Serializer[Any]):
    """Passes over fields that it does not know, since the exchange's clients send more than we read."""


class Moment(serializers.Field[datetime, Any, str, Any]):
    """An ISO date-time, in market time. Midnight is taken as written, since clients give +03:00 in any year."""

    def to_internal_value(self, data: Any) -> datetime:
        try:
            given = datetime.fromisoformat(str(data))
            notation.checked_day(given.date())
        except ValueError:
            raise serializers.ValidationError(str(msg("Give a date such as 2024-07-29T00:00:00+03:00."))) from None
        except Refusal as refused:
            raise serializers.ValidationError(str(refused)) from None
        if given.tzinfo is None or given.time() == time():
            return given.replace(tzinfo=calendar.ISTANBUL)
        return given.astimezone(calendar.ISTANBUL)


class MarketDay(serializers.Field[date, Any, str, Any]):
    def to_internal_value(self, data: Any) -> date:
        return Moment().to_internal_value(data).date()


def read(shape: type[Lenient], data: object) -> Json:
    serializer = shape(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


class _ByTicket(BaseAuthentication):
    def __init__(self, door: "Door") -> None:
        self.door = door

    def authenticate(self, request: Request) -> tuple[Any, AuthToken] | None:
        token = self.door.token(request)
        return (token.user, token) if token else None


class Door(api.Endpoint, ABC):
    """Public to the router: who is asking comes from the ticket alone."""

    roles = api.PUBLIC
    schema = None
    http_method_names = ["post"]

    @abstractmethod
    def token(self, request: Request) -> AuthToken | None:
        """The API token that the request's ticket stands for, or None at a door that needs no ticket."""

    def failure(self, status: int, code: str, causes: Sequence[str]) -> Response:
        listed = [{"errorCode": code, "errorMessage": cause} for cause in causes]
        return Response({"status": status, "errors": listed}, status=status)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)

    def get_authenticators(self) -> list[BaseAuthentication]:
        return [_ByTicket(self)]

    def handle_exception(self, exc: Exception) -> Response:
        ours = errors.handle(exc, self.get_exception_handler_context())
        if ours is None:
            _log.error("A call in the exchange's shapes failed.", exc_info=exc)
            cause = str(msg("Something failed on our side, and has been logged."))
            return self.failure(HTTPStatus.SERVICE_UNAVAILABLE, "system_error", [cause])
        answer = self.failure(ours.status_code, ours.data["error"], [self.cause(p) for p in ours.data["problems"]])
        if isinstance(exc, exceptions.Throttled):
            answer["Retry-After"] = ours["Retry-After"]
        return answer

    def cause(self, problem: Json) -> str:
        field, rule = problem["place"].get("field"), problem["rule"]
        return f"{f'{field}: ' if field else ''}{problem['message']}{f' ({rule})' if rule else ''}"
