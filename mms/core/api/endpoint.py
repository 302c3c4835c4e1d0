"""The view behind every endpoint."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, cached_property
from http import HTTPStatus
from typing import Any, TypeAlias, cast

from django.db import transaction
from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import exceptions, serializers
from rest_framework.parsers import BaseParser
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from mms.core import documents, reading, second_factor, tokens
from mms.core.actors import Actor, Role
from mms.core.api import idempotency, limits
from mms.core.api.errors import MEANINGS, ErrorShape
from mms.core.api.shapes import Shape
from mms.core.api.transport import AlwaysJSON, JSONParser, PageQuery, Paging
from mms.core.errors import Problem, Refusal
from mms.core.text import msg
from mms.core.web import access

_ShapeClass: TypeAlias = type[serializers.Serializer[Any]]
_Handler: TypeAlias = Callable[..., Any]

_ANY_DOCUMENT = "application/octet-stream"


class Endpoint(APIView):
    """Checks the role, and gives its methods `self.actor`. Each method is declared with `handles`."""

    roles: Sequence[Role] = ()
    open_to_reading_tokens = False
    parser_classes: Sequence[type[BaseParser]] = (JSONParser,)
    content_negotiation_class = AlwaysJSON

    @cached_property
    def actor(self) -> Actor:
        actor, token = access.signed_in(self.request), self.request.auth
        return actor if token is None else tokens.narrow(actor, token)

    def perform_authentication(self, request: Request) -> None:
        # The token library fails on bytes that no token has, where it should refuse them.
        header = request.headers.get("Authorization", "")
        try:
            if not (header.isascii() and header.isprintable()):
                raise exceptions.AuthenticationFailed
            super().perform_authentication(request)
        except exceptions.AuthenticationFailed:
            limits.count_visitor(request)
            raise exceptions.AuthenticationFailed(str(msg("The token is wrong, expired or revoked."))) from None
        limits.count(request)

    def check_permissions(self, request: Request) -> None:
        if self.roles is not access.PUBLIC:
            if access.actor_of(request) is None:
                raise exceptions.NotAuthenticated(str(msg("Send a token in the Authorization header, or sign in.")))
            self.actor.require(*self.roles)
            if request.auth is None:
                second_factor.require(self.actor)
            elif request.method not in SAFE_METHODS and not self.open_to_reading_tokens:
                tokens.require_writing(request.auth)


def handles(
    *,
    query: _ShapeClass | None = None,
    body: _ShapeClass | None = None,
    returns: _ShapeClass | None = None,
    many: bool = False,
    paged: bool = False,
    windowed: bool = False,
    status: int = HTTPStatus.OK,
    file: str = "",
) -> Callable[[_Handler], _Handler]:
    """Declare a method's input and output, for both the request and the OpenAPI description.

    A `many` list comes whole, a `paged` one by `limit` and `offset`, and a `windowed` one as the method's `Window`.
    """

    def declare(method: _Handler) -> _Handler:
        def answer(self: Endpoint, request: Request, values: dict[str, object]) -> HttpResponse:
            asked = request.query_params.copy()
            for name in ("limit", "offset") if paged else ():
                asked.pop(name, None)
            values |= _validated(query or Shape, asked)
            if body:
                values |= _validated(body, request.data)
            try:
                result = (method if request.method == "GET" else transaction.atomic(method))(self, **values)
            except Refusal as refused:
                raise _in_callers_terms(refused, body or query) from None
            if isinstance(result, HttpResponseBase):
                return cast(HttpResponse, result)
            if returns is None:
                return Response(status=HTTPStatus.NO_CONTENT if status == HTTPStatus.OK else status)
            context = {"request": request, "view": self}
            if windowed:
                return Response(result.page(request, returns(result.rows, many=True, context=context).data))
            if paged:
                paging = Paging()
                page = paging.paginate_queryset(result, request)
                return paging.get_paginated_response(returns(page, many=True, context=context).data)
            return Response(returns(result, many=many, context=context).data, status=status)

        def handler(self: Endpoint, request: Request, **values: object) -> HttpResponse:
            if request.method in SAFE_METHODS or (key := request.headers.get(idempotency.HEADER)) is None:
                with reading.request(request.method):
                    return answer(self, request, values)
            return idempotency.once(request, key, lambda: answer(self, request, values))

        handler.__name__, handler.__doc__ = method.__name__, method.__doc__
        answers: dict[Any, Any] = {}
        if file:
            for kind in documents.CONTENT_TYPES.values() if file == _ANY_DOCUMENT else [file]:
                answers[status, kind] = OpenApiTypes.BINARY
        elif returns:
            answers[status] = _page_of(returns, windowed) if paged or windowed else returns(many=many)
        else:
            answers[HTTPStatus.NO_CONTENT if status == HTTPStatus.OK else status] = None
        impossible = {409, 415} if method.__name__ == "get" else set()
        answers |= {failure: ErrorShape for failure in MEANINGS if failure not in impossible}
        summary, _, description = (method.__doc__ or "").partition("\n")
        return extend_schema(
            summary=summary.removesuffix("."),
            description=" ".join(description.split()) or summary,
            parameters=[shape for shape in (query, PageQuery if paged else None) if shape],
            request=body,
            responses={key if isinstance(key, tuple) else int(key): shape for key, shape in answers.items()},
        )(handler)

    return declare


def _validated(shape: _ShapeClass, data: object) -> dict[str, object]:
    serializer = shape(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def _in_callers_terms(refused: Refusal, shape: _ShapeClass | None) -> Refusal:
    """An operation says `price_kurus` where the caller sent `price`."""
    names = {str(field.source): name for name, field in shape().fields.items()} if shape else {}

    def renamed(problem: Problem) -> Problem:
        name = names.get(str(problem.place.get("field")))
        return replace(problem, place={**problem.place, "field": name}) if name else problem

    return type(refused)(*map(renamed, refused.problems))


@cache
def _page_of(shape: _ShapeClass, windowed: bool) -> serializers.Serializer[Any]:
    fields: dict[str, serializers.Field[Any, Any, Any, Any]] = {
        "count": serializers.IntegerField(help_text="How many results there are in all."),
        "next": serializers.URLField(allow_null=True),
        "previous": serializers.URLField(allow_null=True),
        "results": shape(many=True),
    }
    if windowed:
        del fields["previous"]
        fields["count_is_estimate"] = serializers.BooleanField(help_text="The list is too long to count.")
    page = inline_serializer(shape.__name__.removesuffix("Shape") + ("Window" if windowed else "Page"), fields)
    type(page).__module__ = shape.__module__
    return page
