"""The OpenAPI description, and the page that shows it."""

from functools import cache
from typing import Any

from django.conf import settings
from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularSwaggerSplitView
from rest_framework.request import Request
from rest_framework.response import Response

from mms.core import api, web


@cache
def _description(routes: str) -> Any:
    """Made once, since it takes seconds and anybody may ask."""
    with translation.override("en"):
        return SchemaGenerator(urlconf=routes).get_schema(public=True)  # type: ignore[no-untyped-call]


class Description(api.Endpoint):
    roles = web.PUBLIC

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        return Response(_description(settings.ROOT_URLCONF))


class Reference(SpectacularSwaggerSplitView):
    roles = web.PUBLIC
    url_name = "api:core:schema"
    template_name = "core/api_reference.html"
