"""The invented traders who keep a watched book moving."""

from random import Random

import pytest

from markets.intraday import watching
from markets.intraday.models import Order, Trade
from markets.intraday.rules.contracts import Contract
from mms.core import clock
from mms.sandbox import tasks
from mms.sandbox.demo import cast, live_book
from mms.sandbox.demo.turns import Turn
from mms.sandbox.models import Simulation
from registration.queries import register
from tests import world
from tests.markets.intraday.conftest import NOON, place


@pytest.fixture
def actors(market, monkeypatch, settings):
    settings.SANDBOX = True
    clock.move_to(world.at(world.DAY, 10))
    Simulation.objects.create(id=1, busy_from=world.DAY)
    actors = {name: world.actor(world.participant(name.upper())) for name in (*live_book.MAKERS, "ruzgar")}
    monkeypatch.setattr(cast, "actors", lambda: actors)
    monkeypatch.setattr(live_book, "final_prices", lambda **days: {(register.zone().pk, world.DAY): [200_000] * 24})
    return actors


def test_the_book_moves_stays_bounded_and_spares_a_person_s_orders(actors):
    by_hand = place(actors["toptan"], 5, 100_000)
    turn, luck = Turn(is_busy=True), Random(1)
    for _ in range(6):
        live_book.move(turn, NOON, luck)
    resting = Order.objects.filter(status="open")
    assert turn.refusals == []
    assert 8 <= resting.filter(hour=12, block_hours=0).exclude(pk=by_hand.pk).count() <= 12
    assert 1 <= resting.filter(block_hours__gt=0).count() <= 4
    assert resting.filter(peak_lots__isnull=False).exists()
    assert resting.filter(pk=by_hand.pk).exists()
    assert Trade.objects.exists()


def test_they_work_only_while_somebody_watches_and_the_clock_is_left_alone(actors, client, django_assert_num_queries):
    with django_assert_num_queries(0):
        tasks.move_book()
    client.force_login(world.user(world.participant("GAS")))
    client.get("/intraday/contracts/PH24020115/")
    assert watching.watched() == Contract(world.DAY, 15)
    Simulation.objects.update(clock_target=world.at(world.DAY, 11))
    tasks.move_book()
    assert not Order.objects.exists()
    Simulation.objects.update(clock_target=None)
    tasks.move_book()
    assert Order.objects.filter(hour=15, status="open").exists()
