from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.db import DatabaseError

from markets.dayahead import operations
from markets.dayahead.models import Order
from markets.dayahead.queries import book, orders
from markets.dayahead.rules.auction import Book
from mms.core import clock
from mms.core.actors import Duty, Role
from mms.core.errors import Forbidden, NotFound, Refusal
from registration.operations import sanctions
from registration.rules.kinds import Activity
from tests import world
from tests.markets.dayahead.trading import CAP, block, curve, flat, flexible, submit, two_zones


def sloping(*lots):
    return curve(3, *zip([*range(len(lots) - 1), CAP], lots, strict=True))


def family(**parents):
    return [block("A"), *(block(name, parent=parent) for name, parent in parents.items())]


REFUSED = {
    "no point at the floor": ([curve(3, (1, 5), (CAP, 5))], "Hour 3: the order needs a point at the minimum"),
    "no point at the cap": ([curve(3, (0, 5), (2000, 5))], "maximum price limit, 2,700.00 TL/MWh (DAP 5(6))"),
    "a point above the cap": ([curve(3, (0, 5), (CAP, 5), (2701, 5))], "2,701.00 TL/MWh is outside"),
    "a price twice": ([curve(3, (0, 5), (9, 5), (9, 0), (CAP, 0))], "only one volume (DAP 5(5))"),
    "falling prices": ([curve(3, (0, 5), (9, 5), (8, 0), (CAP, 0))], "prices must rise"),
    "growing purchases": ([sloping(5, 6)], "from 5 to 6 lots"),
    "shrinking sales": ([sloping(-6, -5)], "sales may not shrink (DAP 5(4))"),
    "33 points that buy": ([sloping(*[1] * 33)], "33 points buy, but at most 32 may (DAP 5(2))"),
    "33 points that sell": ([sloping(*[-1] * 33)], "33 points sell"),
    "65 points": ([sloping(*[0] * 65)], "may have 64 in all"),
    "two curves for an hour": ([sloping(5, 5), sloping(4, 4)], "only one hourly order"),
    "hour 24": ([curve(24, (0, 5), (CAP, 5))], "hours 0 to 23"),
    "a huge volume": ([sloping(10**30, 0)], "at most 1000000 lots"),
    "an unknown zone": (flat(1, zone="XX"), "no trade zone XX"),
    "a two-hour block": ([block(lots=(5, 5))], "at least 3 hours, not 2 (DAP 6(9))"),
    "a block over 600 MWh": ([block(lots=(6000, 6001, 6000))], "hour 9 has 6001 lots; the limit is 6000"),
    "a block that more than triples": ([block(lots=(10, 31, 31))], "hour 9 has 31 lots after 10"),
    "a block that falls below a third": ([block(lots=(-31, -31, -10))], "hour 10 has 10 lots after 31"),
    "a block with a gap": ([block(lots=(5, 0, 5))], "must be consecutive (DAP 6(4))"),
    "a block on both sides": ([block(lots=(5, -5, 5))], "both buy and sell (DAP 6(7))"),
    "a block past midnight": ([block(hour=22)], "hours 0 to 23"),
    "a block without volumes": ([block(lots=())], "no volumes"),
    "a block below the floor": ([block(tl=-1)], "outside the price limits"),
    "a block without a name": ([block(name="")], "Name the order"),
    "a NUL in a name": ([block(name="a\0")], "Name the order"),
    "a name twice": ([block(), block(tl=5)], "two orders have this name"),
    "51 blocks": ([block(f"B{n}") for n in range(51)], "51 block orders for the day; the limit is 50 (DAP 6(4))"),
    "an unknown parent": ([block(parent="X")], "no block order X"),
    "a flexible parent": ([flexible(), block(parent="F1")], "no block order F1"),
    "a linked flexible order": ([block(), replace(flexible(), parent="B1")], "only block orders can be linked"),
    "a block linked to itself": ([block(parent="B1")], "loop (DAP 6(8))"),
    "a loop": ([block("A", parent="B"), block("B", parent="A")], "loop (DAP 6(8))"),
    "a family on both sides": ([block("A"), block("B", (5, 5, 5), parent="A")], "both buy or both sell"),
    "a family in two zones": ([block("A"), block("B", parent="A", zone="TR2")], "same zone"),
    "a family of seven": (family(B="A", C="A", D="A", E="B", F="B", G="B"), "7 blocks; the limit is 6"),
    "four levels": (family(B="A", C="B", D="C"), "4 levels; the limit is 3"),
    "four on a level": (family(B="A", C="A", D="A", E="A"), "level 2 of its family has 4 blocks"),
    "seven flexible orders": ([flexible(f"F{n}") for n in range(7)], "the limit is 6 (DAP 7(4))"),
    "a flexible order over 100 MWh": ([flexible(lots=(1001,))], "the limit is 1000"),
    "a five-hour flexible order": ([flexible(lots=(5,) * 5)], "at most 4 hours, not 5"),
    "a seven-hour window": ([flexible(window=(8, 14))], "at least 8 hours, not 7"),
    "a window as long as the order": ([flexible(lots=(5,) * 8)], "longer than the order (DAP 7(5))"),
    "a window that ends first": ([flexible(window=(8, 2))], "window ends before"),
    "a window past midnight": ([flexible(window=(8, 24))], "hours 0 to 23"),
    "a flexible order on both sides": ([flexible(lots=(5, -5))], "(DAP 7(7))"),
}
ACCEPTED = {
    "32 points on each side": [sloping(*range(32, 0, -1), *range(-1, -33, -1))],
    "a block at its limits": [block(lots=(2000, 6000, 2000), tl=CAP, hour=21)],
    "50 blocks and 6 flexible orders": [*(block(f"B{n}") for n in range(50)), *(flexible(f"F{n}") for n in range(6))],
    "a family of six on three levels": family(B="A", C="A", D="A", E="B", F="C"),
    "a flexible order at its limits": [flexible(lots=(1000,) * 4, window=(0, 23))],
}


