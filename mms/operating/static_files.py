"""Static files that browsers keep for good, and yet never use after an upgrade. Nothing has to be collected first."""

import hashlib
from functools import cache
from pathlib import Path

from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware

_FOR_GOOD = "public, max-age=31536000, immutable"


@cache
def _fingerprint(name: str) -> str:
    path = finders.find(name)
    if not (path and Path(path).is_file()):
        return ""
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()[:12]


class Fingerprinted(StaticFilesStorage):
    """A file's address changes with its content."""

    def url(self, name: str | None) -> str:
        fingerprint = _fingerprint(name) if name else ""
        return super().url(name) + (f"?v={fingerprint}" if fingerprint else "")


class StaticFiles(WhiteNoiseMiddleware):  # type: ignore[misc]
    """Only the content that was asked for is kept: during an upgrade, an old process may be asked for a new file."""

    def serve(self, static_file: object, request: HttpRequest) -> HttpResponseBase:
        response: HttpResponseBase = super().serve(static_file, request)
        is_current = request.GET.get("v") == _fingerprint(request.path_info.removeprefix(self.static_prefix))
        response["Cache-Control"] = _FOR_GOOD if is_current else "no-cache"
        return response
