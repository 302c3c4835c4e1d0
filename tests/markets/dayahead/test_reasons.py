"""Each way in which a block or flexible order can fare. The price is 800 TL in every hour unless a test says more."""

from dataclasses import replace

import pytest

from markets.dayahead.rules.amounts import shortfalls
from markets.dayahead.rules.reasons import Verdict, explain
from tests.markets.dayahead.trading import block, flexible

PRICES = [800_00] * 24
BUYS = (200, 200, 200)


def why(order, *others, accepted=None, prices=PRICES, waived=False):
    own, accepted = [*others, order], accepted or {}
    paid = shortfalls(own, accepted, {"TR1": prices}).get(order.name, 0)
    verdict, sentence = explain(order, own, accepted, prices, paid, is_waived=waived)
    return verdict, str(sentence)


def test_a_price_equal_to_the_condition_price_meets_it():
    verdict, sentence = why(block(tl=800), accepted={"B1": 8})
    assert verdict is Verdict.IN_THE_MONEY
    assert "asks 800.00 TL/MWh and its condition price is 800.00 TL/MWh" in sentence


@pytest.mark.parametrize(("order", "rule"), [(block(tl=900), "DAP 12"), (block(lots=BUYS, tl=700), "DAP 13")])
def test_a_paradoxically_accepted_block_is_told_its_shortfall(order, rule):
    verdict, sentence = why(order, accepted={"B1": 8})
    assert verdict is Verdict.AT_A_LOSS
    assert f"6,000.00 TL is paid to you ({rule})" in sentence  # 100 TL × 60 MWh


def test_a_parent_is_carried_by_the_children_that_gain_with_their_own_children():
    family = [block("even", tl=800, parent="B1"), block("grand", tl=700, parent="even"), block("bad", parent="B1")]
    verdict, sentence = why(block(), *family, accepted=dict.fromkeys(["B1", "even", "grand", "bad"], 8))
    assert verdict is Verdict.CARRIED
    assert "The gain of even, linked" in sentence


def test_a_child_may_cover_only_part_of_the_loss():
    verdict, sentence = why(block(), block("C", tl=760, parent="B1"), accepted={"B1": 8, "C": 8})
    assert verdict is Verdict.AT_A_LOSS
    assert "the other 3,600.00 TL" in sentence  # (100 − 40) TL × 60 MWh


def test_a_loss_that_rounds_to_nothing_is_not_put_down_to_children():
    verdict, sentence = why(block(lots=(-1, -1, -1), tl=800, hour=0), accepted={"B1": 0}, prices=[799_99, *PRICES[1:]])
    assert verdict is Verdict.AT_A_LOSS
    assert "just under 800.00" in sentence
    assert "nothing is paid" in sentence


def test_a_flexible_order_in_the_money_can_be_placed_at_a_loss():
    verdict, sentence = why(flexible(), accepted={"F1": 9}, prices=[*PRICES[:8], 950_00, *PRICES[9:]])
    assert verdict is Verdict.AT_A_LOSS
    assert all(words in sentence for words in ("is 950.00", "average 800.00", "shortfall of 500.00 TL"))


def test_a_rejected_order_is_told_on_which_side_its_price_fell():
    assert "asks more (900.00 TL/MWh)" in why(block())[1]
    assert "bids less (700.00 TL/MWh)" in why(block(lots=BUYS, tl=700))[1]


def test_a_cheap_child_falls_with_its_parent():
    assert why(block("C", tl=1, parent="B1"), block())[0] is Verdict.PARENT_REJECTED


def test_only_an_identical_unlinked_order_is_an_earlier_twin():
    first, second = block(), block("B2")
    assert why(second, first, accepted={"B1": 8})[0] is Verdict.EARLIER_TWIN
    assert why(second, first)[0] is Verdict.OUT_OF_THE_MONEY
    assert why(second, replace(first, price_kurus=899_99), accepted={"B1": 8})[0] is Verdict.OUT_OF_THE_MONEY
    assert why(second, first, block("C", parent="B1"), accepted={"B1": 8})[0] is Verdict.OUT_OF_THE_MONEY


@pytest.mark.parametrize(("order", "rule"), [(block(tl=1), "DAP 10(3)"), (flexible(tl=1), "DAP 11(4)")])
def test_a_waiver_cites_the_article_of_its_kind(order, rule):
    verdict, sentence = why(order, waived=True)
    assert verdict is Verdict.WAIVED
    assert rule in sentence
