"""Each rule's check fails when a right result is spoilt in just that way."""

from dataclasses import replace
from fractions import Fraction

import pytest

from markets.dayahead.rules.auction import CheckFailed, IndivisibleOrder, TradeLimit, check, clear, clearing
from tests.markets.dayahead.auction.test_rules import CAP, day, fixed, line, plain_hour

SELLERS = day([fixed("D", 100), *(line(name, (0, 0), (CAP, -100)) for name in "ABC")])
FLAT = day([fixed("D", 50), line("S", (0, 0), (10_000, -50), (20_000, -50), (CAP, -90))])
TWINS = day(plain_hour(), [IndivisibleOrder(name, 0, 34_000, (-100,)) for name in ("first", "second")])
FAMILY = day(plain_hour(), [IndivisibleOrder("P", 0, 90_000, (-100,)), IndivisibleOrder("C", 0, 0, (-100,), "P")])
TOO_LARGE = day(plain_hour(), [IndivisibleOrder("K", 0, 100, (-401,))])
ZONES = day(
    [*plain_hour(demand=200, zone="E"), *plain_hour(demand=600, zone="W")], limits=[TradeLimit("E", "W", 0, 50)]
)
OFF_MIDDLE = {
    "levels": {"TR1": (Fraction(12_000),)},
    "prices_kurus": {"TR1": (12_000,)},
    "unconstrained_kurus": (12_000,),
}


@pytest.mark.parametrize(
    ("book", "change", "words"),
    [
        (SELLERS, {"prices_kurus": {"TR1": (33_334,)}}, "not where the curves cross"),
        (SELLERS, {"prices_kurus": {"TR1": ()}}, "one value for each zone and hour"),
        (SELLERS, {"levels": {"TR1": (Fraction(33_333),)}}, "not where the curves cross"),
        (SELLERS, {"lots": {"D": 100, "A": -33, "B": -33, "C": -33}}, "purchases and sales differ"),
        (SELLERS, {"lots": {"D": 100, "A": -32, "B": -34, "C": -34}}, "what its line gives"),
        (SELLERS, {"lots": {"D": 100, "A": -34, "B": -33, "C": -33}}, "largest remainder"),
        (SELLERS, {"curtailed_lots": {"TR1": (1,)}}, "misreported"),
        (SELLERS, {"surplus_kurus": 1, "bound_kurus": 1}, "really 8,333.33 TL"),
        (SELLERS, {"bound_kurus": 900_000}, "bound does not agree"),
        (FLAT, OFF_MIDDLE, "not where the curves cross"),
        (TWINS, {"accepted": {"second": 0}}, "before an identical earlier one"),
        (TWINS, {"accepted": {"first": 1}}, "where it was not offered"),
        (FAMILY, {"accepted": {"C": 0}}, "without its parent"),
        (TOO_LARGE, {"waived": ()}, "waivers"),
        (ZONES, {"flows_lots": {("E", "W"): (49,)}}, "defies its limit"),
        (ZONES, {"flows_lots": {("E", "W"): (51,)}}, "defies its limit"),
        (ZONES, {"unconstrained_kurus": (40_001,)}, "not where the curves cross"),
    ],
)
def test_a_spoilt_result_is_found_out(book, change, words):
    assert words in " ".join(map(str, check(book, replace(clear(book), **change))))


@pytest.mark.parametrize(("book", "lots"), [(day(plain_hour()), -400), (ZONES, -250)])
def test_no_waiver_is_allowed_for_a_block_that_cuts_could_make_room_for(book, lots):
    block = IndivisibleOrder("K", 0, 100, (lots,), zone=book.zones[0])
    waived = replace(clear(book), waived=("K",), waived_hours=(0,))
    assert "DAP 10(2)" in [fault.rule for fault in check(replace(book, indivisible=(block,)), waived)]
    assert check(replace(book, indivisible=(replace(block, lots=(lots - 1,)),)), waived) == []


def test_a_faulty_result_is_never_returned(monkeypatch):
    wrong = replace(clear(SELLERS), lots={})
    monkeypatch.setattr(clearing, "match", lambda *_: wrong)
    with pytest.raises(CheckFailed, match="what its line gives"):
        clear(SELLERS)
