"""What the participants send to the day-ahead, bilateral and intraday markets for one day."""

from datetime import date
from random import Random

from benchmarks.national.cast import Cast
from markets.bilateral.operations import answering, notifying
from markets.dayahead.operations import submit_orders
from markets.dayahead.rules.auction import HourlyOrder, IndivisibleOrder
from markets.intraday.operations import Ticket, place_many
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from mms.core import calendar, rulebook
from mms.core.rules.parameters import PRICE_CAP

PLANT_LOTS, BLOCK_OWNERS, BIGGEST_CONTRACTS, TICKETS, BIGGEST_TICKETS = 800, 100, 100, 8, 400
_POINTS, _INTRADAY_KURUS = 8, 200_000


def order_day_ahead(cast: Cast, day: date) -> None:
    """Everybody sends a curve of eight points for each hour, and owners of plants send blocks too."""
    dice, cap, hours = Random(1), rulebook.on(day)[PRICE_CAP], range(calendar.hours_in_day(day))
    bought_lots = len(cast.plants) * PLANT_LOTS // 2 // (len(cast.actors) - len(cast.plants_by_owner))
    with_blocks = list(cast.plants_by_owner)[:BLOCK_OWNERS]
    for code, actor in cast.actors.items():
        sold_lots = PLANT_LOTS * len(cast.plants_by_owner.get(code, ()))
        lots = tuple(
            -sold_lots * n // (_POINTS - 1) if sold_lots else bought_lots + _POINTS - n for n in range(_POINTS)
        )
        hourly = [
            HourlyOrder(f"H{hour}", hour, (0, *sorted(dice.sample(range(cap // 3, cap), _POINTS - 2)), cap), lots)
            for hour in hours
        ]
        blocks = [
            IndivisibleOrder(f"B{n}", dice.randrange(18), dice.choice((cap // 5, cap)), (-20,) * 4)
            for n in range(min(10, sold_lots // PLANT_LOTS) if code in with_blocks else 0)
        ]
        submit_orders(actor=actor, day=day, hourly=hourly, indivisible=blocks)


def agree_contracts(cast: Cast, day: date) -> None:
    """Everybody buys from one owner of plants."""
    owners, lots = list(cast.plants_by_owner), {day: [100] * calendar.hours_in_day(day)}
    buyers = [code for code in cast.actors if code not in owners]
    most = cast.nation.scaled(BIGGEST_CONTRACTS)
    for place, seller in enumerate(owners):
        own = buyers[most:][place - 1 :: len(owners) - 1] if place else buyers[:most]
        if own:
            proposals = [notifying.Proposal(seller, buyer, lots) for buyer in own]
            notifying.notify_many(actor=cast.actors[seller], proposals=proposals)
    for buyer in buyers:
        answering.confirm_all(actor=cast.actors[buyer])


def trade_intraday(cast: Cast, day: date) -> None:
    """A company buys in every other hour and sells in the rest, so it never meets its own order."""
    dice = Random(2)
    for place, (code, actor) in enumerate(cast.actors.items()):
        count, tickets = TICKETS + cast.nation.scaled(BIGGEST_TICKETS) * (code == cast.biggest), []
        for hour in dice.choices(range(calendar.hours_in_day(day)), k=count):
            side, keener = (Side.BUY, 1) if (place + hour) % 2 else (Side.SELL, -1)
            price_kurus = _INTRADAY_KURUS + keener * dice.randrange(-3000, 6000)
            tickets.append(Ticket(Contract(day, hour), side, price_kurus, dice.randrange(5, 60)))
        for start in range(0, count, 100):
            place_many(actor=actor, tickets=tickets[start : start + 100])
