"""The OpenAPI description, and the page that shows it."""

from functools import cache

from django.conf import settings
from django.http import HttpResponse
from django.utils import translation
from django.utils.decorators import method_decorator
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import conditional_page
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularSwaggerSplitView
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request

from mms.core import api, web


@cache
def _description(routes: str) -> bytes:
    """Made once, since it takes a second and anybody may ask."""
    with translation.override("en"):
        schema = SchemaGenerator(urlconf=routes).get_schema(public=True)  # type: ignore[no-untyped-call]
        return bytes(JSONRenderer().render(schema))


class Description(api.Endpoint):
    roles = web.PUBLIC

    @extend_schema(exclude=True)
    @method_decorator([gzip_page, conditional_page])
    def get(self, request: Request) -> HttpResponse:
        return HttpResponse(_description(settings.ROOT_URLCONF), "application/json")


class Reference(SpectacularSwaggerSplitView):
    roles = web.PUBLIC
    url_name = "api:core:schema"
    template_name = "core/api_reference.html"
