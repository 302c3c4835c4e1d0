"""Placing, changing and cancelling, against the database."""

import random
from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.db import DatabaseError, transaction

from markets.intraday import gate, operations
from markets.intraday.models import Order, OrderEvent, Trade
from markets.intraday.queries import board, own, trades_for_delivery
from markets.intraday.rules.contracts import Contract
from mms.core import clock, notices, timetable
from mms.core.actors import Role
from mms.core.errors import Forbidden, NotFound, Refusal
from mms.core.models import Run
from registration.models import Participant, Restriction
from tests import world
from tests.markets.intraday.conftest import NOON, place
from tests.markets.intraday.reference import ReferenceBook, SelfTrade
from tests.world import DAY, EVE, at


def suspend(actor):
    Restriction.objects.create(
        participant_id=actor.participant_id,
        activity="intraday",
        cause="collateral",
        reason={"en": "Collateral is short."},
        starts_at=clock.now(),
    )


def test_a_trade_is_at_the_resting_price_and_the_rest_stays_in_the_book(traders):
    gas, town, _ = traders
    offer, bid = place(gas, -57, 190_773), place(town, 100, 200_000)
    [trade] = trades_for_delivery(first=DAY, end=DAY + timedelta(1))
    assert (trade.seller_id, trade.buyer_id) == (gas.participant_id, town.participant_id)
    assert (trade.hour, trade.volume_lots, trade.price_kurus, trade.amount_kurus) == (12, 57, 190_773, 1_087_406)
    offer.refresh_from_db()
    assert (offer.status, bid.status, bid.remaining_lots) == ("filled", "open", 43)
    assert trades_for_delivery(first=EVE, end=DAY) == []


@pytest.mark.parametrize(
    ("now", "refusal"),
    [
        (at(EVE, 18) - timedelta(microseconds=1), "opens at 2024-01-31 18:00"),
        (at(EVE, 18), None),
        (at(DAY, 10, 30) - timedelta(microseconds=1), None),
        (at(DAY, 10, 30), "closed at 2024-02-01 10:30"),
    ],
)
def test_a_contract_trades_from_18_00_the_day_before_until_90_minutes_before_delivery(traders, now, refusal):
    clock.move_to(now)
    if refusal:
        with pytest.raises(Refusal, match=refusal):
            place(traders[0], 1, 100)
    else:
        place(traders[0], 1, 100)
    assert Order.objects.count() == (0 if refusal else 1)


def test_there_is_no_intraday_market_before_july_2015(traders):
    clock.move_to(at(date(2015, 6, 30), 19))
    with pytest.raises(Refusal, match="no intraday market"):
        place(traders[0], 1, 100, Contract(date(2015, 6, 30), 23))
    assert place(traders[0], 1, 100, Contract(date(2015, 7, 1), 0)).status == "open"


def test_a_moved_gate_holds_for_orders(traders):
    timetable.move_deadline(actor=world.actor(Role.MARKET_OPERATOR), event=gate.GATE, day=DAY, hour=12, to=at(DAY, 11))
    clock.move_to(at(DAY, 10, 45))
    assert place(traders[0], 1, 100).status == "open"


def test_all_faults_of_an_order_are_told_at_once(traders):
    with pytest.raises(Refusal) as refused:
        place(traders[0], 0, 278_101)
    assert [problem.place["field"] for problem in refused.value.problems] == ["price_kurus", "volume_lots"]
    assert place(traders[0], 1, 278_100).status == "open"


def test_an_order_that_would_reach_its_owners_is_refused_whole(traders):
    gas, town, _ = traders
    place(town, -5, 100), place(gas, -5, 101)
    with pytest.raises(Refusal, match="your own order"):
        place(gas, 6, 101)
    assert (Order.objects.count(), Trade.objects.count()) == (2, 0)


