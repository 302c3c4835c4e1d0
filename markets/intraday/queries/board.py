"""What every trader sees of the market. Nothing here names a participant."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Count, F, Max, Min, Q, Sum

from markets.intraday import gate
from markets.intraday.models import Order, Trade
from markets.intraday.rules import orders
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side, Status
from markets.intraday.rules.parameters import IN_OPERATION
from mms.core import calendar, clock, quantities, rulebook
from mms.core.actors import Actor, Role

VIEWERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
DEPTH_LEVELS = 50


@dataclass
class Listing:
    """A contract's line on the board. `net_lots` is what the asking participant has bought less what it has sold."""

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
    net_lots: int = 0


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


def day_board(*, actor: Actor, day: date, zone_id: int) -> list[Listing]:
    """All of a day's contracts, open or not."""
    return _listings(actor, [day], zone_id)


def open_board(*, actor: Actor, zone_id: int) -> list[Listing]:
    """The contracts that trade now, the next to close first."""
    today = clock.today()
    return [listing for listing in _listings(actor, [today, today + calendar.DAY], zone_id) if listing.is_open]


def listing(*, actor: Actor, contract: Contract, zone_id: int) -> Listing | None:
    """None where there was no intraday market on that day."""
    return next((one for one in _listings(actor, [contract.day], zone_id) if one.contract == contract), None)


def depth(*, actor: Actor, contract: Contract, zone_id: int, levels: int = DEPTH_LEVELS) -> Depth:
    actor.require(*VIEWERS)
    left = F("volume_lots") - F("filled_lots")
    # One query for both sides, so that they are of one instant and never look crossed.
    by_price = (
        Order.objects.filter(status=Status.OPEN, zone_id=zone_id, **contract._asdict())
        .values("side", "price_kurus")
        .annotate(
            lots=Sum(left),
            count=Count("id"),
            own=Sum(left, filter=Q(participant_id=actor.participant_id or 0), default=0),
        )
        .order_by("price_kurus")
    )
    sides: dict[str, list[Level]] = {Side.BUY: [], Side.SELL: []}
    for row in by_price:
        sides[row["side"]].append(Level(row["price_kurus"], row["lots"], row["count"], row["own"]))
    return Depth(sides[Side.BUY][::-1][:levels], sides[Side.SELL][:levels])


def price_limits(day: date) -> tuple[int, int]:
    return orders.price_limits(rulebook.on(day))


def _listings(actor: Actor, days: list[date], zone_id: int) -> list[Listing]:
    actor.require(*VIEWERS)
    now, rules = clock.now(), rulebook.on(days[0])
    days = [day for day in days if rules.on(day)[IN_OPERATION]]
    contracts = [Contract(day, hour) for day in days for hour in range(calendar.hours_in_day(day))]
    board = {
        contract: Listing(contract, *session, session.is_open(now))
        for contract, session in gate.sessions(contracts, rules).items()
    }
    resting = Order.objects.filter(status=Status.OPEN, day__in=days, zone_id=zone_id)
    for best in resting.values("day", "hour").annotate(
        bid=Max("price_kurus", filter=Q(side=Side.BUY)), offer=Min("price_kurus", filter=Q(side=Side.SELL))
    ):
        line = board[Contract(best["day"], best["hour"])]
        line.best_bid_kurus, line.best_offer_kurus = best["bid"], best["offer"]
    _add_trades(board, days, zone_id, actor.participant_id or 0)
    return list(board.values())


def _add_trades(board: dict[Contract, Listing], days: list[date], zone_id: int, own_id: int) -> None:
    trades = Trade.objects.filter(Q(buyer_zone_id=zone_id) | Q(seller_zone_id=zone_id), day__in=days)
    totals = trades.values("day", "hour").annotate(
        last=Max("id"),
        low=Min("price_kurus"),
        high=Max("price_kurus"),
        lots=Sum("volume_lots"),
        value=Sum(F("price_kurus") * F("volume_lots")),
        bought=Sum("volume_lots", filter=Q(buyer_id=own_id, buyer_zone_id=zone_id), default=0),
        sold=Sum("volume_lots", filter=Q(seller_id=own_id, seller_zone_id=zone_id), default=0),
    )
    last_prices = dict(Trade.objects.filter(pk__in=[row["last"] for row in totals]).values_list("id", "price_kurus"))
    for row in totals:
        line = board[Contract(row["day"], row["hour"])]
        line.last_kurus, line.low_kurus, line.high_kurus = last_prices[row["last"]], row["low"], row["high"]
        line.average_kurus = quantities.divide(int(row["value"]), row["lots"])
        line.traded_lots, line.net_lots = row["lots"], row["bought"] - row["sold"]
