"""Changes to a unit's day after the gate (DUY 71(2), 71/A), and the borrowing of another day's (DUY 76)."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import StrEnum

from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.submissions import Level, Levels, Pairs, UnitSchedule, room_mw
from mms.core.quantities import WH_PER_KWH
from mms.core.text import Message, msg


class ChangeKind(StrEnum):
    VOLUME = "volume"
    AVAILABILITY = "availability"

    @property
    def label(self) -> Message:
        return msg("Offer volume") if self is ChangeKind.VOLUME else msg("Available capacity")


class ChangeState(StrEnum):
    PENDING = "pending"
    APPROVED = "approved"
    REJECTED = "rejected"
    WITHDRAWN = "withdrawn"
    LAPSED = "lapsed"

    @property
    def label(self) -> Message:
        return _STATE_LABELS[self]


_STATE_LABELS = {
    ChangeState.PENDING: msg("Pending"),
    ChangeState.APPROVED: msg("Approved"),
    ChangeState.REJECTED: msg("Rejected"),
    ChangeState.WITHDRAWN: msg("Withdrawn"),
    ChangeState.LAPSED: msg("Lapsed"),
}


def first_mw(steps: Pairs, mw: int) -> list[Level]:
    """An offer's first so many megawatts: the last levels go first."""
    kept = []
    for level_mw, kurus in steps:
        if mw > 0:
            kept.append(Level(min(level_mw, mw), kurus))
        mw -= level_mw
    return kept


def with_availability(schedule: UnitSchedule, hours: Iterable[int], available_kw: int) -> UnitSchedule:
    """The FDGS falls only as far as it must, and never rises (DUY 71/A(3), (4)). Detail that no longer fits goes."""
    fdgs, available, quarters = list(schedule.fdgs_wh), list(schedule.available_kw), dict(schedule.quarters_wh)
    most_wh = available_kw * WH_PER_KWH
    for hour in hours:
        fdgs[hour], available[hour] = min(fdgs[hour], most_wh), available_kw
        if any(wh * len(quarters[hour]) > most_wh for wh in quarters.get(hour, ())):
            del quarters[hour]
    return replace(schedule, fdgs_wh=fdgs, available_kw=available, quarters_wh=quarters)


def fitted(levels: Levels, schedule: UnitSchedule, hours: Iterable[int], *, consumes: bool) -> Levels:
    """The offers, cut in these hours to the room that the schedule leaves."""
    cut = dict(levels)
    for hour in hours:
        for way in Direction:
            room = room_mw(
                direction=way, fdgs_wh=schedule.fdgs_wh[hour], limit_kw=schedule.available_kw[hour], consumes=consumes
            )
            cut[hour, way] = first_mw(levels.get((hour, way), ()), room)
    return {key: steps for key, steps in cut.items() if steps}


def repriced(levels: Levels, mcp_kurus: Sequence[int], cap_kurus: int) -> Levels:
    """Another day's offers, with each price that is on the wrong side of this day's MCP or cap moved to it."""
    return {
        (hour, way): [
            Level(
                mw, min(max(kurus, mcp_kurus[hour]), cap_kurus) if way is Direction.UP else min(kurus, mcp_kurus[hour])
            )
            for mw, kurus in steps
        ]
        for (hour, way), steps in levels.items()
    }
