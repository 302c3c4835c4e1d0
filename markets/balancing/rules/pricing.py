"""The system's direction and marginal price in a zone and hour (DUY 101, 109; TAG 5)."""

from collections.abc import Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from markets.balancing.rules.dispatch import MINUTES_PER_HOUR, Taken
from markets.balancing.rules.kinds import Direction, SystemDirection
from markets.balancing.rules.submissions import Pairs
from mms.core.quantities import WH_PER_MWH, divide


class Outcome(NamedTuple):
    direction: SystemDirection
    net_mw_minutes: int
    smp_kurus: int


def shown_wh(mw_minutes: int) -> int:
    """An instructed energy to the nearest kWh, for showing. Calculations keep MW × minutes, which is exact."""
    return divide(mw_minutes * WH_PER_MWH, MINUTES_PER_HOUR * 1000) * 1000


def outcome(*, net_mw_minutes: int, offers: Mapping[Direction, Pairs], mcp_kurus: int) -> Outcome:
    """SMF, TAG 5.1: the price at which all offers, instructed or not, reach the net volume in merit order.

    `net_mw_minutes` is NTH (TAG 5.2) with its sign: up less down, of every tag, before losses.
    """
    if net_mw_minutes == 0:
        return Outcome(SystemDirection.BALANCED, 0, mcp_kurus)
    needed = Direction.UP if net_mw_minutes > 0 else Direction.DOWN
    smp_kurus, missing = mcp_kurus, abs(net_mw_minutes)
    for mw, kurus in sorted(offers.get(needed, ()), key=itemgetter(1), reverse=needed is Direction.DOWN):
        smp_kurus, missing = kurus, missing - mw * MINUTES_PER_HOUR
        if missing <= 0:
            break
    direction = SystemDirection.DEFICIT if needed is Direction.UP else SystemDirection.SURPLUS
    return Outcome(direction, net_mw_minutes, smp_kurus)


def tag_0_outcome(*, up: Sequence[Taken], down: Sequence[Taken], mcp_kurus: int) -> Outcome:
    """SMF, DUY 101 and 109: the last offer in merit order that is accepted with tag 0 in the system's direction."""
    net_mw_minutes = sum(part.mw * part.minutes for part in up) - sum(part.mw * part.minutes for part in down)
    if net_mw_minutes > 0:
        return Outcome(SystemDirection.DEFICIT, net_mw_minutes, max(part.price_kurus for part in up))
    if net_mw_minutes < 0:
        return Outcome(SystemDirection.SURPLUS, net_mw_minutes, min(part.price_kurus for part in down))
    return Outcome(SystemDirection.BALANCED, 0, mcp_kurus)
