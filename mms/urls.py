"""Every app's pages, and its endpoints under `/api/v1/`."""

from django.urls import include, path

from mms.core.web import failures, routing

urlpatterns = [
    path("api/v1/", include((routing.discovered("ENDPOINTS"), "api"))),
    *routing.discovered("PAGES"),
]

handler400 = failures.bad_request
handler403 = failures.forbidden
handler404 = failures.missing
handler500 = failures.server_error
