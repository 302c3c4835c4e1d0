"""What a cleared day means in money (DUY 93 to 96, 99; DAP 12, 13). Positive amounts are owed to the participant."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from markets.dayahead.rules.auction import Book, IndivisibleOrder, Result
from markets.dayahead.rules.shapes import lineage
from mms.core.quantities import LOTS_PER_MWH, divide, share


class Account(NamedTuple):
    """Whose an order is."""

    participant_id: int
    zone: str


@dataclass
class Amounts:
    """One account's day. The lists are by hour; sales and purchases include the shortfall payments on that side.

    Where blocks trade at one price (DUY 94(3), 96(3)), an hour's payment is what that price differs from the hour's,
    and may be negative. Over a block's hours the payments still add up to its shortfall.
    """

    bought_lots: list[int]
    sold_lots: list[int]
    sales_kurus: list[int]
    purchases_kurus: list[int]
    sales_shortfall_kurus: list[int]
    purchases_shortfall_kurus: list[int]
    sales_funding_kurus: int = 0
    purchases_funding_kurus: int = 0
    rounding_kurus: int = 0

    @classmethod
    def nothing(cls, hours: int) -> "Amounts":
        return cls([0] * hours, [0] * hours, [0] * hours, [0] * hours, [0] * hours, [0] * hours)


@dataclass(frozen=True)
class DayAmounts:
    """The accounts' amounts and the congestion income add up to zero."""

    accounts: dict[Account, Amounts]
    shortfalls_kurus: dict[str, int]
    congestion_income_kurus: int


def amount_kurus(*, price_kurus: int, lots: int) -> int:
    """Price times volume, DUY 93 and 95."""
    return divide(price_kurus * lots, LOTS_PER_MWH)


def shortfalls(
    orders: Sequence[IndivisibleOrder], accepted: Mapping[str, int], prices_kurus: Mapping[str, Sequence[int]]
) -> dict[str, int]:
    """ÜFB and TFB times the volume, DAP 12(3), 13(3): each accepted order's loss, its profitable children counted."""
    by_name = {order.name: order for order in orders if order.name in accepted}
    surplus: Counter[str] = Counter()  # In kuruş × lots, so that only the payment is rounded.
    for order in sorted(by_name.values(), key=lambda order: -len(lineage(order, by_name))):
        prices = prices_kurus[order.zone][accepted[order.name] :]
        surplus[order.name] += sum((order.price_kurus - p) * lots for p, lots in zip(prices, order.lots, strict=False))
        if order.parent:
            surplus[order.parent] += max(surplus[order.name], 0)
    return {name: divide(max(-surplus[name], 0), LOTS_PER_MWH) for name in by_name}


def day_amounts(book: Book, result: Result, owners: Mapping[str, int]) -> DayAmounts:
    """`owners` gives the participant of each order's name. In sharing, a tie goes to the lower participant id."""
    keys = {Account(owners[order.name], order.zone) for kind in (book.hourly, book.indivisible) for order in kind}
    accounts = {key: Amounts.nothing(book.hours) for key in sorted(keys)}
    # DUY 94(3) and 96(3) price each block alone: no child's gain covers its parent's loss.
    orders = [replace(order, parent=None) for order in book.indivisible] if book.in_turn else book.indivisible
    paid = shortfalls(orders, result.accepted, result.prices_kurus)
    for curve in book.hourly:
        _trade(accounts[Account(owners[curve.name], curve.zone)], curve.hour, result.lots.get(curve.name, 0))
    for order in book.indivisible:
        if order.name in result.accepted:
            account = accounts[Account(owners[order.name], order.zone)]
            start = result.accepted[order.name]
            if book.in_turn:
                payments = _to_one_price(order, result.prices_kurus[order.zone][start:], paid[order.name])
            else:
                payments = share(paid[order.name], [abs(lots) for lots in order.lots])
            _accept(account, order, start, payments)
    collected = -sum(_value(amounts, result.prices_kurus[key.zone]) for key, amounts in accounts.items())
    income = _congestion_income(accounts, result.prices_kurus, book.hours)
    _share_differences(list(accounts.values()), rounding_kurus=collected - income)
    return DayAmounts(accounts, paid, income)


def _trade(amounts: Amounts, hour: int, lots: int) -> None:
    (amounts.bought_lots if lots > 0 else amounts.sold_lots)[hour] += abs(lots)


def _to_one_price(order: IndivisibleOrder, prices_kurus: Sequence[int], shortfall_kurus: int) -> list[int]:
    """What brings each hour from its own price to the block's: the mean, or the order's price if that is better."""
    values = [-amount_kurus(price_kurus=p, lots=lots) for p, lots in zip(prices_kurus, order.lots, strict=False)]
    level = share(sum(values) + shortfall_kurus, [abs(lots) for lots in order.lots])
    return [due - value for due, value in zip(level, values, strict=True)]


def _accept(amounts: Amounts, order: IndivisibleOrder, start: int, payments_kurus: Sequence[int]) -> None:
    received = amounts.purchases_shortfall_kurus if order.buys else amounts.sales_shortfall_kurus
    for step, kurus in enumerate(payments_kurus):
        _trade(amounts, start + step, order.lots[step])
        received[start + step] += kurus


def _value(amounts: Amounts, prices_kurus: Sequence[int]) -> int:
    """Fill in SST and SAT for each hour, and return their balance without the shortfall payments."""
    balance = 0
    for hour, kurus in enumerate(prices_kurus):
        sales = amount_kurus(price_kurus=kurus, lots=amounts.sold_lots[hour])
        purchases = -amount_kurus(price_kurus=kurus, lots=amounts.bought_lots[hour])
        amounts.sales_kurus[hour] = sales + amounts.sales_shortfall_kurus[hour]
        amounts.purchases_kurus[hour] = purchases + amounts.purchases_shortfall_kurus[hour]
        balance += sales + purchases
    return balance


def _congestion_income(accounts: Mapping[Account, Amounts], prices: Mapping[str, Sequence[int]], hours: int) -> int:
    return sum(
        hour_congestion_income(
            (prices[key.zone][hour], a.bought_lots[hour] - a.sold_lots[hour]) for key, a in accounts.items()
        )
        for hour in range(hours)
    )


def hour_congestion_income(purchases: Iterable[tuple[int, int]]) -> int:
    """GÖPG, DUY 99, from pairs of a price and the net lots bought at it, before any participant's amount is rounded."""
    return divide(sum(kurus * lots for kurus, lots in purchases), LOTS_PER_MWH)


def _share_differences(accounts: Sequence[Amounts], *, rounding_kurus: int) -> None:
    """Fark tutarı: buyers fund the shortfalls on sales, sellers those on purchases, and all share the rounding."""
    bought, sold = [sum(a.bought_lots) for a in accounts], [sum(a.sold_lots) for a in accounts]
    on_sales = share(-sum(sum(a.sales_shortfall_kurus) for a in accounts), bought)
    on_purchases = share(-sum(sum(a.purchases_shortfall_kurus) for a in accounts), sold)
    rounding = share(rounding_kurus, [b + s for b, s in zip(bought, sold, strict=True)])
    for amounts, shares in zip(accounts, zip(on_sales, on_purchases, rounding, strict=True), strict=True):
        amounts.sales_funding_kurus, amounts.purchases_funding_kurus, amounts.rounding_kurus = shares
