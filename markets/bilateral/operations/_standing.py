"""Both sides must be registered for the delivery day and free to trade (DUY 87(1))."""

from collections.abc import Iterator
from datetime import date, datetime

from mms.core.errors import Problem
from mms.core.text import msg
from registration.models import Participant
from registration.queries import standing
from registration.rules.kinds import Activity


class Standing:
    """Read once for many contracts. Why the other side is suspended is its own business, and is not told."""

    def __init__(self, *, own_id: int, at: datetime) -> None:
        self._own_id = own_id
        self._barred = standing.barred(activity=Activity.BILATERAL, at=at)

    def problems(self, *sides: Participant, day: date) -> Iterator[Problem]:
        for side in sides:
            if not side.holds_on(day):
                yield Problem(msg("{code} is not registered on {day}.", code=side.code, day=day), "DUY 87(1)")
            elif side.pk == self._own_id and side.pk in self._barred:
                yield self._barred[side.pk]
            elif side.pk in self._barred:
                yield Problem(msg("{code} cannot enter into contracts at present.", code=side.code), "DUY 87(1)")
