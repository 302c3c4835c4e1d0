"""What every entry about a unit's grid service shares."""

from collections.abc import Iterator
from datetime import date

from mms.core import calendar, clock
from mms.core.actors import Actor
from mms.core.errors import Problem, refusal
from mms.core.quantities import number, to_decimal
from mms.core.text import msg
from registration.models import UnitRegistration

MAX_TEXT_LENGTH = 4000


def stamp(actor: Actor, row: UnitRegistration) -> dict[str, object]:
    return {"unit": row.unit, "participant": row.participant, "entered_at": clock.now(), "entered_by": actor.name}


def check_range(value: int, low: int, high: int, *, places: int, field: str) -> Iterator[Problem]:
    if not low <= value <= high:
        least, most = (number(to_decimal(limit, places)) for limit in (low, high))
        yield Problem(msg("This must be from {least} to {most}.", least=least, most=most), place={"field": field})


def require_begun(day: date, *, field: str) -> None:
    if not calendar.EARLIEST_DAY <= day <= clock.today():
        raise refusal(msg("{day} has not come yet.", day=day), field=field)
