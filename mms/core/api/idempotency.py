"""`Idempotency-Key`: a write that is sent again takes effect once, and gets its first answer."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta
from http import HTTPStatus

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse, QueryDict
from django.utils.crypto import salted_hmac
from rest_framework.exceptions import APIException
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from mms.core import clock, locks
from mms.core.errors import refusal
from mms.core.models import KeptAnswer
from mms.core.text import msg

HEADER = "Idempotency-Key"
REPLAYED = "Idempotent-Replayed"
KEY_PATTERN = "[!-~]{1,255}"
LIFETIME = timedelta(hours=24)


class _KeyReused(APIException):
    status_code = HTTPStatus.CONFLICT


def once(request: Request, key: str, write: Callable[[], HttpResponse]) -> HttpResponse:
    """The answer is stored in the write's transaction, so there is never one without the other."""
    if not re.fullmatch(KEY_PATTERN, key):
        raise refusal(msg("An idempotency key has 1 to 255 ASCII characters, without spaces."), header=HEADER)
    if (user_id := request.user.pk) is None:
        # An applicant's answer holds its secret key, which must not be stored.
        raise refusal(msg("Only a caller who has signed in can send an idempotency key."), header=HEADER)
    fingerprint = _fingerprint(request)
    with transaction.atomic():
        locks.hold(f"idempotency:{user_id}:{key}")
        now, kept = clock.real_now(), KeptAnswer.objects.filter(user_id=user_id, key=key).first()
        if kept and kept.expires_at > now:
            if kept.fingerprint != fingerprint:
                raise _KeyReused(str(msg("This idempotency key was used for another request.")))
            return HttpResponse(bytes(kept.body), kept.content_type, kept.status, headers={REPLAYED: "true"})
        answer = write()
        if isinstance(answer, Response):
            answer = HttpResponse(JSONRenderer().render(answer.data), "application/json", answer.status_code)
        KeptAnswer(
            pk=kept.pk if kept else None,
            user_id=user_id,
            key=key,
            fingerprint=fingerprint,
            status=answer.status_code,
            content_type=answer["Content-Type"],
            body=answer.content,
            expires_at=now + LIFETIME,
        ).save()
        return answer


def forget_expired() -> None:
    KeptAnswer.objects.filter(expires_at__lte=clock.real_now()).delete()


def _fingerprint(request: Request) -> str:
    """Of what the request says, whatever its spacing or multipart boundary. Keyed, since it may hold a password."""
    data: object = request.data
    body = dict(data.lists()) if isinstance(data, QueryDict) else data
    said = [request.method, request.path, dict(request.query_params.lists()), body]
    text = json.dumps(said, sort_keys=True, default=_describe_file)
    return salted_hmac(HEADER, text, algorithm="sha256").hexdigest()


def _describe_file(file: UploadedFile) -> tuple[str | None, str]:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return file.name, digest.hexdigest()
