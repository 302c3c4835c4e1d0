"""Reading bodies and paging lists."""

import json
from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.conf import settings
from rest_framework import negotiation, pagination, parsers
from rest_framework.exceptions import ParseError
from rest_framework.renderers import BaseRenderer, JSONRenderer
from rest_framework.request import Request

from mms.core.api.shapes import Shape, Whole
from mms.core.text import msg

MAX_BODY_BYTES: int = settings.DATA_UPLOAD_MAX_MEMORY_SIZE


class AlwaysJSON(negotiation.DefaultContentNegotiation):
    """Ignores `Accept`: each endpoint has one form, and a client that asks for a PDF must still get its errors."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        return JSONRenderer(), "application/json"


class JSONParser(parsers.JSONParser):
    """Reads no more than the limit, and takes a number with a fraction as its text, never as a float."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = stream.read(MAX_BODY_BYTES + 1)
        if len(body) > MAX_BODY_BYTES:
            raise ParseError(str(msg("The request is too large.")))
        try:
            data = json.loads(body, parse_float=str, parse_constant=str)
            if b"\\u" in body:
                json.dumps(data, ensure_ascii=False).encode()  # Fails on half of a surrogate pair.
        except (ValueError, RecursionError) as error:
            raise ParseError(str(msg("The body is not JSON: {cause}.", cause=str(error)[:100]))) from None
        return data


class PageQuery(Shape):
    limit = Whole(min_value=1, max_value=1000, default=100, help_text="How many results to give.")
    offset = Whole(min_value=0, default=0, help_text="How many results to skip.")


class Paging(pagination.LimitOffsetPagination):
    """Refuses a wrong `limit` or `offset` where the framework would ignore it."""

    def _asked(self, request: Request, name: str) -> int:
        query = PageQuery(data={name: request.query_params[name]} if name in request.query_params else {})
        query.is_valid(raise_exception=True)
        return int(query.validated_data[name])

    def get_limit(self, request: Request) -> int:
        return self._asked(request, "limit")

    def get_offset(self, request: Request) -> int:
        return self._asked(request, "offset")
