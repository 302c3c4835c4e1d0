"""Races between traders, each on a connection of its own. Each is also shown to go wrong with its lock off."""

import threading
from contextlib import suppress

import pytest
from django.core.cache import cache

from markets.bilateral import operations as bilateral
from markets.bilateral.models import ContractVersion
from markets.bilateral.operations import answering
from markets.intraday import gate
from markets.intraday.models import Order, Trade
from markets.intraday.operations._journal import Journal
from markets.intraday.queries import feed
from markets.intraday.rules import matching
from markets.intraday.rules.contracts import Contract
from mms.core import clock, timetable
from mms.core.models import Run
from tests import world
from tests.concurrency.racing import PATIENCE_SECONDS, meet_before, together
from tests.markets.bilateral.conftest import notify
from tests.markets.intraday.conftest import place


@pytest.fixture
def traders(transactional_db):
    cache.clear()
    with clock.frozen(world.at(world.EVE, 19)):
        world.open_market()
        yield [world.actor(world.participant(code)) for code in ("GAS", "TOWN", "WIND")]


@pytest.fixture
def no_second_guard(locked, monkeypatch):
    """Without the lock, the feed's key would refuse one of two writers and hide the fault."""
    if not locked:
        monkeypatch.setattr(Journal, "tell", lambda *args, **content: None)


def test_orders_in_different_contracts_are_numbered_without_a_gap(traders):
    def trade(actor, hour):
        return lambda: [place(actor, 1, price, Contract(world.DAY, hour)) for price in range(100, 105)]

    together(*(trade(actor, hour) for hour, actor in enumerate(traders)))
    assert [entry["sequence"] for entry in feed.book(actor=traders[0], day=world.DAY, after=0)] == list(range(1, 16))


@pytest.mark.usefixtures("no_second_guard")
def test_two_buyers_never_take_the_same_lots(traders, locked, monkeypatch):
    gas, town, wind = traders
    place(gas, -10, 100)
    meet_before(monkeypatch, matching, "match", locked)
    together(lambda: place(town, 10, 100), lambda: place(wind, 10, 100))
    assert sum(Trade.objects.values_list("volume_lots", flat=True)) == (10 if locked else 20)


@pytest.mark.usefixtures("no_second_guard")
def test_orders_that_arrive_together_never_leave_the_book_crossed(traders, locked, monkeypatch):
    gas, town, _ = traders
    meet_before(monkeypatch, matching, "match", locked)
    together(lambda: place(gas, -10, 90), lambda: place(town, 10, 100))
    assert Order.objects.filter(status="open").count() == (0 if locked else 2)


def test_an_order_acknowledged_at_the_last_moment_is_seen_by_the_gate(traders, locked, monkeypatch):
    checked, closed, real = threading.Event(), threading.Event(), matching.match

    def slow_match(*args):
        checked.set()
        closed.wait(PATIENCE_SECONDS if locked else 30)
        return real(*args)

    def close_gate():
        assert checked.wait(30)
        clock.move_to(run.due_at)
        assert timetable.execute(run.pk, strict=True)
        closed.set()

    run = Run.objects.create(event=gate.GATE, day=world.DAY, hour=12, due_at=world.at(world.DAY, 10, 30))
    monkeypatch.setattr(matching, "match", slow_match)
    together(lambda: place(traders[0], 10, 100), close_gate)
    assert Order.objects.get().status == ("expired" if locked else "open")


def test_a_contract_is_either_confirmed_or_withdrawn(traders, locked, monkeypatch):
    gas, town, _ = traders
    clock.move_to(world.MORNING)
    number, barrier, real = notify(gas, 100), threading.Barrier(2), answering._still_open

    def read_then_wait(*args, **kwargs):
        found = real(*args, **kwargs)
        with suppress(threading.BrokenBarrierError):
            barrier.wait(PATIENCE_SECONDS if locked else 30)
        return found

    monkeypatch.setattr(answering, "_still_open", read_then_wait)
    confirmed, withdrawn = together(
        lambda: bilateral.confirm(actor=town, notification_id=number),
        lambda: bilateral.withdraw(actor=gas, notification_id=number),
    )
    assert [confirmed, withdrawn].count(1) == (1 if locked else 2)
    if locked:
        assert ContractVersion.objects.get().status == ("confirmed" if confirmed == 1 else "withdrawn")
