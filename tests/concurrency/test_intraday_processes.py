"""Twenty robots trade one contract through two real web processes, and one of those is killed under them."""

import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

from markets.intraday.models import Order, Trade
from markets.intraday.rules.kinds import Side
from mms.core import clock
from tests import world
from tests.commands.serving import Caller, Unanswered, serving, token_of
from tests.markets.intraday.conftest import NOON

ROBOTS, ORDERS_EACH = 20, 8
PATIENCE_SECONDS = 120


class Robot:
    """Stays with its first server while that answers, then asks the next the very same."""

    def __init__(self, actor, servers):
        self.company, token = actor.participant_id, token_of(actor)
        self.callers = [Caller(server.port, token) for server in servers]
        self.breaks = 0

    def call(self, method, path, body=None):
        try:
            answer = self.callers[self.breaks].call(method, f"/api/v1/intraday/{path}", body)
        except Unanswered:
            self.breaks += 1
            answer = self.callers[self.breaks].call(method, f"/api/v1/intraday/{path}", body)
        self.callers[self.breaks].close()  # So that only the kill breaks a connection, and never idleness.
        assert answer.status == (201 if body else 200), answer
        return answer.body

    def read(self, feed, events):
        """Add what follows the last event that it has."""
        after = events[-1]["sequence"] if events else 0
        events += self.call("GET", f"feed/{feed}/?day={NOON.day}&after={after}")


def tickets(number):
    """A company keeps to one side, so that it never meets itself. The two sides' prices overlap."""
    dice, side = random.Random(number), Side.SELL if number % 2 else Side.BUY
    return [
        {
            "contract": str(NOON),
            "side": side.value,
            "price": f"{dice.randint(1995, 2005)}.00",
            "lots": dice.randint(1, 30),
            "reference": f"order-{index}",
        }
        for index in range(ORDERS_EACH)
    ]


def kurus(price):
    return int(Decimal(price) * 100)


class Session:
    """What the robots were told."""

    def __init__(self, doomed, survivor):
        actors = [world.actor(world.participant(f"C{number:02}")) for number in range(ROBOTS)]
        self.robots = [
            Robot(actor, [doomed, survivor] if number < ROBOTS // 2 else [survivor])
            for number, actor in enumerate(actors)
        ]
        self.reader = Robot(actors[0], [doomed, survivor])
        self.acknowledged, self.feeds = [], {"book": [], "trades": []}
        self._doomed, self._midway, self._done = doomed, threading.Event(), threading.Event()

    def play(self):
        with ThreadPoolExecutor(ROBOTS + 1) as pool:
            reading = pool.submit(self._follow)
            trading = [pool.submit(self._trade, number) for number in range(ROBOTS)]
            try:
                self._midway.wait(PATIENCE_SECONDS)
                self._doomed.kill()
                for robot in trading:
                    robot.result()
            finally:
                self._done.set()
            reading.result()

    def _trade(self, number):
        robot, own = self.robots[number], tickets(number)
        try:
            for ticket in own:
                self.acknowledged.append((robot.company, ticket, robot.call("POST", "orders/", ticket)))
                if len(self.acknowledged) >= ROBOTS * ORDERS_EACH // 3 and self.feeds["book"]:
                    self._midway.set()
        finally:
            self._midway.set()
        # The kill seldom falls between a commit and its answer, so each robot also acts as if it had lost one.
        self.acknowledged.append((robot.company, own[0], robot.call("POST", "orders/", own[0])))

    def _follow(self):
        while True:
            is_last = self._done.is_set()
            for feed, events in self.feeds.items():
                self.reader.read(feed, events)
            if is_last:
                return
            time.sleep(0.05)


@pytest.mark.django_db(transaction=True)
def test_nothing_acknowledged_is_lost_doubled_or_overfilled_when_a_web_process_is_killed(tmp_path):
    world.open_market()
    clock.move_to(world.at(world.EVE, 19))
    with serving(tmp_path, 2) as (doomed, survivor):
        session = Session(doomed, survivor)
        session.play()
    assert any(robot.breaks for robot in session.robots)
    assert session.reader.breaks == 1

    orders, trades = Order.objects.in_bulk(), list(Trade.objects.order_by("id"))
    every_acknowledged_order_is_stored_once(session, orders)
    fills_are_the_trades(orders, trades)
    the_book_feed_rebuilds_an_uncrossed_book(session.feeds["book"], orders)
    the_trade_feed_has_each_own_trade_once(session.feeds["trades"], session.reader.company, trades)


def every_acknowledged_order_is_stored_once(session, orders):
    assert len(orders) == ROBOTS * ORDERS_EACH
    assert {answer["id"] for _, _, answer in session.acknowledged} == set(orders)
    for company, ticket, answer in session.acknowledged:
        order = orders[answer["id"]]
        assert (order.participant_id, order.reference, order.side) == (company, ticket["reference"], ticket["side"])
        assert (order.price_kurus, order.volume_lots) == (kurus(ticket["price"]), ticket["lots"])
        assert order.filled_lots >= answer["filled_lots"]
    assert sum(answer["is_repeat"] for _, _, answer in session.acknowledged) >= ROBOTS


def fills_are_the_trades(orders, trades):
    assert len(trades) > ROBOTS
    traded = Counter()
    for trade in trades:
        assert orders[trade.sell_order_id].price_kurus <= trade.price_kurus <= orders[trade.buy_order_id].price_kurus
        traded.update({trade.buy_order_id: trade.volume_lots, trade.sell_order_id: trade.volume_lots})
    for order in orders.values():
        assert traded[order.pk] == order.filled_lots <= order.volume_lots


def the_book_feed_rebuilds_an_uncrossed_book(events, orders):
    assert [event["sequence"] for event in events] == list(range(1, len(events) + 1))
    stored, rebuilt = Counter(), Counter()
    for order in orders.values():
        stored[order.side, order.price_kurus] += order.remaining_lots
    for event in events:
        rebuilt[event["side"], kurus(event["price"])] += event["lots"]
        bids, offers = ([price for side, price in +rebuilt if side == each] for each in (Side.BUY, Side.SELL))
        assert not (bids and offers) or max(bids) < min(offers), event
    assert rebuilt == stored


def the_trade_feed_has_each_own_trade_once(events, company, trades):
    own = [(trade.pk, trade.volume_lots) for trade in trades if company in (trade.buyer_id, trade.seller_id)]
    assert own
    assert [event["sequence"] for event in events] == list(range(1, len(own) + 1))
    assert [(event["trade"], event["lots"]) for event in events] == own