def test_zones_have_books_of_their_own(traders):
    world.zone("TR2")
    place(traders[0], -5, 100, zone="TR2")
    assert place(traders[1], 5, 100).filled_lots == 0


def test_an_order_can_sweep_more_of_the_book_than_is_read_at_once(traders):
    gas, town, _ = traders
    tickets = [operations.Ticket(NOON, "sell", 100 + n % 3, 1) for n in range(130)]
    operations.place_many(actor=gas, tickets=tickets)
    assert place(town, 200, 102).filled_lots == 130


@pytest.mark.parametrize(
    ("changes", "first"),
    [
        ([{"volume_lots": 9}], "GAS"),
        ([{"volume_lots": 11}], "WIND"),
        ([{"price_kurus": 101}, {"price_kurus": 100}], "WIND"),
    ],
)
def test_only_a_smaller_volume_keeps_the_place_in_the_queue(traders, changes, first):
    gas, town, wind = traders
    order = place(gas, -10, 100)
    place(wind, -10, 100)
    for change in changes:
        operations.change(actor=gas, order_id=order.pk, **change)
    place(town, 1, 100)
    assert Trade.objects.get().seller.code == first


def test_a_changed_volume_includes_what_is_filled(traders):
    gas, town, _ = traders
    order = place(gas, -10, 100)
    place(town, 6, 100)
    with pytest.raises(Refusal, match="6 lots are already filled"):
        operations.change(actor=gas, order_id=order.pk, volume_lots=6)
    assert operations.change(actor=gas, order_id=order.pk, volume_lots=7).remaining_lots == 1


def test_the_history_keeps_every_step_and_cannot_be_rewritten(traders):
    gas, town, _ = traders
    place(town, 4, 90)
    order = place(gas, -10, 100)
    operations.change(actor=gas, order_id=order.pk, price_kurus=85)
    operations.cancel(actor=gas, order_id=order.pk)
    steps = own.history(actor=gas, order_id=order.pk).values_list("step", "price_kurus", "filled_lots")
    assert list(steps) == [("placed", 100, 0), ("changed", 85, 0), ("traded", 85, 4), ("cancelled", 85, 4)]
    assert Trade.objects.get().price_kurus == 90
    for model in (OrderEvent, Trade):
        with pytest.raises(DatabaseError), transaction.atomic():
            model.objects.update(price_kurus=1)
    with pytest.raises(Refusal, match="no longer in the book: Cancelled"):
        operations.cancel(actor=gas, order_id=order.pk)


def test_the_gate_expires_its_own_contract_only(traders):
    noon, later = place(traders[0], 5, 100), place(traders[0], 5, 100, Contract(DAY, 13))
    clock.move_to(at(DAY, 10, 30))
    with pytest.raises(Refusal, match="closed at"):
        operations.change(actor=traders[0], order_id=noon.pk, price_kurus=99)
    timetable.ready_runs()
    for run in Run.objects.filter(event=gate.GATE).order_by("hour"):
        assert timetable.execute(run.pk, strict=True)
    assert dict(Order.objects.values_list("id", "status")) == {noon.pk: "expired", later.pk: "open"}
    assert noon.events.latest("id").step == "expired"


def test_a_suspended_participant_can_only_shrink_or_cancel(traders):
    gas = traders[0]
    order = place(gas, -10, 100)
    suspend(gas)
    with pytest.raises(Refusal, match="Collateral is short"):
        place(gas, -1, 100)
    with pytest.raises(Refusal, match="Collateral is short"):
        operations.change(actor=gas, order_id=order.pk, price_kurus=99)
    operations.change(actor=gas, order_id=order.pk, volume_lots=5)
    assert operations.cancel(actor=gas, order_id=order.pk).status == "cancelled"


def test_the_resting_orders_of_a_suspended_participant_never_trade(traders):
    gas, town, _ = traders
    order = place(gas, -10, 100)
    suspend(gas)
    assert place(town, 10, 100).filled_lots == 0
    assert order.events.latest("id").step == "suspended"
    assert "suspended" in notices.inbox(actor=gas).get().subject["en"]


