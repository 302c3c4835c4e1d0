"""Locks a user name after repeated wrong passwords or codes, whether or not anybody has that name."""

from collections.abc import Callable

from axes.handlers.proxy import AxesProxyHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.db import transaction
from django.db.models import Sum
from django.http import HttpRequest

from mms.core import clock, locks
from mms.core.text import Message, msg


@transaction.atomic
def attempt(request: HttpRequest, username: str, check: Callable[[], object], wrong: Message) -> Message | None:
    """Why the attempt failed, if it did. That is returned, since raising it would roll back the count."""
    locks.hold(f"attempt:{username}")  # Or guesses sent together would all be tried before any is counted.
    credentials = {"username": username}
    if AxesProxyHandler.is_locked(request, credentials):
        return msg(
            "Too many failed attempts. Wait {minutes} minutes, or ask your administrator to unlock you.",
            minutes=int(settings.AXES_COOLOFF_TIME.total_seconds()) // 60,
        )
    if check():
        return None
    AxesProxyHandler.user_login_failed(__name__, credentials, request)
    return wrong


def clear(username: str) -> None:
    AxesProxyHandler.reset_attempts(username=username)


def locked_names() -> set[str]:
    recent = AccessAttempt.objects.filter(attempt_time__gte=clock.real_now() - settings.AXES_COOLOFF_TIME)
    counted = recent.order_by().values("username").annotate(failures=Sum("failures_since_start"))
    return {row["username"] for row in counted.filter(failures__gte=settings.AXES_FAILURE_LIMIT)}
