"""One limit on every request's size. Django has none for files, and would store any before asking who sent it."""

from collections.abc import Callable

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest, HttpResponse

MAX_BYTES = 64 * 2**20  # Above each upload's own limit, whose refusal says more.


def refuse_too_large(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. Django reads no further than the declared length."""

    def check(request: HttpRequest) -> HttpResponse:
        try:
            declared = int(request.META.get("CONTENT_LENGTH") or 0)
        except ValueError:
            declared = 0
        if declared > MAX_BYTES:
            raise RequestDataTooBig(f"A request may have {MAX_BYTES} bytes.")
        return get_response(request)

    return check
