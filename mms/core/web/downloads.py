"""Files handed to the browser."""

import mimetypes

from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from mms.core import documents
from mms.core.models import Document
from mms.core.tables import Format


def download(data: bytes, filename: str, content_type: str = "") -> HttpResponse:
    name = "".join(letter for letter in filename if letter.isprintable())
    kind = content_type or mimetypes.guess_type(name)[0] or "application/octet-stream"
    return HttpResponse(data, kind, headers={"Content-Disposition": content_disposition_header(True, name) or ""})


def download_document(document: Document) -> HttpResponse:
    """For a document that a query scoped to the caller has found."""
    response = download(documents.content(document), document.name, document.content_type)
    response["Cache-Control"] = "private, no-store"
    return response


def asked_format(request: HttpRequest) -> Format | None:
    return next((form for form in Format if form == request.GET.get("_format")), None)


def download_table(data: bytes, stem: str, form: Format) -> HttpResponse:
    return download(data, f"{stem}.{form.extension}", form.content_type)
