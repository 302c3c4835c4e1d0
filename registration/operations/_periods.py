"""What every change to the register shares: one writer at a time, and periods that fit together."""

from collections.abc import Iterator
from datetime import date
from typing import TypeVar

from django.db.models import Model, QuerySet

from mms.core import locks
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal
from mms.core.schema import Dated
from mms.core.text import msg
from registration.models import Unit

_Fact = TypeVar("_Fact", bound=Dated)


def open_register(actor: Actor, roles: tuple[Role, ...] = (Role.MARKET_OPERATOR,)) -> None:
    """Checks across rows, such as that a leader is nobody's member, hold only while nobody else writes."""
    actor.require(*roles)
    locks.hold("register")


def check_unused(table: type[Model], code: str, *, field: str) -> Iterator[Problem]:
    if table._default_manager.filter(code=code).exists():
        yield Problem(msg("The code {code} is already registered.", code=code), place={"field": field})


def check_registered(owner: Dated, day: date, *, field: str) -> Iterator[Problem]:
    if not owner.holds_on(day):
        yield Problem(msg("{code} is not registered on {day}.", code=str(owner), day=day), "DUY 17", {"field": field})


def earliest(*ends: date | None) -> date | None:
    """The first of several ends, where `None` is none."""
    return min((end for end in ends if end is not None), default=None)


def coming_end(unit: Unit, day: date) -> date | None:
    """When the unit itself ends after this day. Its owner's end is not its own, since it can change hands."""
    last = unit.registrations.select_related("participant").order_by("valid_from").last()
    if last is None or last.valid_to is None or last.valid_to <= day or last.valid_to == last.participant.valid_to:
        return None
    return last.valid_to


def end(fact: Dated, day: date) -> None:
    """Have a fact hold no longer from this day."""
    if not fact.holds_on(day) or day == fact.valid_from:
        raise refusal(
            msg("{day} is not after this entry's first day, {start}, and within it.", day=day, start=fact.valid_from),
            field="valid_to",
        )
    fact.valid_to = day
    fact.save(update_fields=["valid_to"])


def cut(facts: QuerySet[_Fact], day: date) -> None:
    """Have none of these facts hold from this day: end those that reach it, and drop those not yet begun."""
    facts.filter(valid_from__gte=day).delete()
    facts.exclude(valid_to__lte=day).update(valid_to=day)
