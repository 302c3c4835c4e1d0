"""How a service is tendered. Each lists its own as `TENDER_KINDS` in a module of this package."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from markets.ancillary.models.tenders import Award, Bid, Tender
from markets.ancillary.rules.services import MAX_KURUS, Service
from markets.ancillary.rules.tenders import Pricing, Step
from mms.core import discovery
from mms.core.actors import Actor
from mms.core.errors import Problem, refusal
from mms.core.quantities import Figure, to_decimal
from mms.core.text import Message, msg
from registration.models import UnitRegistration


@dataclass(frozen=True)
class Term:
    """A figure that a service adds to its tenders or bids: an integer in units of 10^-places, from zero."""

    key: str
    label: Message
    places: int = 0
    unit: str = ""
    required: bool = True

    def show(self, value: int) -> Figure:
        return Figure(to_decimal(value, self.places), self.unit)


@dataclass(frozen=True)
class TenderKind:
    """An `hourly` tender is for one day, takes bids only under an agreement, and is awarded by the timetable.

    `check_tender` gets the period and the terms. `check_bid` is asked of bids by unit.
    `rank` orders bids where their price does not.
    """

    service: Service
    article: str
    pricing: Pricing = Pricing.UNIFORM
    price_unit: str = "TL/MW"
    divisible: bool = True
    needs_certificate: bool = True
    hourly: bool = False
    by_unit: bool = True
    tender_terms: Sequence[Term] = ()
    bid_terms: Sequence[Term] = ()
    check_tender: Callable[[date, date, Mapping[str, int]], Iterable[Problem]] | None = None
    check_bid: Callable[[Tender, UnitRegistration, Sequence[Step], Mapping[str, int]], Iterable[Problem]] | None = None
    rank: Callable[[Tender, Bid], Fraction | int] | None = None
    after_award: Callable[[Actor, Tender, list[Award]], object] | None = None


def tender_kinds() -> dict[Service, TenderKind]:
    found = {kind.service: kind for kind in discovery.declared("operations", "TENDER_KINDS", "markets.ancillary")}
    return {service: found[service] for service in Service if service in found}


def kind_of(service: Service | str) -> TenderKind:
    if kind := tender_kinds().get(Service(service)):
        return kind
    raise refusal(msg("This service is not tendered: {service}.", service=Service(service).label), field="service")


def term_problems(terms: Sequence[Term], given: Mapping[str, int]) -> Iterator[Problem]:
    for key in sorted(given.keys() - {term.key for term in terms})[:10]:
        yield Problem(msg("This service has no term “{key}”.", key=key[:50]), place={"field": "terms"})
    for term in terms:
        if not 0 <= given.get(term.key, -1 if term.required else 0) <= MAX_KURUS:
            message = msg("{term}: give a value from 0 to {most}.", term=term.label, most=term.show(MAX_KURUS))
            yield Problem(message, place={"field": term.key})