def test_a_participant_must_be_registered_on_the_delivery_day(traders):
    Participant.objects.filter(code="GAS").update(valid_to=DAY)
    with pytest.raises(Refusal, match="not registered on 2024-02-01"):
        place(traders[0], 1, 100)


def test_a_reference_repeated_with_other_terms_places_nothing(traders):
    first = place(traders[0], 1, 100, reference="A")
    with pytest.raises(Refusal, match=f"order {first.pk} already has the reference A"):
        place(traders[0], 2, 100, reference="A")
    assert place(traders[1], 1, 100, reference="A").status == "open"


def test_only_the_owners_trader_touches_an_order(traders):
    gas, town, _ = traders
    order = place(gas, 1, 100)
    with pytest.raises(NotFound):
        operations.cancel(actor=town, order_id=order.pk)
    for actor in (replace(gas, duties=frozenset()), world.actor(Role.MARKET_OPERATOR)):
        with pytest.raises(Forbidden):
            operations.cancel(actor=actor, order_id=order.pk)
        with pytest.raises(Forbidden):
            place(actor, 1, 100)


def test_the_board_and_the_depth_add_up_the_book(traders):
    gas, town, wind = traders
    place(gas, -10, 100), place(gas, -30, 110), place(town, 20, 110)
    place(wind, -5, 110), place(town, 7, 90), place(town, 1, 95)
    zone_id = world.zone().pk
    line = board.listing(actor=gas, contract=NOON, zone_id=zone_id)
    assert (line.best_bid_kurus, line.best_offer_kurus, line.last_kurus, line.average_kurus) == (95, 110, 110, 105)
    assert (line.traded_lots, line.net_lots) == (20, -20)
    assert board.depth(actor=gas, contract=NOON, zone_id=zone_id) == (
        [(95, 1, 1, 0), (90, 7, 1, 0)],
        [(110, 25, 2, 20)],
    )
    # At 19:00, today's hours from 21:00 and all of tomorrow's are open.
    assert len(board.open_board(actor=gas, zone_id=zone_id)) == 3 + 24


@pytest.mark.parametrize("seed", [1, 2])
def test_a_seeded_session_with_changes_and_cancellations_agrees_with_the_reference(traders, seed):
    chance, reference, expected, owners = random.Random(seed), ReferenceBook(), [], {}
    for _ in range(120):
        price, lots, resting = chance.randint(98, 102), chance.randint(1, 9), reference.remaining()
        order = Order.objects.get(pk=chance.choice(sorted(resting))) if resting and chance.random() < 0.4 else None
        actor = owners[order.pk] if order else chance.choice(traders)
        side = order.side if order else chance.choice(["buy", "sell"])
        if order and chance.random() < 0.2:
            operations.cancel(actor=actor, order_id=order.pk)
            reference.take_out(order.pk, resting[order.pk])
            continue
        try:
            if order:
                total = order.filled_lots + lots
                operations.change(actor=actor, order_id=order.pk, price_kurus=price, volume_lots=total)
            number = order.pk if order else place(actor, lots if side == "buy" else -lots, price).pk
        except Refusal:
            with pytest.raises(SelfTrade):
                reference.place(order and order.pk, actor, side, price, lots)
            continue
        owners[number] = actor
        if order and price == order.price_kurus and lots <= resting[number]:
            reference.take_out(number, resting[number] - lots)
        else:
            expected += [({number, other}, *rest) for other, *rest in reference.place(number, actor, side, price, lots)]
    trades = Trade.objects.order_by("id")
    assert len(expected) > 15
    assert [({t.buy_order_id, t.sell_order_id}, t.price_kurus, t.volume_lots) for t in trades] == expected
    assert {order.pk: order.remaining_lots for order in Order.objects.filter(status="open")} == reference.remaining()