@pytest.mark.parametrize("case", REFUSED)
def test_an_order_past_a_limit_is_refused_with_its_rule_and_nothing_is_stored(gas, case):
    sent, words = REFUSED[case]
    with pytest.raises(Refusal) as refused:
        submit(gas, *flat(10, hours=2), *sent)
    assert words in str(refused.value)
    assert not Order.objects.exists()


@pytest.mark.parametrize("case", ACCEPTED)
def test_an_order_at_a_limit_is_accepted(gas, case):
    assert len(submit(gas, *ACCEPTED[case])) == len(ACCEPTED[case]) == Order.objects.count()


def test_limits_count_the_orders_already_in_force_but_not_the_replaced_or_withdrawn(gas, town):
    first, *_ = submit(gas, *(flexible(f"F{n}") for n in range(6)))
    with pytest.raises(Refusal, match="7 flexible orders"):
        submit(gas, flexible("extra"))
    submit(town, flexible("extra"))
    submit(gas, flexible("F5", tl=1))
    operations.withdraw_order(actor=gas, entry=first.pk)
    submit(gas, flexible("extra"))
    assert orders.in_force(actor=gas, day=world.DAY).count() == 6


def test_orders_are_taken_from_five_days_ahead(gas):
    assert submit(gas, block(), day=date(2024, 2, 5))
    with pytest.raises(Refusal, match="taken from 2024-02-01 00:00"):
        submit(gas, block(), day=date(2024, 2, 6))


def test_the_gate_is_shut_at_its_closing_instant(gas):
    clock.move_to(world.at(world.EVE, 12, 30) - timedelta(microseconds=1))
    (order,) = submit(gas, block())
    clock.move_to(world.at(world.EVE, 12, 30))
    with pytest.raises(Refusal, match="closed at 2024-01-31 12:30"):
        submit(gas, block("B2"))
    with pytest.raises(Refusal, match="closed"):
        operations.withdraw_order(actor=gas, entry=order.pk)


def test_a_replacement_is_a_new_version_with_a_later_entry_number(gas):
    (first,) = submit(gas, *flat(10))
    clock.move_to(world.at(world.EVE, 10))
    (second,) = submit(gas, *flat(20, hours=3))
    assert (second.version, second.entered_at, second.entered_by) == (2, world.at(world.EVE, 10), "gas")
    history = orders.history(actor=gas, day=world.DAY)
    assert list(history.values_list("id", "state")) == [(first.pk, "superseded"), (second.pk, "in_force")]
    assert [c.lots for order in book.in_force(world.DAY) for c in book.curves_of(order)] == [(20, 20)] * 3


def test_an_order_sent_again_unchanged_keeps_its_entry_number(gas):
    assert submit(gas, *flat(10), block()) == submit(gas, *flat(10), block())
    assert Order.objects.count() == 2


