"""The market clock: the only place that reads the time. A sandbox's clock can be moved on."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta

from django.conf import settings

from mms.core import calendar, reading
from mms.core.models import Market

_frozen_at: datetime | None = None


def real_now() -> datetime:
    """The time on the wall, for what no sandbox moves, such as a token's expiry."""
    return datetime.now(UTC)


@reading.once
def _offset() -> timedelta:
    return Market.objects.values_list("clock_offset", flat=True).first() or timedelta()


def now() -> datetime:
    if _frozen_at is not None:
        return _frozen_at
    offset = _offset() if settings.SANDBOX else timedelta()
    return real_now() + offset


def today() -> date:
    return calendar.day_of(now())


def move_to(instant: datetime) -> None:
    """Set a sandbox's clock, from where it runs on. A frozen clock stays frozen, at the new time."""
    global _frozen_at
    if _frozen_at is not None:
        _frozen_at = instant.astimezone(UTC)
    elif not Market.objects.filter(is_sandbox=True).update(clock_offset=instant - real_now()):
        raise RuntimeError("Only a sandbox's clock can be moved.")


@contextmanager
def frozen(instant: datetime) -> Iterator[None]:
    """Stop the clock for every thread of this process, as a replay or a test does."""
    global _frozen_at
    before, _frozen_at = _frozen_at, instant.astimezone(UTC)
    try:
        yield
    finally:
        _frozen_at = before
