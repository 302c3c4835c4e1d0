"""The limits that a participant, or the market operator, has set on that participant's orders (DUY 57(4)(b))."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from markets.dayahead.rules.auction import HourlyOrder, IndivisibleOrder
from markets.dayahead.rules.kinds import LimitSetter
from markets.dayahead.rules.shapes import about
from mms.core.errors import Problem
from mms.core.quantities import price
from mms.core.text import msg

MAX_LIMIT_LOTS = 10**9
_RULE = "DUY 57(4)(b)"
_Orders = Sequence[HourlyOrder | IndivisibleOrder]


@dataclass(frozen=True)
class Limits:
    """Volumes are for one hour, over all orders and zones. Nothing means no limit."""

    max_buy_lots: int | None = None
    max_sell_lots: int | None = None
    max_buy_price_kurus: int | None = None
    min_sell_price_kurus: int | None = None


def value_problems(limits: Limits, *, highest_kurus: int) -> Iterator[Problem]:
    for field in ("max_buy_lots", "max_sell_lots"):
        if not 0 <= (getattr(limits, field) or 0) <= MAX_LIMIT_LOTS:
            yield Problem(msg("Give from 0 to {limit} lots.", limit=MAX_LIMIT_LOTS), place={"field": field})
    for field in ("max_buy_price_kurus", "min_sell_price_kurus"):
        if not 0 <= (getattr(limits, field) or 0) <= highest_kurus:
            yield Problem(msg("Give a price from 0 to {limit}.", limit=price(highest_kurus)), place={"field": field})


def problems(new: _Orders, together: _Orders, limits: Limits, setter: LimitSetter) -> Iterator[Problem]:
    """`together` are the coherent orders that would be in force. Only hours that the `new` ones trade in count."""
    yield from _volume_problems(new, together, 1, limits.max_buy_lots, setter)
    yield from _volume_problems(new, together, -1, limits.max_sell_lots, setter)
    for order in new:
        field = "price" if isinstance(order, HourlyOrder) else "price_kurus"
        if (limit := limits.max_buy_price_kurus) is not None and _lots_at(order, limit + 1, 1) > 0:
            message = msg("it buys above {price}, {whose}.", price=price(limit), whose=setter.phrase)
            yield about(order, message, _RULE, field=field)
        if (limit := limits.min_sell_price_kurus) is not None and _lots_at(order, limit - 1, -1) > 0:
            message = msg("it sells below {price}, {whose}.", price=price(limit), whose=setter.phrase)
            yield about(order, message, _RULE, field=field)


def _volume_problems(
    new: _Orders, together: _Orders, side: int, limit: int | None, setter: LimitSetter
) -> Iterator[Problem]:
    if limit is None:
        return
    totals = Counter[int]()
    for order in together:
        totals.update(_most_lots(order, side))
    for order in new:
        if over := [hour for hour in _most_lots(order, side) if totals[hour] > limit]:
            figures = {"lots": totals[over[0]], "hour": over[0], "limit": limit, "whose": setter.phrase}
            message = (
                msg("your orders could buy {lots} lots in hour {hour}, more than {limit}, {whose}.", **figures)
                if side > 0
                else msg("your orders could sell {lots} lots in hour {hour}, more than {limit}, {whose}.", **figures)
            )
            yield about(order, message, _RULE, hour=over[0], field="lots")


def _most_lots(order: HourlyOrder | IndivisibleOrder, side: int) -> dict[int, int]:
    """By hour, the most that an order could buy (side 1) or sell (side -1), wherever it is placed."""
    if isinstance(order, HourlyOrder):
        places = [(order.hour, lots) for lots in order.lots]
    else:
        places = [place for start in order.starts for place in enumerate(order.lots, start)]
    return dict(sorted((hour, lots * side) for hour, lots in places if lots * side > 0))


def _lots_at(order: HourlyOrder | IndivisibleOrder, kurus: int, side: int) -> Fraction | int:
    """What an order offers to buy (side 1) or sell (side -1) at this price. Beyond the price limits it is nothing."""
    if isinstance(order, IndivisibleOrder):
        return sum(order.lots) * side if (order.price_kurus - kurus) * side >= 0 else 0
    prices, lots = order.prices_kurus, order.lots
    if not prices[0] <= kurus <= prices[-1]:
        return 0
    high = max(bisect_left(prices, kurus), 1)
    along = Fraction(kurus - prices[high - 1], prices[high] - prices[high - 1])
    return (lots[high - 1] + along * (lots[high] - lots[high - 1])) * side
