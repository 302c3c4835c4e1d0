"""The lock behind every change to a unit's day, so that its schedule, offers and instructions always agree."""

from collections.abc import Iterable
from datetime import date

from mms.core import locks


def hold_units(unit_days: Iterable[tuple[int, date]]) -> None:
    locks.hold(*(f"balancing:{unit_id}:{day}" for unit_id, day in unit_days))
