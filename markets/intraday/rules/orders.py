"""What an order may say, and when it may be given."""

import math
from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.parameters import ARTICLE, CAP_FACTOR, IN_OPERATION, MAX_LOTS
from mms.core import quantities
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.rules.parameters import PRICE_CAP, PRICE_FLOOR
from mms.core.text import msg


class Session(NamedTuple):
    """When a contract trades. The gate is shut at its closing instant."""

    opens_at: datetime
    closes_at: datetime

    def is_open(self, now: datetime) -> bool:
        return self.opens_at <= now < self.closes_at


def price_limits(rules: Rules) -> tuple[int, int]:
    """The lowest and the highest price in kuruş: the day-ahead floor, and a little above the day-ahead cap."""
    return rules[PRICE_FLOOR], math.floor(rules[PRICE_CAP] * rules[CAP_FACTOR])


def gate_problems(*, contract: Contract, session: Session, now: datetime, rules: Rules) -> Iterator[Problem]:
    if not rules[IN_OPERATION]:
        message = msg("There is no intraday market for {day}.", day=contract.day)
    elif now < session.opens_at:
        message = msg("{contract} opens at {time}.", contract=contract, time=session.opens_at)
    elif now >= session.closes_at:
        message = msg("{contract} closed at {time}.", contract=contract, time=session.closes_at)
    else:
        return
    yield Problem(message, ARTICLE, {"field": "contract"})


def order_problems(*, price_kurus: int, volume_lots: int, rules: Rules) -> Iterator[Problem]:
    low, high = price_limits(rules)
    if not low <= price_kurus <= high:
        message = msg(
            "{price} is outside the intraday price limits, {low} to {high}.",
            price=quantities.price(price_kurus),
            low=quantities.price(low),
            high=quantities.price(high),
        )
        yield Problem(message, ARTICLE, {"field": "price_kurus"})
    if not 1 <= volume_lots <= rules[MAX_LOTS]:
        message = msg("The volume must be from 1 to {most} lots of 0.1 MWh.", most=quantities.number(rules[MAX_LOTS]))
        yield Problem(message, ARTICLE, {"field": "volume_lots"})
