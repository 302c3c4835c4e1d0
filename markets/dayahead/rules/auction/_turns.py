"""DUY 61 and 62: block and flexible orders are taken one at a time, at the prices that those before them left."""

import numpy as np

from markets.dayahead.rules.auction._market import Market, Outcome


def evaluate(market: Market) -> Outcome:
    """Once with sale blocks first and once with purchase blocks first; the lower prices win (DUY 61(2))."""
    outcomes = [_in_turn(market, buyers_first=buyers_first) for buyers_first in (False, True)]
    return min(outcomes, key=lambda outcome: round(float(outcome.prices.sum()), 3))


def _in_turn(market: Market, *, buyers_first: bool) -> Outcome:
    """Nothing is taken back, so this ends. An order that later ones put at a loss gets its own price (DUY 94, 96)."""
    orders = market.book.indivisible

    def priority(n: int) -> tuple[bool, bool, int, int]:
        order = orders[n]
        return order.is_flexible, order.buys != buyers_first, order.price_kurus * (-1 if order.buys else 1), n

    turns = np.argsort(np.array(sorted(range(market.orders), key=priority), dtype=np.int64)).take(market.owner)
    outcome = market.outcome(np.zeros(market.size, dtype=np.bool_))
    assert outcome is not None, "Cuts can always balance hourly orders alone."
    while True:
        owed = np.flatnonzero(outcome.owed)
        # Among one flexible sale's hours, the highest price gains most. The sort is stable: a tie goes to the earlier.
        for place in owed[np.lexsort((-outcome.gains[owed], turns[owed]))].tolist():
            if further := market.outcome(market.with_place(outcome.choice, place)):
                outcome = further
                break
        else:
            return outcome
