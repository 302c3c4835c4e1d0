"""Every kind of order against the plain reference: in the rules alone, then through the database and the feed."""

import random
from collections import Counter
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from markets.intraday import operations
from markets.intraday.models import Order, Trade
from markets.intraday.queries import feed
from markets.intraday.rules import matching
from markets.intraday.rules.kinds import Side
from mms.core import clock
from mms.core.errors import Refusal
from tests.markets.intraday.conftest import NOON, place
from tests.markets.intraday.reference import ReferenceMarket, SelfTrade
from tests.world import DAY

ZONES = {"TR1": 1, "TR2": 2}


def draw(chance, number, owners, zones=("TR1",)):
    hours, execution = chance.choice([0, 0, 0, 0, 1, 3]), chance.choice(["rest"] * 4 + ["ioc", "fok"])
    lots = chance.randint(1, 2 if hours else 9)
    peak = chance.randint(1, lots) if not hours and execution == "rest" and chance.random() < 0.5 else None
    return {
        "id": number,
        "owner": chance.choice(owners),
        "side": chance.choice(list(Side)),
        "left": lots,
        "price": chance.randint(99, 101),
        "hours": hours,
        "execution": execution,
        "peak": peak,
        "zone": chance.choice(zones),
    }


def quote(order, position):
    terms = (order["id"], order["owner"], order["side"], order["price"], order["left"], position)
    return matching.Quote(
        *terms, ZONES[order["zone"]], order["hours"], order["peak"], order["left"] - order.get("shown", 0)
    )


@given(st.integers(), st.integers(0, 12))
def test_matching_of_all_kinds_in_two_zones_agrees_with_the_reference(seed, room):
    chance, reference = random.Random(seed), ReferenceMarket(room)
    for number in range(50):
        new = draw(chance, number, range(12), list(ZONES))
        book = [quote(order, position) for position, order in enumerate(reference.queue)]
        [other] = set(ZONES) - {new["zone"]}
        line = (other, new["zone"]) if new["side"] is Side.BUY else (new["zone"], other)
        asked = (quote(new, len(book)), book[::-1], {ZONES[other]: reference.room[line]}, new["execution"] == "fok")
        try:
            expected = reference.enter(new)
        except SelfTrade:
            with pytest.raises(Refusal):
                matching.match(*asked)
            continue
        fills, left = matching.match(*asked)
        assert fills == expected
        after = sorted((left.get(q.order_id, q) for q in book), key=lambda q: q.queue_number)
        assert [(q.order_id, q.remaining_lots, q.shown_lots) for q in after if q.remaining_lots] == [
            (order["id"], order["left"], order["shown"]) for order in reference.queue if order["id"] != number
        ]


@pytest.mark.parametrize("seed", [1, 2])
def test_a_session_of_all_kinds_agrees_with_the_reference_and_the_feed_rebuilds_its_book(traders, seed):
    chance, reference, expected, parked, expiries = random.Random(seed), ReferenceMarket(), [], [], {}
    for _ in range(130):
        clock.move_to(clock.now() + timedelta(seconds=1))
        reference.queue = [order for order in reference.queue if expiries[order["id"]] > clock.now()]
        parked = [order for order in parked if expiries[order["id"]] > clock.now()]
        if reference.queue and chance.random() < 0.1:
            parked.append(reference.leave(chance.choice(reference.queue)["id"]))
            operations.deactivate(actor=parked[-1]["owner"], order_id=parked[-1]["id"])
            continue
        new = parked.pop() if parked and chance.random() < 0.2 else draw(chance, None, traders)
        try:
            if new["id"]:
                operations.reactivate(actor=new["owner"], order_id=new["id"])
            else:
                until = clock.now() + timedelta(seconds=chance.randint(1, 60))
                terms = {"block_hours": new["hours"], "execution": new["execution"], "peak_lots": new["peak"]}
                terms["expires_at"] = until if new["execution"] == "rest" else None
                lots = new["left"] if new["side"] is Side.BUY else -new["left"]
                new["id"] = place(new["owner"], lots, new["price"], **terms).pk
                expiries[new["id"]] = until
        except Refusal:
            with pytest.raises(SelfTrade):
                reference.enter(new)
            continue
        expected += [({new["id"], other}, *rest) for other, *rest in reference.enter(new)]
    operations.sweep(day=DAY)
    trades, resting = Trade.objects.filter(hour=NOON.hour).order_by("id"), Order.objects.filter(status="open")
    assert len(expected) > 10
    assert [({t.buy_order_id, t.sell_order_id}, t.price_kurus, t.volume_lots) for t in trades] == expected
    assert [(o.pk, o.remaining_lots, o.shown_lots) for o in resting.order_by("queue_number")] == [
        (order["id"], order["left"], order["shown"]) for order in reference.queue
    ]
    assert sum(Order.objects.values_list("filled_lots", flat=True)) == 2 * sum(t.volume_lots for t in trades)
    bids, offers = ([o.price_kurus for o in resting if (o.side, o.block_hours) == (side, 0)] for side in Side)
    assert max(bids, default=0) < min(offers, default=1000)

    entries, copy = feed.book(actor=traders[0], day=DAY, after=0), Counter()
    for entry in entries:
        copy[entry["block_hours"], entry["block_lots"], entry["side"], entry["price_kurus"]] += entry["volume_lots"]
    snapshot = feed.snapshot(actor=traders[0], day=DAY)
    assert [entry["sequence"] for entry in entries] == list(range(1, snapshot.book_sequence + 1))
    assert {key: lots for key, lots in copy.items() if lots} == {
        (at.block_hours, at.block_lots, at.side, at.price_kurus): at.volume_lots for at in snapshot.levels
    }
