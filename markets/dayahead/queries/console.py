"""What the market operator watches and exports."""

from dataclasses import dataclass
from datetime import date

from markets.dayahead.models import Auction
from markets.dayahead.queries import book as stored
from markets.dayahead.rules import auction as solver
from markets.dayahead.rules.kinds import Step
from mms.core import rulebook, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, not_found
from mms.core.models import Run
from mms.core.text import msg
from mms.core.timetable.runs import unfinished


@dataclass(frozen=True)
class Search:
    """The best legal surplus so far, and the most that any result could have."""

    surplus_kurus: int
    bound_kurus: int
    seconds: int


def search(*, actor: Actor, day: date) -> Search | None:
    """Nothing unless the auction is being cleared and has a first result."""
    actor.require(Role.MARKET_OPERATOR)
    run = unfinished().filter(event=Step.CLEAR, day=day, status=Run.Status.DUE).order_by("sequence").first()
    match timetable.progress(run) if run else None:
        case {"surplus_kurus": int(best), "bound_kurus": int(bound), "seconds": float(seconds)}:
            return Search(best, bound, int(seconds))
    return None


def run(*, actor: Actor, day: date, number: int) -> Auction:
    actor.require(Role.MARKET_OPERATOR)
    if auction := Auction.objects.filter(day=day, number=number).first():
        return auction
    raise not_found(msg("The auction for {day} has no run {number}.", day=day, number=number))


def book(*, actor: Actor, day: date, number: int | None = None) -> solver.Book:
    """What a run read. Without a number, what a run would read now."""
    actor.require(Role.MARKET_OPERATOR)
    if number is None:
        return stored.current_book(rulebook.on(day)).book
    return stored.book_of(run(actor=actor, day=day, number=number)).book


def faults(*, actor: Actor, day: date, number: int) -> list[Problem]:
    """What the checker finds now, given a run's book and result as they are stored."""
    auction = run(actor=actor, day=day, number=number)
    return list(solver.check(stored.book_of(auction).book, stored.result_of(auction)))