def test_a_refused_replacement_leaves_the_order_in_force(gas):
    held = submit(gas, block())
    with pytest.raises(Refusal):
        submit(gas, block(lots=(1,)))
    assert list(book.in_force(world.DAY)) == held


def test_a_withdrawn_order_can_be_entered_again_but_not_withdrawn_twice(gas):
    (order,) = submit(gas, block())
    assert operations.withdraw_order(actor=gas, entry=order.pk).version == 2
    assert not book.in_force(world.DAY)
    with pytest.raises(Refusal, match="already been replaced or withdrawn"):
        operations.withdraw_order(actor=gas, entry=order.pk)
    assert submit(gas, block())[0].version == 3


def test_a_parent_can_neither_go_nor_change_sides_under_its_children(gas):
    parent, _ = submit(gas, *family(B="A"))
    with pytest.raises(Refusal, match="First withdraw the blocks linked to A: B"):
        operations.withdraw_order(actor=gas, entry=parent.pk)
    with pytest.raises(Refusal, match="both buy or both sell"):
        submit(gas, block("A", (5, 5, 5)))


def test_a_name_is_used_in_one_zone_at_a_time(companies, gas):
    two_zones(companies)
    submit(gas, block())
    with pytest.raises(Refusal, match="of this name in zone TR1"):
        submit(gas, block(zone="TR2"))


def test_only_a_registered_participants_trader_submits(gas, operator):
    for actor in (operator, replace(gas, duties=frozenset({Duty.FINANCE}))):
        with pytest.raises(Forbidden):
            submit(actor, block())
    with pytest.raises(Refusal, match="DUY 32"):
        submit(world.actor(world.participant("WIND", day_ahead=False)), block())


def test_another_participants_order_cannot_be_seen_withdrawn_or_linked_to(gas, town):
    (order,) = submit(gas, block())
    assert not orders.history(actor=town, day=world.DAY)
    with pytest.raises(NotFound):
        operations.withdraw_order(actor=town, entry=order.pk)
    with pytest.raises(Refusal, match="no block order B1"):
        submit(town, block("B2", parent="B1"))
    with pytest.raises(Forbidden):
        orders.history(actor=world.actor(Role.SYSTEM_OPERATOR), day=world.DAY)


def test_the_database_refuses_to_change_an_order(gas):
    submit(gas, block())
    with pytest.raises(DatabaseError):
        Order.objects.update(price_kurus=1)


def _enter(operator, companies, hourly=(), indivisible=()):
    published, ids = Book(24, 0, CAP * 100, tuple(hourly), tuple(indivisible)), [c.pk for c in companies.values()]
    return operations.enter_book(actor=operator, day=world.DAY, book=published, participant_ids=ids)


def test_a_published_book_keeps_its_order_and_may_exceed_a_participants_limits(operator, companies):
    _enter(
        operator, companies, [sloping(n, n) for n in range(1, 8)], [block("X", (9999,)), *family(B="A", C="B", D="C")]
    )
    read = book.assemble(book.in_force(world.DAY), day=world.DAY, floor_kurus=0, cap_kurus=CAP * 100)
    assert [order.lots[0] for order in read.book.hourly] == [1, 2, 3, 4, 5, 6, 7]
    owners = [(read.orders[o.name].name, read.orders[o.name].participant.code) for o in read.book.indivisible]
    assert owners == [("X", "GAS"), ("A", "TOWN"), ("B", "TOWN"), ("C", "TOWN"), ("D", "TOWN")]


def test_a_published_book_must_be_coherent_and_is_for_a_sandbox_only(operator, companies, settings):
    with pytest.raises(Refusal, match="DAP 5\\(4\\)"):
        _enter(operator, companies, [sloping(1, 2)])
    settings.SANDBOX = False
    with pytest.raises(Refusal, match="only in a sandbox"):
        _enter(operator, companies, flat(1))


def test_a_ban_refuses_orders_at_once_and_a_suspension_only_warns(gas, town, operator):
    terms = {"actor": operator, "activities": [Activity.DAY_AHEAD], "reason": "Örnek"}
    sanctions.suspend(participant="TOWN", **terms)
    ban = sanctions.ban(participant="GAS", first_day=world.EVE, last_day=world.DAY, decision="2024/1", **terms)
    assert submit(town, block())
    with pytest.raises(Refusal, match=r"banned from bidding.*DUY 135"):
        submit(gas, block())
    sanctions.lift(actor=operator, sanction_id=ban.pk, reason="Annulled")
    assert submit(gas, block())
