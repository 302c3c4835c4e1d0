"""The OpenAPI description, and the page that shows it."""

from drf_spectacular.views import SpectacularJSONAPIView, SpectacularSwaggerSplitView

from mms.core import web


class Description(SpectacularJSONAPIView):
    roles = web.PUBLIC


class Reference(SpectacularSwaggerSplitView):
    roles = web.PUBLIC
    url_name = "api:core:schema"
    template_name = "core/api_reference.html"
