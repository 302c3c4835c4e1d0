"""Bids and their selection in order of price (ASR 15, 18, 23, 26, 31/Ç, 35, 55).

A tender has periods: the hours of its day, or one period for the whole of a longer term.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from markets.ancillary.rules.services import KW_PER_MW, MAX_KURUS, MAX_KW, power
from mms.core.errors import Problem
from mms.core.quantities import lira
from mms.core.text import Message, msg

MAX_LEVELS = 5


class Pricing(StrEnum):
    UNIFORM = "uniform"
    AS_BID = "as_bid"

    @property
    def label(self) -> Message:
        return msg("The highest accepted price") if self is Pricing.UNIFORM else msg("Paid as bid")


class Status(StrEnum):
    OPEN = "open"
    AWARDED = "awarded"
    CANCELLED = "cancelled"

    @property
    def label(self) -> Message:
        return {"open": msg("Open"), "awarded": msg("Awarded"), "cancelled": msg("Cancelled")}[self]


class Step(NamedTuple):
    """So much capacity at one price, in one period."""

    period: int
    price_kurus: int
    volume_kw: int


class Taken(NamedTuple):
    """What is accepted of a step, and the price that it is paid."""

    volume_kw: int
    price_kurus: int


def select(
    steps: Sequence[Step],
    need_kw: Sequence[int],
    *,
    pricing: Pricing,
    divisible: bool = True,
    ranks: Sequence[Fraction | int] | None = None,
) -> list[Taken]:
    """For each step, what is taken: cheapest first, and among equals the earlier in the list, until the need is met.

    `ranks` order the steps where their price does not. The last step is cut to fit if it is `divisible`.
    """
    order = ranks if ranks is not None else [step.price_kurus for step in steps]
    wanted, highest, taken = list(need_kw), [0] * len(need_kw), [0] * len(steps)
    for index in sorted(range(len(steps)), key=order.__getitem__):
        period, price_kurus, volume_kw = steps[index]
        if wanted[period] > 0 and volume_kw > 0:
            taken[index] = min(volume_kw, wanted[period]) if divisible else volume_kw
            wanted[period] -= taken[index]
            highest[period] = max(highest[period], price_kurus)
    return [
        Taken(kw, 0 if not kw else highest[step.period] if pricing is Pricing.UNIFORM else step.price_kurus)
        for step, kw in zip(steps, taken, strict=True)
    ]


def totals(steps: Sequence[Step], periods: int) -> list[int]:
    volumes_kw = [0] * periods
    for step in steps:
        volumes_kw[step.period] += step.volume_kw
    return volumes_kw


def in_hour(hour: int, cause: Message) -> Message:
    return msg("Hour {hour}: {cause}", hour=hour, cause=cause)


def need_problems(need_kw: Sequence[int], least_kw: Sequence[int], *, periods: int) -> Iterator[Problem]:
    if not len(need_kw) == len(least_kw) == periods:
        yield Problem(msg("Give the need for each of the tender's periods, {count} in all.", count=periods))
        return
    if not any(need_kw):
        yield Problem(msg("A tender needs some capacity."), place={"field": "need_kw"})
    for period, (need, least) in enumerate(zip(need_kw, least_kw, strict=True)):
        if not 0 <= least <= need <= MAX_KW or need % KW_PER_MW or least % KW_PER_MW:
            cause = msg("The need is in whole megawatts, from its minimum up to {most}.", most=power(MAX_KW))
            yield Problem(in_hour(period, cause) if periods > 1 else cause, place={"hour": period, "field": "need_kw"})


def step_problems(
    steps: Sequence[Step], *, periods: int, capacity_kw: int, ceiling_kurus: int | None, article: str
) -> Iterator[Problem]:
    """An hour takes several levels; a longer term takes one price."""
    if any(not 0 <= step.period < periods for step in steps):
        yield Problem(msg("This tender's periods are 0 to {last}.", last=periods - 1), article)
        return
    most, levels, offered = MAX_LEVELS if periods > 1 else 1, Counter[int](), defaultdict[int, int](int)
    ceiling = MAX_KURUS if ceiling_kurus is None else ceiling_kurus
    for period, price_kurus, volume_kw in steps:
        levels[period] += 1
        before, offered[period] = offered[period], offered[period] + volume_kw
        faults = []
        if levels[period] == most + 1:
            faults.append(("price_kurus", msg("Too many price levels: the limit is {count}.", count=most)))
        if not 0 <= price_kurus <= ceiling:
            faults.append(("price_kurus", msg("The price must be from 0 to {ceiling}.", ceiling=lira(ceiling))))
        if volume_kw <= 0 or volume_kw % KW_PER_MW:
            faults.append(("volume_kw", msg("Capacity is bid in whole megawatts, from 1 MW.")))
        elif before <= capacity_kw < offered[period]:
            faults.append(("volume_kw", msg("This is more than the qualified {most}.", most=power(capacity_kw))))
        for field, cause in faults:
            place: dict[str, str | int] = {"hour": period, "level": levels[period], "field": field}
            yield Problem(in_hour(period, cause) if periods > 1 else cause, article, place)
