"""Which offer levels a unit's instructions take (DUY 72-75). Minutes count from the start of the hour."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from markets.balancing.rules.kinds import Reason
from markets.balancing.rules.parameters.pricing import HAS_ANCILLARY_TAG
from markets.balancing.rules.submissions import Pairs
from mms.core.parameters import Rules
from mms.core.quantities import share

MINUTES_PER_HOUR = 60


class Call(NamedTuple):
    """The part of an instruction that lies in one hour: a fixed power over a half-open span (DUY 67(1)(ç))."""

    instruction_id: int
    mw: int
    first_minute: int
    end_minute: int
    tag: int = 0


class Taken(NamedTuple):
    """Megawatts of one level, taken by one instruction for some minutes. Beyond the offer, `level` is None."""

    instruction_id: int
    level: int | None
    price_kurus: int
    mw: int
    minutes: int


def reasons(rules: Rules) -> list[Reason]:
    """Those for which an instruction can be given on the day (DUY 74, TAG 2)."""
    return [reason for reason in Reason if reason is not Reason.ANCILLARY_SERVICES or rules[HAS_ANCILLARY_TAG]]


def _stretches(calls: Sequence[Call]) -> Iterator[tuple[int, int, list[Call]]]:
    """Each stretch of the hour in which the same calls are in force."""
    for first, end in pairwise(sorted({m for call in calls for m in (call.first_minute, call.end_minute)})):
        yield first, end, [call for call in calls if call.first_minute <= first < call.end_minute]


def peak_mw(calls: Sequence[Call], first_minute: int, end_minute: int) -> int:
    """The most that these calls ask for together at any time in a span."""
    return max(
        (
            sum(call.mw for call in in_force)
            for first, end, in_force in _stretches(calls)
            if first < end_minute and first_minute < end
        ),
        default=0,
    )


def cut(calls: Sequence[Call], *, total_mw: int, first_minute: int, end_minute: int) -> list[Call]:
    """What is left of the calls if, in a span, they may together ask for `total_mw` at most (DUY 71/A(3)).

    Each keeps its share, in whole megawatts. The minutes may count from any instant.
    """
    left: dict[int, list[Call]] = {call.instruction_id: [] for call in calls}
    edges = {first_minute, end_minute} | {m for call in calls for m in (call.first_minute, call.end_minute)}
    for first, end in pairwise(sorted(edges)):
        in_force = [call for call in calls if call.first_minute <= first < call.end_minute]
        powers = [call.mw for call in in_force]
        if first_minute <= first < end_minute and sum(powers) > total_mw:
            powers = share(total_mw, powers)
        for call, mw in zip(in_force, powers, strict=True):
            parts = left[call.instruction_id]
            start = parts.pop().first_minute if parts and parts[-1].mw == mw else first
            parts.append(Call(call.instruction_id, mw, start, end))
    return [part for parts in left.values() for part in parts if part.mw]


def fill(levels: Pairs, calls: Sequence[Call], *, mcp_kurus: int) -> list[Taken]:
    """Share one unit's levels of one direction among its calls, which come in the order of their issue.

    At every minute the calls in force fill the levels from the first, since each level starts where the one before
    ends (DUY 70(2)). What goes beyond the last level counts as offered at the MCP.
    """
    minutes: Counter[tuple[int, int | None, int, int]] = Counter()
    for first, end, in_force in _stretches(calls):
        left = [mw for mw, _ in levels]
        for call in in_force:
            wanted = call.mw
            for index, (_, kurus) in enumerate(levels):
                if mw := min(wanted, left[index]):
                    minutes[call.instruction_id, index + 1, kurus, mw] += end - first
                    left[index] -= mw
                    wanted -= mw
            if wanted:
                minutes[call.instruction_id, None, mcp_kurus, wanted] += end - first
    return [Taken(*key, count) for key, count in minutes.items()]


def lasting_tag_0(levels: Pairs, calls: Sequence[Call], *, mcp_kurus: int, longer_than: int) -> list[Taken]:
    """DUY 74: what tag-0 calls take of a level while they hold it without a break for longer than so many minutes.

    The condition is on the offer, so one instruction may carry on where another ends.
    """
    runs: dict[tuple[int | None, int], list[Taken]] = defaultdict(list)
    held_since: dict[int | None, int] = {}
    lasting = set()
    for first, end, in_force in _stretches(calls):
        balancing = {call.instruction_id for call in in_force if call.tag == 0}
        clipped = [call._replace(first_minute=first, end_minute=end) for call in in_force]
        parts = [part for part in fill(levels, clipped, mcp_kurus=mcp_kurus) if part.instruction_id in balancing]
        held_since = {part.level: held_since.get(part.level, first) for part in parts}
        for part in parts:
            runs[part.level, held_since[part.level]].append(part)
        lasting |= {(level, since) for level, since in held_since.items() if end - since > longer_than}
    return [part for run, parts in runs.items() if run in lasting for part in parts]
