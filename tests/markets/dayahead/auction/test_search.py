import itertools
from dataclasses import replace

import pytest

from markets.dayahead.rules.auction import Status, TradeLimit, check, clear
from tests.markets.dayahead.auction.exhaustive import Exhaustive, random_book


def ticking():
    """A stopwatch on which each reading takes a second."""
    return itertools.count().__next__


@pytest.mark.parametrize(("zones", "thin"), [(1, False), (1, True), (2, True), (3, False), (4, True)])
def test_the_result_is_the_best_of_all_combinations(zones, thin):
    searched = 0
    for seed in range(60 if zones == 1 else 20):
        book = random_book(seed, zones=zones, thin=thin, orders=8 if zones == 1 else 5)
        result, exhaustive = clear(book), Exhaustive(book)
        strict, surplus = exhaustive.best()
        assert (result.status, not result.waived) == (Status.OPTIMAL, strict), seed
        assert abs(result.surplus_kurus - surplus) <= 1, seed
        hours = exhaustive.day({o: result.accepted[o.name] for o in book.indivisible if o.name in result.accepted})
        assert result.prices_kurus == {zone: tuple(prices[zone] for prices, _ in hours) for zone in book.zones}, seed
        searched += result.nodes > 1
    assert searched >= 3


@pytest.mark.parametrize("thin", [False, True])
def test_a_search_cut_short_at_any_point_leaves_a_legal_result_and_a_valid_bound(thin):
    cut_short = 0
    for seed in range(12):
        book = random_book(seed, thin=thin, orders=12)
        best = clear(book)
        for limit in (0, 10, 15, 25, 40):
            result = clear(book, time_limit=limit, stopwatch=ticking())
            assert check(book, result) == []
            assert result.bound_kurus >= best.surplus_kurus
            assert result.status is Status.TIME_LIMIT or result == best
            cut_short += result.status is Status.TIME_LIMIT
    assert cut_short >= 12


def test_progress_only_ever_closes_in_on_the_optimum():
    for seed in range(10):
        reports = []
        result = clear(random_book(seed, orders=12), time_limit=1e9, on_progress=reports.append, stopwatch=ticking())
        surpluses, bounds = [r.surplus_kurus for r in reports], [r.bound_kurus for r in reports]
        assert surpluses == sorted(surpluses)
        assert bounds == sorted(bounds, reverse=True)
        assert surpluses[-1] <= result.surplus_kurus <= bounds[-1]


def test_zones_with_ample_lines_clear_as_one():
    for seed in range(15):
        book = random_book(seed, zones=3, orders=1)
        lines = [TradeLimit(a, b, h, 9999) for a, b in itertools.permutations(book.zones, 2) for h in range(book.hours)]
        merged = replace(book, hourly=tuple(replace(o, zone="Z0") for o in book.hourly), indivisible=(), limits=())
        apart, together = clear(replace(book, indivisible=(), limits=tuple(lines))), clear(merged)
        assert (apart.lots, apart.prices_kurus["Z2"]) == (together.lots, together.prices_kurus["Z0"])
