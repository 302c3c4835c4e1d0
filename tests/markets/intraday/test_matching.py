"""The pure rules: names, limits and matching."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from markets.intraday.rules import contracts, matching, orders
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from markets.intraday.rules.matching import Fill, Quote
from mms.core.errors import Refusal
from mms.core.parameters import Rules
from tests.markets.intraday.reference import ReferenceBook, SelfTrade
from tests.world import DAY


def test_a_contract_is_named_by_its_day_and_hour():
    assert contracts.parse(" ph24020114 ") == Contract(DAY, 14)
    assert str(Contract(DAY, 2)) == "PH24020102"


def test_the_day_when_clocks_went_back_has_25_contracts():
    assert contracts.parse("PH15110824") == Contract(date(2015, 11, 8), 24)


@pytest.mark.parametrize(
    "name", ["", "PH24020124", "PH16032723", "PH24023001", "PB24020101", "PH2402011", "PH٢٤020101"]
)
def test_a_name_that_is_no_contract_is_refused(name):
    with pytest.raises(Refusal, match="is not a contract"):
        contracts.parse(name)


def test_prices_reach_three_percent_above_the_day_ahead_cap():
    assert orders.price_limits(Rules(DAY)) == (0, 278_100)  # 2,700 TL × 1.03


def test_an_amount_is_rounded_half_away_from_zero():
    assert Fill(1, 190_773, 57).amount_kurus == 1_087_406  # 1,907.73 × 5.7 = 10,874.061
    assert Fill(1, 10_005, 1).amount_kurus == 1_001  # 100.05 × 0.1 = 10.005


def test_the_best_price_trades_first_then_the_earliest_each_at_its_own_price():
    book = [Quote(1, 1, Side.SELL, 102, 5, 1), Quote(2, 2, Side.SELL, 101, 5, 3), Quote(3, 3, Side.SELL, 101, 5, 2)]
    assert matching.match(Quote(4, 4, Side.BUY, 110, 12, 4), book).fills == [(3, 101, 5), (2, 101, 5), (1, 102, 2)]


def test_an_own_order_that_is_not_reached_is_no_self_trade():
    book = [Quote(1, 1, Side.SELL, 100, 5, 1), Quote(2, 9, Side.SELL, 101, 5, 2)]
    assert matching.match(Quote(3, 9, Side.BUY, 110, 5, 3), book).fills == [(1, 100, 5)]
    with pytest.raises(Refusal, match="your own order 2"):
        matching.match(Quote(3, 9, Side.BUY, 110, 6, 3), book)


@given(
    st.lists(st.tuples(st.integers(1, 6), st.sampled_from(Side), st.integers(98, 103), st.integers(1, 9)), max_size=40)
)
def test_matching_agrees_with_a_matcher_that_trades_lot_by_lot(arrivals):
    reference, book = ReferenceBook(), {}
    for number, (owner, side, price, lots) in enumerate(arrivals):
        incoming = Quote(number, owner, side, price, lots, number)
        try:
            expected = reference.place(number, owner, side, price, lots)
        except SelfTrade:
            with pytest.raises(Refusal):
                matching.match(incoming, book.values())
            continue
        fills = matching.match(incoming, reversed(book.values())).fills
        assert fills == expected
        book[number] = incoming._replace(remaining_lots=lots - sum(fill.volume_lots for fill in fills))
        for other, _, taken in fills:
            book[other] = book[other]._replace(remaining_lots=book[other].remaining_lots - taken)
        book = {key: quote for key, quote in book.items() if quote.remaining_lots}
        assert {key: quote.remaining_lots for key, quote in book.items()} == reference.remaining()
        bids, offers = ([q.price_kurus for q in book.values() if q.side is one] for one in (Side.BUY, Side.SELL))
        assert max(bids, default=0) < min(offers, default=1000)
