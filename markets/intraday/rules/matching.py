"""Continuous matching by price, then time (Overview 3.4.3)."""

import heapq
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from markets.intraday.rules.kinds import Side
from markets.intraday.rules.parameters import ARTICLE
from mms.core import quantities
from mms.core.errors import refusal
from mms.core.text import msg


class Quote(NamedTuple):
    """What is left of an order, as matching sees it. An iceberg keeps `hidden_lots` of that back."""

    order_id: int
    participant_id: int
    side: Side
    price_kurus: int
    remaining_lots: int
    queue_number: int
    zone_id: int = 0
    block_hours: int = 0
    peak_lots: int | None = None
    hidden_lots: int = 0

    @property
    def shown_lots(self) -> int:
        return self.remaining_lots - self.hidden_lots


class Fill(NamedTuple):
    resting_order_id: int
    price_kurus: int
    volume_lots: int

    @property
    def amount_kurus(self) -> int:
        """For one hour. Rounded once, for buyer and seller alike."""
        return quantities.divide(self.price_kurus * self.volume_lots, quantities.LOTS_PER_MWH)


class Outcome(NamedTuple):
    """One fill for each resting order reached, and those orders as they are left."""

    fills: list[Fill]
    left: dict[int, Quote]


def priority(quote: Quote) -> tuple[int, int]:
    """The highest bid or the lowest offer comes first; at one price, the earliest."""
    return -quote.price_kurus if quote.side is Side.BUY else quote.price_kurus, quote.queue_number


def crosses(incoming: Quote, resting: Quote) -> bool:
    """Whether two orders that start in one hour suit each other. A block suits only one of its length and volume."""
    bid, offer = (incoming, resting) if incoming.side is Side.BUY else (resting, incoming)
    alike = bid.block_hours == offer.block_hours and (not bid.block_hours or bid.remaining_lots == offer.remaining_lots)
    return alike and incoming.side is not resting.side and bid.price_kurus >= offer.price_kurus


def slice_lots(remaining_lots: int, peak_lots: int | None) -> int:
    """What an order shows when it joins the queue."""
    return min(remaining_lots, peak_lots or remaining_lots)


def match(
    incoming: Quote, book: Iterable[Quote], reach: Mapping[int, int] | None = None, all_or_none: bool = False
) -> Outcome:
    """The trades that an order makes, each at the resting order's price.

    `reach` has the lots that it may trade with each other zone. An iceberg's next slice joins the back of the queue,
    which is behind `incoming`. An order that would reach one of its own participant's is refused whole.
    """
    room = Counter({**(reach or {}), incoming.zone_id: incoming.remaining_lots})
    queue = sorted((priority(quote), quote) for quote in book if crosses(incoming, quote))
    wanted, back, taken, left = incoming.remaining_lots, incoming.queue_number, Counter[int](), {}
    while wanted and queue:
        _, resting = heapq.heappop(queue)
        lots = min(wanted, resting.shown_lots, room[resting.zone_id])
        if lots <= 0 or (incoming.block_hours and lots < wanted):
            continue
        _refuse_own(incoming, resting)
        wanted -= lots
        room[resting.zone_id] -= lots
        taken[resting.order_id] += lots
        resting = resting._replace(remaining_lots=resting.remaining_lots - lots)
        if resting.remaining_lots and not resting.shown_lots:
            back += 1
            hidden = resting.remaining_lots - slice_lots(resting.remaining_lots, resting.peak_lots)
            resting = resting._replace(hidden_lots=hidden, queue_number=back)
            heapq.heappush(queue, (priority(resting), resting))
        left[resting.order_id] = resting
    if wanted and all_or_none:
        return Outcome([], {})
    return Outcome([Fill(number, left[number].price_kurus, lots) for number, lots in taken.items()], left)


def keeps_place(*, old_price_kurus: int, old_lots: int, new_price_kurus: int, new_lots: int, is_block: bool) -> bool:
    """Only a smaller volume keeps the place in the queue. A block with another volume is in another queue."""
    return new_price_kurus == old_price_kurus and new_lots <= old_lots and not is_block


def _refuse_own(incoming: Quote, resting: Quote) -> None:
    if resting.participant_id == incoming.participant_id:
        message = msg(
            "This order would trade with your own order {number} at {price}. Change or cancel that one first.",
            number=resting.order_id,
            price=quantities.price(resting.price_kurus),
        )
        raise refusal(message, ARTICLE, field="price_kurus")
