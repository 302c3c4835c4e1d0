"""The rush benchmark's orders, and its check of the auction's book."""

from dataclasses import replace

from benchmarks import rush
from tests import world
from tests.markets.dayahead.trading import CAP


def test_the_rush_finds_what_was_acknowledged_but_is_not_in_the_book_as_sent(caller):
    hands = dict(zip(("GAS", "TOWN"), rush._deal(2, CAP * 100), strict=True))
    answers = [caller(code).post(rush.ORDERS, hand.body(world.DAY), format="json") for code, hand in hands.items()]
    entries = {order["entry"] for answer in answers for order in answer.json()}
    sent = hands["TOWN"].hourly
    sent[0] = replace(sent[0], lots=tuple(lots + 1 for lots in sent[0].lots))
    assert rush._auction_faults(world.DAY, hands, entries | {0}) == [
        "The book lacks what TOWN sent.",
        "Entries that are only acknowledged, or only in the book: [0].",
        "Collateral was not checked.",
    ]
