"""Continuous matching by price, then time (Overview 3.4.3)."""

from collections.abc import Iterable
from typing import NamedTuple

from markets.intraday.rules.kinds import Side
from markets.intraday.rules.parameters import ARTICLE
from mms.core import quantities
from mms.core.errors import refusal
from mms.core.text import msg


class Quote(NamedTuple):
    """What is left of an order, as matching sees it."""

    order_id: int
    participant_id: int
    side: Side
    price_kurus: int
    remaining_lots: int
    queue_number: int


class Fill(NamedTuple):
    resting_order_id: int
    price_kurus: int
    volume_lots: int

    @property
    def amount_kurus(self) -> int:
        """Rounded once, for buyer and seller alike."""
        return quantities.divide(self.price_kurus * self.volume_lots, quantities.LOTS_PER_MWH)


def priority(quote: Quote) -> tuple[int, int]:
    """The highest bid or the lowest offer comes first; at one price, the earliest."""
    return -quote.price_kurus if quote.side is Side.BUY else quote.price_kurus, quote.queue_number


def crosses(incoming: Quote, resting: Quote) -> bool:
    bid, offer = (incoming, resting) if incoming.side is Side.BUY else (resting, incoming)
    return incoming.side is not resting.side and bid.price_kurus >= offer.price_kurus


def match(incoming: Quote, book: Iterable[Quote]) -> list[Fill]:
    """The trades that an order makes, each at the resting order's price.

    An order that would reach one of its own participant's is refused whole.
    """
    fills, left = [], incoming.remaining_lots
    for resting in sorted((quote for quote in book if crosses(incoming, quote)), key=priority):
        if left == 0:
            break
        if resting.participant_id == incoming.participant_id:
            message = msg(
                "This order would trade with your own order {number} at {price}. Change or cancel that one first.",
                number=resting.order_id,
                price=quantities.price(resting.price_kurus),
            )
            raise refusal(message, ARTICLE, field="price_kurus")
        fills.append(Fill(resting.order_id, resting.price_kurus, min(left, resting.remaining_lots)))
        left -= fills[-1].volume_lots
    return fills


def keeps_place(*, old_price_kurus: int, old_lots: int, new_price_kurus: int, new_lots: int) -> bool:
    """A new price or a larger volume goes to the back of the queue; a smaller volume does not."""
    return new_price_kurus == old_price_kurus and new_lots <= old_lots
