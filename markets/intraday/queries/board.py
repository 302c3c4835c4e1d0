"""What every trader sees of the market. Nothing here names a participant."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, partial
from itertools import groupby
from typing import NamedTuple

from django.db.models import Count, F, Max, Min, Q, QuerySet, Sum

from markets.intraday import gate
from markets.intraday.models import Halt, Order, Trade
from markets.intraday.queries import capacity
from markets.intraday.rules import orders
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from markets.intraday.rules.parameters import IN_OPERATION
from mms.core import calendar, clock, quantities, rulebook
from mms.core.actors import Actor, Role

VIEWERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
DEPTH_LEVELS = 50
_HOURLY = Q(block_hours=0)
_TURNOVER = {
    "lots": Sum("volume_lots"),
    "hourly_lots": Sum("volume_lots", filter=_HOURLY),
    "value": Sum(F("price_kurus") * F("volume_lots"), filter=_HOURLY),
}


@dataclass
class Listing:
    """A contract's line on the board. Its prices are those of hourly orders; its volumes count blocks too.

    `bought_lots`, `sold_lots` and `net_kurus`, received less paid, are the asking participant's.
    """

    contract: Contract
    opens_at: datetime
    closes_at: datetime
    is_open: bool
    best_bid_kurus: int | None = None
    best_offer_kurus: int | None = None
    last_kurus: int | None = None
    low_kurus: int | None = None
    high_kurus: int | None = None
    average_kurus: int | None = None
    traded_lots: int = 0
    bought_lots: int = 0
    sold_lots: int = 0
    net_kurus: int = 0
    halt: Halt | None = None

    @property
    def net_lots(self) -> int:
        return self.bought_lots - self.sold_lots

    @property
    def is_halted(self) -> bool:
        return self.halt is not None


class Level(NamedTuple):
    """All that rests at one price. `own_lots` of it are the asking participant's."""

    price_kurus: int
    volume_lots: int
    order_count: int
    own_lots: int


class Depth(NamedTuple):
    """The best prices first."""

    bids: list[Level]
    offers: list[Level]


class BlockLevel(NamedTuple):
    """Blocks that are alike in everything. Each of them has `volume_lots` in each hour."""

    hour: int
    block_hours: int
    volume_lots: int
    side: str
    price_kurus: int
    order_count: int
    own_count: int


class Turnover(NamedTuple):
    """As on the board, the price is that of hourly orders and the volume counts blocks too."""

    traded_lots: int
    average_kurus: int | None


class Tick(NamedTuple):
    traded_at: datetime
    price_kurus: int
    volume_lots: int


def day_board(*, actor: Actor, day: date, zone_id: int) -> list[Listing]:
    """All of a day's contracts, open or not."""
    return _listings(actor, [day], zone_id)


def open_board(*, actor: Actor, zone_id: int) -> list[Listing]:
    """The contracts that trade now, the next to close first."""
    today = clock.today()
    return [listing for listing in _listings(actor, [today, today + calendar.DAY], zone_id) if listing.is_open]


def open_contracts() -> list[Contract]:
    """The same contracts, without reading their books."""
    now, today = clock.now(), clock.today()
    return [contract for contract, session in _sessions([today, today + calendar.DAY]).items() if session.is_open(now)]


def turnover(*, actor: Actor, day: date, zone_id: int) -> dict[int, Turnover]:
    """By hour, for those that have traded."""
    actor.require(*VIEWERS)
    hours = _trades(zone_id).filter(day=day).values("hour").annotate(**_TURNOVER)
    return {row["hour"]: _turnover(row["lots"], row["hourly_lots"], row["value"]) for row in hours}


def listing(*, actor: Actor, contract: Contract, zone_id: int) -> Listing | None:
    """None where there was no intraday market on that day."""
    return next((one for one in _listings(actor, [contract.day], zone_id) if one.contract == contract), None)


def depth(*, actor: Actor, contract: Contract, zone_id: int, levels: int = DEPTH_LEVELS) -> Depth:
    """The zone's own hourly orders. An iceberg counts with the part that it shows."""
    actor.require(*VIEWERS)
    # One query for both sides, so that they are of one instant and never look crossed.
    by_price = (
        Order.objects.showing(clock.now())
        .filter(_HOURLY, zone_id=zone_id, **contract._asdict())
        .values("side", "price_kurus")
        .annotate(
            lots=Sum("shown_lots"),
            count=Count("id"),
            own=Sum("shown_lots", filter=Q(participant_id=actor.participant_id or 0), default=0),
        )
        .order_by("price_kurus")
    )
    sides: dict[str, list[Level]] = {Side.BUY: [], Side.SELL: []}
    for row in by_price:
        sides[row["side"]].append(Level(row["price_kurus"], row["lots"], row["count"], row["own"]))
    return Depth(sides[Side.BUY][::-1][:levels], sides[Side.SELL][:levels])


def depth_within_reach(*, actor: Actor, contract: Contract, zone_id: int, levels: int) -> Depth:
    """The zone's depth with the best of its neighbours' orders, as far as the trade limits have room for them."""
    book = partial(depth, actor=actor, contract=contract, levels=levels)
    bids, offers = book(zone_id=zone_id)
    for (source, sink), room_lots in capacity.remaining(contract.day).items():
        if source == zone_id:
            bids += _front(book(zone_id=sink).bids, room_lots[contract.hour])
        elif sink == zone_id:
            offers += _front(book(zone_id=source).offers, room_lots[contract.hour])
    return Depth(_merged(bids)[::-1][:levels], _merged(offers)[:levels])


