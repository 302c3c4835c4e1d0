"""What every change to the register shares: one writer at a time, and periods that fit together."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import islice
from typing import Generic, TypeAlias, TypeVar

from django.db.models import Model, QuerySet

from mms.core import audit, clock, locks, notices, text
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.models import Market
from mms.core.schema import Dated
from mms.core.text import msg
from registration.models import Unit, UnitRegistration
from registration.rules import entries

_Fact = TypeVar("_Fact", bound=Dated)
_MOST_PROBLEMS = 100
BATCH = 2000

Locate: TypeAlias = Callable[[int, Problem], Problem]
"""Gives a problem of the nth entry of a list its place, such as a file's row."""


def unlocated(number: int, problem: Problem) -> Problem:
    return problem


def refuse_entries(problems: Iterable[Iterable[Problem]], locate: Locate) -> None:
    """Refuse with the first problems of a list's entries."""
    located = (locate(number, problem) for number, found in enumerate(problems) for problem in found)
    refuse_any(islice(located, _MOST_PROBLEMS))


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
    return end_after(unit.registrations.select_related("participant"), day)


def end_after(registrations: Iterable[UnitRegistration], day: date) -> date | None:
    """`coming_end`, from all the registrations of one unit."""
    last = max(registrations, key=lambda row: row.valid_from, default=None)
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


def note_backdating(actor: Actor, codes: list[str], day: date, reason: str) -> None:
    """A change to days that the market has already run needs a reason, and the market operator hears of it."""
    today = clock.today()
    market = Market.objects.first() if day < today else None
    if market is None or today <= market.first_day:
        return
    if not reason.strip():
        raise refusal(msg("{day} is in the past. Give the reason for the correction.", day=day), field="reason")
    refuse_any(entries.check_text(reason, field="reason", limit=1000))
    named = ", ".join(codes[:3]) + ", …" * (len(codes) > 3)
    audit.record(actor, "registration.backdate", named, valid_from=day, reason=reason)
    subject = msg(
        "The register of {codes} was changed back to {day}: the months settled from {first} on may need a rerun",
        codes=named,
        day=day,
        first=text.month(max(day, market.first_day)),
    )
    notices.to_role(Role.MARKET_OPERATOR, subject, body=reason)


class Timelines(Generic[_Fact]):
    """Stored facts, a line for each key, into which new ones are fitted in memory and then saved together."""

    def __init__(self, stored: QuerySet[_Fact], key: Callable[[_Fact], object]) -> None:
        self._table, self._key = stored.model._default_manager, key
        self._lines: dict[object, list[_Fact]] = defaultdict(list)
        self._dropped: list[int] = []
        self._shortened: dict[int, date] = {}
        for fact in stored:
            self._lines[key(fact)].append(fact)

    def fit(self, new: _Fact) -> _Fact:
        """It takes the rest of the period that holds on its first day. What begins or ends later still does."""
        line, day = self._lines[self._key(new)], new.valid_from
        ends = [fact.valid_from for fact in line if fact.valid_from > day]
        current = next((fact for fact in line if fact.holds_on(day)), None)
        new.valid_to = earliest(new.valid_to, current.valid_to if current else None, *ends)
        if current and current.valid_from == day:
            line[:] = [fact for fact in line if fact is not current]
            self._dropped += [current.pk] if current.pk else []
        elif current:
            current.valid_to = day
            self._shortened |= {current.pk: day} if current.pk else {}
        line.append(new)
        return new

    def save(self) -> None:
        self._table.filter(pk__in=self._dropped).delete()
        by_day = defaultdict(list)
        for pk, day in self._shortened.items():
            by_day[day].append(pk)
        for day, keys in by_day.items():
            self._table.filter(pk__in=keys).update(valid_to=day)
        self._table.bulk_create((fact for line in self._lines.values() for fact in line if not fact.pk), BATCH)
