"""The benchmark of the pages, but for the settling of its month, which takes too long here."""

from dataclasses import replace

import pytest
from django.core.cache import cache
from django.db import connection
from django.db.models import Count, Sum

from benchmarks.national import cast, market_day, register
from benchmarks.national.month import MONTH
from benchmarks.pages import addresses, findings
from benchmarks.pages.findings import Finding, Query
from markets.dayahead.models import Auction, Order
from mms.core import calendar, clock
from settlement.billing.models import Posting
from tests import world


def test_a_tiny_nations_day_is_played_and_its_copies_are_whole(db):
    cache.clear()
    days = calendar.days_of_month(MONTH)[:3]
    with clock.frozen(world.at(MONTH - 2 * calendar.DAY, 9)):
        world.open_market(MONTH)
        market_day.play(cast.assemble(register.load(0.002, meters=1000)), MONTH).whole.copy_to(days[1:])
    connection.check_constraints()
    assert Posting.objects.aggregate(total=Sum("amount_kurus"))["total"] == 0
    orders = dict(Order.objects.values_list("day").annotate(Count("pk")))
    assert orders == dict.fromkeys(days, orders[MONTH])
    listed = Order.objects.filter(pk__in=Auction.objects.get(day=days[-1]).order_ids)
    assert {order.day for order in listed} == {days[-1]}


def test_every_page_has_an_address_to_be_opened_at():
    assert addresses.unknown_routes() == []


def page(queries, *, ms=50, status=200):
    return Finding("a:b", "/a/", "/a/", "gas", status, queries=[Query(sql, 1, 1) for sql in queries], times_ms=[ms] * 3)


@pytest.mark.parametrize(
    ("national", "small", "fault"),
    [
        (page("ab", status=404), page("ab"), "Failed: 1"),
        (page("ab", ms=301), page("ab"), "Over 300 ms: 1"),
        (page("abb"), page("ab"), "Queries that grow: 1"),
        (page(["id = 1", "id = 2"]), page(["id = 1"]), "Queries that grow: 1"),
        (page(["IN (%s)", "IN (%s, %s)"]), page([]), "Queries that grow: 1"),
        (page("abc"), page("ab"), None),
        (page("ab", ms=300), page("ab"), None),
    ],
)
def test_a_page_misses_the_target_if_it_fails_is_slow_or_its_queries_grow(national, small, fault, capsys):
    assert findings.report([national], [small]) is (fault is None)
    assert [line for line in capsys.readouterr().out.splitlines() if line.endswith(": 1")] == [fault] * bool(fault)


def test_the_p95_of_twenty_requests_is_the_second_longest():
    found = Finding("a:b", "/a/", "/a/", "gas", times_ms=[900, 301, *[50] * 18])
    assert (found.percentile_ms(50), found.percentile_ms(95)) == (50, 301)


def test_the_report_ends_with_a_summary(capsys):
    pages = [replace(page("a", ms=ms), template=f"/{ms}/", address=f"/{ms}/") for ms in (20, 400, 30)]
    findings.report(pages, pages)
    assert capsys.readouterr().out.splitlines()[-6:] == [
        "Measured: 3 pairs of address and user, on 1 routes",
        "Median p95: 30 ms",
        "Worst p95: 400 ms, /400/ as gas",
        "Failed: 0",
        "Over 300 ms: 1",
        "Queries that grow: 0",
    ]


def test_a_query_for_each_row_of_a_full_table_is_pointed_out(capsys):
    findings.report([page("a" * 25)], [page("a" * 25)])
    assert "25 times: a" in capsys.readouterr().out
