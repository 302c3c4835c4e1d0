"""One hour across zones: one price where the lines can carry the trade, and a split where they cannot (DUY 60)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from markets.dayahead.rules.auction._curves import Curve, crossing

Line = tuple[int, int]


class Network:
    """Moves lots from the zones that have them to spare to those that lack them, within the limits."""

    def __init__(self, spare: Mapping[int, Fraction], limits: Mapping[Line, int]) -> None:
        self.spare = dict(spare)
        self.room = {(a, b): Fraction(limits.get((a, b), 0)) for a in spare for b in spare if a != b}

    def settle(self) -> None:
        for zone in self.spare:
            self.serve(zone)

    def serve(self, zone: int) -> bool:
        """Bring the zone what it lacks, by the shortest ways. Whether all of it came."""
        while self.spare[zone] < 0:
            towards = self.reach([zone], upstream=True)
            source = next((z for z in towards if self.spare[z] > 0), None)
            if source is None:
                return False
            path = [source]
            while path[-1] != zone:
                path.append(towards[path[-1]])
            lots = min(self.spare[source], -self.spare[zone], *(self.room[line] for line in pairwise(path)))
            for a, b in pairwise(path):
                self.room[a, b] -= lots
                self.room[b, a] += lots
            self.spare[source] -= lots
            self.spare[zone] += lots
        return True

    def reach(self, zones: Sequence[int], *, upstream: bool) -> dict[int, int]:
        """The zones that can still send to these, or take from them, nearest first, each with its next stop."""
        found, queue = {zone: zone for zone in zones}, list(zones)
        for near in queue:
            for far in self.spare:
                if far not in found and self.room[(far, near) if upstream else (near, far)] > 0:
                    found[far] = near
                    queue.append(far)
        return found


@dataclass(frozen=True)
class Area:
    """Zones with one price. `supplied` is, for each, what indivisible orders and the full lines around bring in."""

    level: Fraction
    supplied: Mapping[int, int]


@dataclass(frozen=True)
class Split:
    areas: list[Area]
    full_lines: list[Line]


def split(curves: Sequence[Curve], supplied: Sequence[int], limits: Mapping[Line, int]) -> Split | None:
    """DUY 60(3): price all zones as one; if the lines cannot carry that, fill them and price each side again.

    The side with energy left over can only fall in price, and the side that lacks it only rise. None if the hour
    cannot be balanced.
    """
    result, supply = Split([], []), list(supplied)
    pending = [(list(range(len(curves))), Fraction(curves[0].floor - 1), Fraction(curves[0].cap + 1))]
    while pending:
        zones, lowest, highest = pending.pop()
        level = crossing([curves[z] for z in zones], sum(supply[z] for z in zones), lowest, highest)
        if level is None:
            return None
        long: list[int] = []
        short: list[int] = []
        if len(zones) > 1:
            network = Network({z: supply[z] - curves[z].net(level) for z in zones}, limits)
            network.settle()
            long = sorted(network.reach([z for z in zones if network.spare[z] > 0], upstream=False))
            short = sorted(network.reach([z for z in zones if network.spare[z] < 0], upstream=True))
        rank = {z: (z in short) - (z in long) for z in zones}
        for (a, b), lots in limits.items():
            if a in rank and b in rank and rank[a] < rank[b]:
                supply[a] -= lots
                supply[b] += lots
                result.full_lines.append((a, b))
        if long:
            pending += [(long, lowest, level), (short, level, highest)]
        if settled := [z for z in zones if rank[z] == 0]:
            result.areas.append(Area(level, {z: supply[z] for z in settled}))
    return result
