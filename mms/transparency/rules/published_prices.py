"""The hours of a price file from the exchange's transparency platform, which shows 24 rows on every day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise

from markets.balancing.rules.kinds import SystemDirection
from mms.core import calendar
from mms.core.errors import Problem, refuse_any
from mms.core.parameters import Rules
from mms.core.text import msg
from settlement.statements.rules import imbalance_price


@dataclass(frozen=True)
class PublishedRow:
    """`wall` is the hour's start on Istanbul's clocks, without a zone."""

    number: int
    wall: datetime
    mcp_kurus: int | None
    smp_kurus: int | None
    direction: SystemDirection | None

    @property
    def is_zeros(self) -> bool:
        return not self.mcp_kurus and not self.smp_kurus


@dataclass(frozen=True)
class PricedHour:
    start: datetime
    mcp_kurus: int | None
    smp_kurus: int | None
    direction: SystemDirection | None
    long_kurus: int | None
    short_kurus: int | None


def price_hours(rows: Sequence[PublishedRow], rules: Rules) -> tuple[list[PricedHour], list[Problem]]:
    """The real hours in order of time, and warnings of the rows dropped and the hours missing."""
    by_wall: dict[datetime, list[PublishedRow]] = {}
    for row in rows:
        by_wall.setdefault(row.wall, []).append(row)
    placed: dict[datetime, PublishedRow] = {}
    warnings, problems = [], []
    for wall, same in by_wall.items():
        starts = _instants(wall)
        for filler in _fillers(same, starts):
            same.remove(filler)
            cause = msg("Dropped a filler row of zeros: the clocks went forward on {day}.", day=wall.date())
            warnings.append(Problem(cause, place={"row": filler.number}))
        if len(starts) == 2 and any(row.wall.fold for row in same):
            # The file gave offsets, which tell autumn's two hours apart.
            same.sort(key=lambda row: row.wall.fold)
            starts = starts[same[0].wall.fold :]
        placed.update(zip(starts, same, strict=False))
        for extra in same[len(starts) :]:
            cause = (
                msg("This hour is already in row {row}.", row=same[0].number)
                if starts
                else msg("The clocks went forward on {day}: it has no {time}.", day=wall.date(), time=wall.time())
            )
            problems.append(Problem(cause, place={"row": extra.number}))
    refuse_any(problems)
    starts = sorted(placed)
    warnings += [_gap(before, after) for before, after in pairwise(starts) if after - before > calendar.HOUR]
    return [_price(start, placed[start], rules) for start in starts], warnings


def _instants(wall: datetime) -> list[datetime]:
    """When the clocks showed this time: never in spring's lost hour, and twice in autumn's repeated one."""
    first, second = (calendar.at(wall.date(), wall.time().replace(fold=fold)) for fold in (0, 1))
    return [] if first > second else sorted({first, second})


def _fillers(same: Sequence[PublishedRow], starts: Sequence[datetime]) -> list[PublishedRow]:
    """The rows of zeros that fill a short day. The platform labels them with the lost hour, or with the next."""
    surplus = len(same) - len(starts)
    if surplus <= 0 or (starts and _instants(same[0].wall - calendar.HOUR)):
        return []
    return [row for row in same if row.is_zeros][:surplus]


def _gap(before: datetime, after: datetime) -> Problem:
    first, count = (before + calendar.HOUR).astimezone(calendar.ISTANBUL), (after - before) // calendar.HOUR - 1
    if count > 1:
        return Problem(msg("{count} hours from {start} are missing.", count=count, start=first.isoformat()))
    if first.fold:
        cause = msg("The hour from {start}, repeated when the clocks went back, is missing.", start=first.isoformat())
        return Problem(cause)
    return Problem(msg("The hour from {start} is missing.", start=first.isoformat()))


def _price(start: datetime, row: PublishedRow, rules: Rules) -> PricedHour:
    """DUY 110: the imbalance prices follow from the rulebook, where the row gives all that they need."""
    mcp, smp, rules = row.mcp_kurus, row.smp_kurus, rules.on(row.wall.date())
    if mcp is None or smp is None or (row.direction is None and imbalance_price.depends_on_direction(rules)):
        return PricedHour(start, mcp, smp, row.direction, None, None)
    direction = row.direction or SystemDirection.BALANCED
    long = imbalance_price.long_price(rules=rules, mcp_kurus=mcp, smp_kurus=smp, direction=direction)
    short = imbalance_price.short_price(rules=rules, mcp_kurus=mcp, smp_kurus=smp, direction=direction)
    return PricedHour(start, mcp, smp, row.direction, long, short)
