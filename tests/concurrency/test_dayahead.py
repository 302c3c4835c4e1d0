"""Races at the day-ahead gate, each on a connection of its own. Each is also shown to go wrong with its lock off."""

import threading

import pytest
from django.core.cache import cache

from markets.dayahead.models import Auction, Order
from markets.dayahead.rules import limits
from mms.core import clock, timetable
from tests import world
from tests.concurrency.racing import PATIENCE_SECONDS, meet_before, together
from tests.markets.dayahead.trading import block, flexible, submit


@pytest.fixture
def gas(transactional_db):
    cache.clear()
    with clock.frozen(world.at(world.EVE, 12, 29)):
        world.open_market()
        yield world.actor(world.participant("GAS"))


def test_an_order_acknowledged_at_the_last_moment_is_in_the_auction(gas, locked, monkeypatch):
    past_the_gate, cleared, real = threading.Event(), threading.Event(), limits.count_problems

    def slow_check(*args):
        past_the_gate.set()
        cleared.wait(PATIENCE_SECONDS if locked else 30)
        return real(*args)

    def close_and_clear():
        assert past_the_gate.wait(30)
        clock.move_to(world.at(world.EVE, 13))
        timetable.run_due()
        cleared.set()

    monkeypatch.setattr(limits, "count_problems", slow_check)
    (acknowledged,), _ = together(lambda: submit(gas, block()), close_and_clear)
    assert Auction.objects.get().order_ids == ([acknowledged.pk] if locked else [])


def test_two_submissions_at_once_cannot_pass_a_limit_together(gas, locked, monkeypatch):
    submit(gas, *(flexible(f"F{n}") for n in range(5)))
    meet_before(monkeypatch, limits, "count_problems", locked)
    together(lambda: submit(gas, flexible("A")), lambda: submit(gas, flexible("B")))
    assert Order.objects.count() == (6 if locked else 7)
