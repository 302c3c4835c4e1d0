"""The invented traders at work while somebody watches: two quote around the day-ahead price, and others take."""

import math
from dataclasses import replace
from random import Random
from statistics import fmean

from markets.dayahead.queries import final_prices
from markets.intraday import operations
from markets.intraday.operations import Ticket
from markets.intraday.queries import board, own
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Execution, Side, Status
from mms.core import calendar, clock
from mms.core.actors import Actor
from mms.sandbox.demo.turns import Turn
from registration.queries import register

MAKERS = ("toptan", "kopru")
TAKERS = ("ruzgar", "gunes", "bati")
QUOTES_PER_SIDE = 3
"""For each maker and contract. With one block a side for each maker and day, this bounds the book."""

_MARK = "auto-"
"""Begins their client order ids. A person may be signed in as the same company, and those orders are left alone."""
_SWING = 0.005
_SWING_SECONDS = 90
_BLOCK_HOURS = 4
_SIGNS = {Side.BUY: -1, Side.SELL: 1}


def move(turn: Turn, watched: Contract, luck: Random) -> None:
    """One round, in the watched contract and in one other, so that the whole board comes to life."""
    makers, takers = ([turn.actors[name] for name in names if name in turn.actors] for names in (MAKERS, TAKERS))
    if not makers:
        return
    now, zone_id = clock.now(), register.zone().pk
    prices = final_prices(first=calendar.day_of(now), end=calendar.day_of(now) + 2 * calendar.DAY)
    drift = 1 + _SWING * math.sin(now.timestamp() / _SWING_SECONDS)
    fair = {
        line.contract: prices[zone_id, line.contract.day][line.contract.hour] * drift
        for line in board.open_board(actor=makers[0], zone_id=zone_id)
        if not line.is_halted and (zone_id, line.contract.day) in prices
    }
    if not fair:
        return
    for contract in sorted({watched, luck.choice(list(fair))} & set(fair)):
        for maker in makers:
            _quote(turn, maker, contract, fair[contract], luck)
        if takers and luck.random() < 0.7:
            side = luck.choice(list(Side))
            ticket = _ticket(contract, side, fair[contract], -0.015, luck.randint(1, 15), luck)
            _place(turn, luck.choice(takers), [replace(ticket, execution=Execution.IMMEDIATE_OR_CANCEL)])
    _quote_block(turn, luck.choice(makers), {c: p for c, p in fair.items() if c.day == watched.day}, luck)


def _quote(turn: Turn, maker: Actor, contract: Contract, fair_kurus: float, luck: Random) -> None:
    """Withdraw the oldest quote and those that the price has passed, and fill each side up again."""
    resting = own.orders(actor=maker, contract=contract, status=Status.OPEN)
    quotes = list(resting.filter(reference__startswith=_MARK, block_hours=0))
    stale = [q for q in quotes if q is quotes[-1] or (q.price_kurus - fair_kurus) * _SIGNS[Side(q.side)] <= 0]
    for quote in stale:
        with turn.attempt():
            operations.cancel(actor=maker, order_id=quote.pk)
    tickets = []
    for side in Side:
        for _ in range(QUOTES_PER_SIDE - sum(quote.side == side for quote in quotes if quote not in stale)):
            ticket = _ticket(contract, side, fair_kurus, luck.uniform(0.002, 0.025), luck.randint(10, 90), luck)
            is_iceberg = luck.random() < 0.25
            tickets.append(replace(ticket, volume_lots=150, peak_lots=25) if is_iceberg else ticket)
    _place(turn, maker, tickets)


def _quote_block(turn: Turn, maker: Actor, fair: dict[Contract, float], luck: Random) -> None:
    if not fair:
        return
    first, side = luck.choice(list(fair)), luck.choice(list(Side))
    resting = own.orders(actor=maker, day=first.day, status=Status.OPEN)
    for old in resting.filter(reference__startswith=_MARK, block_hours__gt=0, side=side):
        if luck.random() < 0.8:  # A block stays long enough to be clicked.
            return
        with turn.attempt():
            operations.cancel(actor=maker, order_id=old.pk)
    hours = 1
    while hours < _BLOCK_HOURS and Contract(first.day, first.hour + hours) in fair:
        hours += 1
    mean_kurus = fmean(fair[Contract(first.day, first.hour + n)] for n in range(hours))
    ticket = _ticket(first, side, mean_kurus, 0.015, luck.choice((20, 50)), luck)
    _place(turn, maker, [replace(ticket, block_hours=hours)])


def _ticket(contract: Contract, side: Side, fair_kurus: float, margin: float, lots: int, luck: Random) -> Ticket:
    low, high = board.price_limits(contract.day)
    price_kurus = round(fair_kurus * (1 + _SIGNS[side] * margin)) + _SIGNS[side]
    reference = f"{_MARK}{luck.getrandbits(48):012x}"
    return Ticket(contract, side, min(max(price_kurus, low), high), lots, reference=reference)


def _place(turn: Turn, actor: Actor, tickets: list[Ticket]) -> None:
    if tickets:
        with turn.attempt():
            operations.place_many(actor=actor, tickets=tickets)