def blocks(*, actor: Actor, day: date, zone_id: int) -> list[BlockLevel]:
    """The zone's block orders. Those that could match stand together, the highest price first."""
    actor.require(*VIEWERS)
    alike = (
        Order.objects.showing(clock.now())
        .filter(~_HOURLY, day=day, zone_id=zone_id)
        .values_list("hour", "block_hours", "volume_lots", "side", "price_kurus")
        .annotate(count=Count("id"), own=Count("id", filter=Q(participant_id=actor.participant_id or 0)))
        .order_by("hour", "block_hours", "volume_lots", "-price_kurus")
    )
    return [BlockLevel(*row) for row in alike]


def ticks(*, actor: Actor, contract: Contract, zone_id: int, count: int) -> list[Tick]:
    """A contract's latest hourly trades, the oldest first."""
    actor.require(*VIEWERS)
    latest = _trades(zone_id).filter(_HOURLY, **contract._asdict()).order_by("-id")
    return [Tick(*row) for row in latest.values_list(*Tick._fields)[:count]][::-1]


def price_limits(day: date) -> tuple[int, int]:
    return orders.price_limits(rulebook.on(day))


def _sessions(days: list[date]) -> dict[Contract, orders.Session]:
    rules = rulebook.on(days[0])
    running = [day for day in days if rules.on(day)[IN_OPERATION]]
    return gate.sessions([Contract(day, hour) for day in running for hour in range(calendar.hours_in_day(day))], rules)


def _listings(actor: Actor, days: list[date], zone_id: int) -> list[Listing]:
    actor.require(*VIEWERS)
    now = clock.now()
    board = {each: Listing(each, *session, session.is_open(now)) for each, session in _sessions(days).items()}
    days = sorted({contract.day for contract in board})
    for halt in Halt.objects.filter(day__in=days, resumed_at=None):
        board[halt.contract].halt = halt
    _add_best_prices(board, days, zone_id, now)
    _add_trades(board, days, zone_id, actor.participant_id or 0)
    return list(board.values())


def _front(levels: list[Level], room_lots: int) -> list[Level]:
    front = []
    for level in levels:
        if (lots := min(level.volume_lots, room_lots)) > 0:
            front.append(level._replace(volume_lots=lots, own_lots=min(level.own_lots, lots)))
            room_lots -= lots
    return front


def _merged(levels: list[Level]) -> list[Level]:
    """One level for each price, the lowest first."""
    return [
        Level(price_kurus, *map(sum, zip(*(level[1:] for level in same), strict=True)))
        for price_kurus, same in groupby(sorted(levels), lambda level: level.price_kurus)
    ]


def _add_best_prices(board: dict[Contract, Listing], days: list[date], zone_id: int, now: datetime) -> None:
    """Another zone's order counts while the trade limit has room in its direction."""
    books = Order.objects.showing(now).filter(_HOURLY, day__in=days).values_list("day", "hour", "zone_id", "side")
    remaining = cache(capacity.remaining)
    for day, hour, other_id, side, low, high in books.annotate(low=Min("price_kurus"), high=Max("price_kurus")):
        if other_id != zone_id:
            room_lots = remaining(day).get((zone_id, other_id) if side == Side.BUY else (other_id, zone_id))
            if not room_lots or room_lots[hour] <= 0:
                continue
        line = board[Contract(day, hour)]
        if side == Side.BUY:
            line.best_bid_kurus = high if line.best_bid_kurus is None else max(high, line.best_bid_kurus)
        else:
            line.best_offer_kurus = low if line.best_offer_kurus is None else min(low, line.best_offer_kurus)


def _trades(zone_id: int) -> QuerySet[Trade]:
    return Trade.objects.binding().filter(Q(buyer_zone_id=zone_id) | Q(seller_zone_id=zone_id))


def _turnover(lots: int, hourly_lots: int | None, value: int | None) -> Turnover:
    return Turnover(lots, quantities.divide(int(value or 0), hourly_lots) if hourly_lots else None)


def _add_trades(board: dict[Contract, Listing], days: list[date], zone_id: int, own_id: int) -> None:
    bought, sold = Q(buyer_id=own_id, buyer_zone_id=zone_id), Q(seller_id=own_id, seller_zone_id=zone_id)
    by_contract = _trades(zone_id).filter(day__in=days).values("day", "hour")
    totals = by_contract.annotate(
        last=Max("id", filter=_HOURLY),
        low=Min("price_kurus", filter=_HOURLY),
        high=Max("price_kurus", filter=_HOURLY),
        **_TURNOVER,
        bought=Sum("volume_lots", filter=bought, default=0),
        sold=Sum("volume_lots", filter=sold, default=0),
        money=Sum("amount_kurus", filter=sold, default=0) - Sum("amount_kurus", filter=bought, default=0),
    )
    last_prices = dict(Trade.objects.filter(pk__in=[row["last"] for row in totals]).values_list("id", "price_kurus"))
    for row in totals:
        line = board[Contract(row["day"], row["hour"])]
        line.traded_lots, line.average_kurus = _turnover(row["lots"], row["hourly_lots"], row["value"])
        line.bought_lots, line.sold_lots, line.net_kurus = row["bought"], row["sold"], int(row["money"])
        if row["last"]:
            line.last_kurus, line.low_kurus, line.high_kurus = last_prices[row["last"]], row["low"], row["high"]
