"""A new order's terms, and the limits that a participant puts on its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Execution, Side
from markets.intraday.rules.orders import price_limits
from markets.intraday.rules.parameters import MAX_BLOCK_HOURS, MAX_LOTS, MAX_SLICES
from mms.core import calendar, quantities
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.text import Message, msg
from registration.rules.kinds import DEFAULT_ZONE

MAX_REFERENCE_LENGTH = 64


@dataclass(frozen=True)
class Ticket:
    """A new order. A block starts at `contract` and has `volume_lots` in each of its hours."""

    contract: Contract
    side: Side
    price_kurus: int
    volume_lots: int
    zone: str = DEFAULT_ZONE
    reference: str = ""
    block_hours: int = 0
    execution: Execution = Execution.REST
    peak_lots: int | None = None
    expires_at: datetime | None = None


class Limits(NamedTuple):
    """For each single order. None is no limit."""

    max_buy_lots: int | None = None
    max_sell_lots: int | None = None
    max_buy_price_kurus: int | None = None
    min_sell_price_kurus: int | None = None


def _at(field: str, message: Message, rule: str = "") -> Problem:
    return Problem(message, rule, {"field": field})


def term_problems(ticket: Ticket, *, now: datetime, closes_at: datetime, rules: Rules) -> Iterator[Problem]:
    if len(ticket.reference) > MAX_REFERENCE_LENGTH:
        yield _at("reference", msg("A reference can have at most {count} characters.", count=MAX_REFERENCE_LENGTH))
    if ticket.block_hours:
        most = min(rules[MAX_BLOCK_HOURS], calendar.hours_in_day(ticket.contract.day) - ticket.contract.hour)
        if not 1 <= ticket.block_hours <= most:
            message = msg("A block lies within one day. From this hour it can last 1 to {most} hours.", most=most)
            yield _at("block_hours", message, "Market overview 3.4.3.1")
    rests = ticket.execution == Execution.REST
    if ticket.peak_lots is not None:
        if ticket.block_hours or not rests:
            yield _at("peak_lots", msg("Only an hourly order that rests in the book can be an iceberg."))
        elif not 1 <= ticket.peak_lots <= ticket.volume_lots:
            yield _at("peak_lots", msg("An iceberg shows from 1 lot up to its whole volume."))
        else:
            yield from slice_problems(ticket.volume_lots, ticket.peak_lots, rules, field="peak_lots")
    if ticket.expires_at is not None:
        if not rests:
            yield _at("expires_at", msg("An order that never rests in the book has no expiry time."))
        elif not now < ticket.expires_at <= closes_at:
            message = msg("The expiry must be in the future, and no later than the gate at {time}.", time=closes_at)
            yield _at("expires_at", message)


def slice_problems(volume_lots: int, peak_lots: int | None, rules: Rules, *, field: str) -> Iterator[Problem]:
    if peak_lots and volume_lots > peak_lots * rules[MAX_SLICES]:
        yield _at(
            field, msg("An iceberg's volume can be at most {count} times what it shows.", count=rules[MAX_SLICES])
        )


def limit_problems(limits: Limits, *, side: str, price_kurus: int, volume_lots: int) -> Iterator[Problem]:
    buys = side == Side.BUY
    most = limits.max_buy_lots if buys else limits.max_sell_lots
    if most is not None and volume_lots > most:
        yield _at("volume_lots", msg("Your own limit is {count} lots an order on this side.", count=most))
    high, low = limits.max_buy_price_kurus, limits.min_sell_price_kurus
    if buys and high is not None and price_kurus > high:
        yield _at("price_kurus", msg("Your own limit is to buy at {price} at most.", price=quantities.price(high)))
    if not buys and low is not None and price_kurus < low:
        yield _at("price_kurus", msg("Your own limit is to sell at {price} at least.", price=quantities.price(low)))


def setting_problems(limits: Limits, rules: Rules) -> Iterator[Problem]:
    low, high = price_limits(rules)
    for field, value in limits._asdict().items():
        if value is None:
            continue
        if field.endswith("_lots"):
            if not 0 <= value <= rules[MAX_LOTS]:
                yield _at(field, msg("Give from 0 to {most} lots.", most=quantities.number(rules[MAX_LOTS])))
        elif not low <= value <= high:
            yield _at(field, msg("Give from {low} to {high}.", low=quantities.price(low), high=quantities.price(high)))
