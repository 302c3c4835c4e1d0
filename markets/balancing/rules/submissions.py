"""What a unit's schedule and offers must satisfy (DUY 69, 70)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.parameters.submissions import MAX_LEVELS, MIN_OFFER, PRICE_SPREAD
from mms.core import calendar
from mms.core.errors import Problem
from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_KWH, WH_PER_MWH, Figure, energy, price, to_decimal
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import Message, msg

KW_PER_MW = 1_000
QUARTERS = (1, 2, 3, 4)


class Level(NamedTuple):
    """One step of an offer: megawatts beyond the step before, and their price."""

    mw: int
    price_kurus: int


Pairs = Sequence[tuple[int, int]]
"""An offer's levels, as `Level`s or, where a whole zone's are read at once, as the much cheaper plain tuples."""

Levels = Mapping[tuple[int, Direction], Sequence[Level]]
"""A unit's offers for a day, by hour and direction. What is not offered is left out."""


@dataclass(frozen=True)
class UnitSchedule:
    """A unit's FDGS (KGÜP) and available capacity in each hour of a day."""

    unit: str
    fdgs_wh: Sequence[int]
    available_kw: Sequence[int]
    quarters_wh: Mapping[int, Sequence[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class UnitOffers:
    """All that a unit offers on a day. With no levels, it withdraws what was offered before.

    With `only`, it replaces that direction and leaves the other as it stands.
    """

    unit: str
    levels: Levels
    only: Direction | None = None

    def over(self, before: Levels) -> Levels:
        kept = {key: steps for key, steps in before.items() if self.only and key[1] is not self.only}
        return {**kept, **self.levels}


def power(kw: int) -> Figure:
    return Figure(Decimal(kw // KW_PER_MW) if kw % KW_PER_MW == 0 else to_decimal(kw, 3), "MW")


def room_mw(*, direction: Direction, fdgs_wh: int, limit_kw: int, consumes: bool) -> int:
    """The whole megawatts by which a unit can leave its schedule: up to its limit one way, down to zero the other."""
    raises_load = (direction is Direction.UP) != consumes
    return max(0, limit_kw * WH_PER_KWH - fdgs_wh if raises_load else fdgs_wh) // WH_PER_MWH


def schedule_problems(schedule: UnitSchedule, *, day: date, capacity_kw: int) -> Iterator[Problem]:
    hours = calendar.hours_in_day(day)
    if not len(schedule.fdgs_wh) == len(schedule.available_kw) == hours:
        message = msg("Give the FDGS and the available capacity for each of the day's {hours} hours.", hours=hours)
        yield Problem(message, "DUY 69(2)")
        return
    for hour, (fdgs_wh, available_kw) in enumerate(zip(schedule.fdgs_wh, schedule.available_kw, strict=True)):
        if not 0 <= available_kw <= capacity_kw:
            message = msg(
                "Hour {hour}: the available capacity must be between 0 and the installed {capacity}.",
                hour=hour,
                capacity=power(capacity_kw),
            )
            yield Problem(message, "DUY 69(1)", {"hour": hour, "field": "available_mw"})
        elif fdgs_wh > available_kw * WH_PER_KWH:
            message = msg(
                "Hour {hour}: the FDGS of {fdgs} is more than the available {available} can deliver.",
                hour=hour,
                fdgs=energy(fdgs_wh),
                available=power(available_kw),
            )
            yield Problem(message, "DUY 69(1)", {"hour": hour, "field": "fdgs_mwh"})
        if fdgs_wh < 0 or fdgs_wh % WH_PER_KWH:
            message = msg("Hour {hour}: the FDGS is zero or more, with at most three decimals.", hour=hour)
            yield Problem(message, "DUY 69(2)", {"hour": hour, "field": "fdgs_mwh"})
    for hour, quarters in schedule.quarters_wh.items():
        if cause := _quarter_fault(schedule, hour, quarters):
            message = msg("Hour {hour}: {cause}", hour=hour, cause=cause)
            yield Problem(message, "DUY 69(3)", {"hour": hour, "field": "q1_mwh"})


def _quarter_fault(schedule: UnitSchedule, hour: int, quarters: Sequence[int]) -> Message | None:
    if not 0 <= hour < len(schedule.fdgs_wh):
        return msg("The day has no such hour.")
    if len(quarters) != len(QUARTERS):
        return msg("Give all four quarter-hours, or none.")
    if any(wh < 0 or wh % WH_PER_KWH for wh in quarters):
        return msg("A quarter-hour is zero or more, with at most three decimals.")
    if sum(quarters) != schedule.fdgs_wh[hour]:
        return msg(
            "The quarter-hours add up to {total}, not to the FDGS of {fdgs}.",
            total=energy(sum(quarters)),
            fdgs=energy(schedule.fdgs_wh[hour]),
        )
    if max(quarters) * len(QUARTERS) > schedule.available_kw[hour] * WH_PER_KWH:
        return msg(
            "{energy} in a quarter-hour is more than the available {available} can deliver.",
            energy=energy(max(quarters)),
            available=power(schedule.available_kw[hour]),
        )
    return None


def steep_hours(fdgs_wh: Sequence[int], *, before_wh: int | None, step_mwh: int) -> list[int]:
    """The hours that need quarter-hour detail (DUY 69(3)). `before_wh` is the last hour of the day before."""
    pairs = enumerate(zip([before_wh, *fdgs_wh], fdgs_wh, strict=False))
    return [hour for hour, (last, wh) in pairs if last is not None and abs(wh - last) >= step_mwh * WH_PER_MWH]


def _room_mw(schedule: UnitSchedule, hour: int, direction: Direction, consumes: bool) -> int:
    fdgs_wh, available_kw = schedule.fdgs_wh[hour], schedule.available_kw[hour]
    return room_mw(direction=direction, fdgs_wh=fdgs_wh, limit_kw=available_kw, consumes=consumes)


def stranded_offer_problems(schedule: UnitSchedule, levels: Levels, *, consumes: bool) -> Iterator[Problem]:
    """A new schedule must leave room for the offers that stand."""
    for (hour, direction), steps in levels.items():
        offered, room = sum(step.mw for step in steps), _room_mw(schedule, hour, direction, consumes)
        if offered > room:
            message = msg(
                "Hour {hour}, {direction}: this leaves room for {room} MW, but {offered} MW are offered. "
                "Lower the offer first.",
                hour=hour,
                direction=direction.label,
                room=room,
                offered=offered,
            )
            yield Problem(message, "DUY 70(5)", {"hour": hour, "field": "fdgs_mwh"})


class _Limits(NamedTuple):
    max_levels: int
    min_mw: int
    cap_kurus: int
    spread_percent: int | None
    spread_rule: str


class _Fault(NamedTuple):
    level: int
    field: str
    cause: Message
    rule: str


def offer_problems(
    levels: Levels, *, schedule: UnitSchedule, mcp_kurus: Sequence[int], is_hydro: bool, consumes: bool, rules: Rules
) -> Iterator[Problem]:
    spread = None if is_hydro else rules[PRICE_SPREAD]
    limits = _Limits(rules[MAX_LEVELS], rules[MIN_OFFER], rules[PRICE_CAP], spread, rules.source(PRICE_SPREAD))
    hours = len(schedule.fdgs_wh)
    for (hour, direction), steps in levels.items():
        place: dict[str, str | int] = {"hour": hour, "direction": direction.value}
        if not 0 <= hour < hours:
            message = msg("There is no hour {hour}: the day's hours are 0 to {last}.", hour=hour, last=hours - 1)
            yield Problem(message, "DUY 67(1)(a)", {**place, "field": "hour"})
        elif steps:
            faults = [
                *_volume_faults(steps, _room_mw(schedule, hour, direction, consumes), limits),
                *_price_faults(steps[: limits.max_levels], direction, mcp_kurus[hour], limits),
            ]
            for level, column, cause, rule in faults:
                message = msg(
                    "Hour {hour}, {direction}, level {level}: {cause}",
                    hour=hour,
                    direction=direction.label,
                    level=level,
                    cause=cause,
                )
                yield Problem(message, rule, {**place, "level": level, "field": column})


def _volume_faults(steps: Sequence[Level], room: int, limits: _Limits) -> Iterator[_Fault]:
    if len(steps) > limits.max_levels:
        cause = msg("An offer has at most {count} levels.", count=limits.max_levels)
        yield _Fault(limits.max_levels + 1, "mw", cause, "DUY 70(4)")
        return
    if empty := [number for number, step in enumerate(steps, 1) if step.mw < 1]:
        yield from (_Fault(number, "mw", msg("A level is at least 1 MW."), "DUY 70(5)") for number in empty)
        return
    total = sum(step.mw for step in steps)
    if total < limits.min_mw:
        cause = msg(
            "The levels add up to {total} MW; an offer is at least {least} MW.", total=total, least=limits.min_mw
        )
        yield _Fault(len(steps), "mw", cause, "DUY 70(5)")
    if total > room:
        cause = msg(
            "The levels add up to {total} MW, but the schedule and the available capacity leave room for {room} MW.",
            total=total,
            room=room,
        )
        yield _Fault(len(steps), "mw", cause, "DUY 70(5)")


def _price_faults(steps: Sequence[Level], direction: Direction, mcp_kurus: int, limits: _Limits) -> Iterator[_Fault]:
    up, first = direction is Direction.UP, steps[0].price_kurus
    before = first
    for number, (_, kurus) in enumerate(steps, 1):
        if kurus < 0:
            yield _Fault(number, "price", msg("A price cannot be negative."), "DUY 70(4)(a)")
        elif kurus > limits.cap_kurus:
            cause = msg("{price} is above the price limit of {cap}.", price=price(kurus), cap=price(limits.cap_kurus))
            yield _Fault(number, "price", cause, "DAP 5(6)")
        elif up and kurus < mcp_kurus:
            cause = msg(
                "{price} is below the day-ahead price of {mcp}. Up-regulation offers must be at or above it.",
                price=price(kurus),
                mcp=price(mcp_kurus),
            )
            yield _Fault(number, "price", cause, "DUY 70(4)(b)")
        elif not up and kurus > mcp_kurus:
            cause = msg(
                "{price} is above the day-ahead price of {mcp}. Down-regulation offers must be at or below it.",
                price=price(kurus),
                mcp=price(mcp_kurus),
            )
            yield _Fault(number, "price", cause, "DUY 70(4)(c)")
        elif up and kurus < before:
            cause = msg("{price} is below the level before, {before}.", price=price(kurus), before=price(before))
            yield _Fault(number, "price", cause, "DUY 70(4)(ç)")
        elif not up and kurus > before:
            cause = msg("{price} is above the level before, {before}.", price=price(kurus), before=price(before))
            yield _Fault(number, "price", cause, "DUY 70(4)(d)")
        elif limits.spread_percent == 0 and kurus != first:
            cause = msg(
                "{price} differs from the first level's {first}. Only hydro plants may give more than one price.",
                price=price(kurus),
                first=price(first),
            )
            yield _Fault(number, "price", cause, limits.spread_rule)
        elif limits.spread_percent is not None and 100 * abs(kurus - first) > limits.spread_percent * first >= 0:
            cause = msg(
                "{price} is more than {percent}% from the first level's {first}. Only hydro plants may go further.",
                price=price(kurus),
                percent=limits.spread_percent,
                first=price(first),
            )
            yield _Fault(number, "price", cause, limits.spread_rule)
        before = kurus
