"""One sentence on why a block or flexible order was accepted or rejected."""

from collections.abc import Mapping, Sequence

from markets.dayahead.rules.auction import IndivisibleOrder, is_in_the_money
from mms.core.text import Message, msg


def reason(
    order: IndivisibleOrder,
    accepted: Mapping[str, int],
    prices_kurus: Sequence[int],
    shortfall_kurus: int,
    *,
    is_waived: bool,
) -> Message:
    """`accepted` holds the first hour of each of its owner's accepted orders."""
    if order.name in accepted:
        if shortfall_kurus:
            return msg("Accepted at a loss, which DAP 10(2) and 11(1) allow. The shortfall is paid (DAP 12, 13).")
        if is_in_the_money(order, prices_kurus):
            return msg("Accepted: its price meets its acceptance condition price (DAP 10(2), 11(1)).")
        return msg("Accepted together with its linked blocks, whose gain covers its loss (DAP 10(4)).")
    if order.parent and order.parent not in accepted:
        return msg("Rejected because {parent}, to which it is linked, was rejected (DAP 10(4)).", parent=order.parent)
    if is_waived:
        return msg("Rejected despite its price: with it, supply and demand could not be made equal (DAP 10(3), 11(4)).")
    if order.buys:
        return msg("Rejected: it bids less than its acceptance condition price (DAP 10(2), 11(1)).")
    return msg("Rejected: it asks more than its acceptance condition price (DAP 10(2), 11(1)).")
