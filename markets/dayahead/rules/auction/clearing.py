"""Clear a day: search, match, check."""

import time
from collections.abc import Callable
from dataclasses import replace

from markets.dayahead.rules.auction._market import Market
from markets.dayahead.rules.auction._matching import match, to_kurus
from markets.dayahead.rules.auction._search import Search
from markets.dayahead.rules.auction._turns import evaluate
from markets.dayahead.rules.auction.book import Book, Progress, Result, Status
from markets.dayahead.rules.auction.checker import check
from mms.core.errors import Refusal

_PROGRESS_SECONDS = 0.5
# Matching and checking take a few times as long as summing the curves did, on any machine and size of book.
_FINISHING_FACTOR = 6


class CheckFailed(Refusal):
    """The checker found a fault in the search's result, which must not be published."""


def clear(
    book: Book,
    *,
    time_limit: float = 600.0,
    on_progress: Callable[[Progress], None] | None = None,
    stopwatch: Callable[[], float] = time.monotonic,
) -> Result:
    """The legal result with the highest surplus, or the best one found in `time_limit` seconds.

    The book must be coherent, as `markets.dayahead.books` checks. A first legal result is always completed, however
    short the limit. `on_progress` hears of it, and then at most twice a second. A book that is evaluated in turn
    has one result, and needs no search.
    """
    began = stopwatch()
    market = Market(book)
    if book.in_turn:
        outcome = evaluate(market)
        result = _checked(book, match(market, outcome, Status.OPTIMAL, outcome.surplus))
        return replace(result, seconds=stopwatch() - began)
    deadline = began + time_limit - _FINISHING_FACTOR * (stopwatch() - began)
    next_report = began

    def report(search: Search) -> None:
        nonlocal next_report
        if on_progress and (now := stopwatch()) >= next_report:
            next_report = now + _PROGRESS_SECONDS
            surplus = search.best.surplus
            on_progress(Progress(to_kurus(surplus), to_kurus(max(search.bound, surplus)), now - began, search.nodes))

    search = Search(market, lambda: deadline - stopwatch(), report)
    status = Status.OPTIMAL if search.run() else Status.TIME_LIMIT
    result = _checked(book, match(market, search.best, status, search.bound))
    return replace(result, nodes=search.nodes, seconds=stopwatch() - began)


def _checked(book: Book, result: Result) -> Result:
    if faults := check(book, result):
        raise CheckFailed(*faults)
    return result
