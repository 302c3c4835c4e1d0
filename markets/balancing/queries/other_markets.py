"""What other markets have to say of a unit's offers. They declare it in their `queries`, where it is discovered."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from datetime import date
from functools import cache

from markets.balancing.rules.submissions import Levels
from mms.core import discovery
from mms.core.errors import Problem
from registration.models import UnitRegistration


@cache
def _declared(name: str) -> list[Callable[..., list[Problem]]]:
    return discovery.declared("queries", name)


def offer_warnings(day: date, unit_ids: Collection[int]) -> list[Problem]:
    """`OFFER_WARNINGS`: what is amiss with the units' standing offers, though they are taken."""
    return [problem for ask in _declared("OFFER_WARNINGS") for problem in ask(day, unit_ids)]


def offer_refusals(
    day: date, offers: Sequence[tuple[UnitRegistration, Levels]], mcp_kurus: Mapping[tuple[int, date], list[int]]
) -> list[Problem]:
    """`OFFER_CHECKS`: why these offers cannot be taken. The day-ahead prices are by zone and day."""
    return [problem for ask in _declared("OFFER_CHECKS") for problem in ask(day, offers, mcp_kurus)]


def reserved_kw(day: date) -> Counter[tuple[int, int]]:
    """`RESERVED_CAPACITY`: by unit and hour, what must stay out of the offers in either direction."""
    reserved: Counter[tuple[int, int]] = Counter()
    for ask in discovery.declared("queries", "RESERVED_CAPACITY"):
        reserved.update(ask(day))
    return reserved
