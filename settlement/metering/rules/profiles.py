"""Spreading monthly totals over the hours (DUY 83)."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from settlement.metering.rules.series import Series, scale
from settlement.metering.rules.volumes import Flows, Placement, Totals

MAX_WEIGHT_E6 = 10**12


class ProfiledSum(NamedTuple):
    """Profiled meters that are alike. Their totals cover the hours [read_first, read_end), and count in [first, end).

    `substituted` counts those of the `meters` whose total is an earlier month's.
    """

    unit_id: int | None
    sign: int
    transformer_loss_e8: int
    line_loss_e8: int
    first: int
    end: int
    group: str
    read_first: int
    read_end: int
    meters: int
    substituted: int
    supply_wh: int
    withdrawal_wh: int


_KEY_FIELDS = ProfiledSum._fields.index("meters")


def merged(sums: Iterable[ProfiledSum]) -> list[ProfiledSum]:
    """One sum for each kind of meter. Nothing is rounded before this, so it does not matter how meters were split."""
    found: dict[tuple[object, ...], ProfiledSum] = {}
    for each in sums:
        old = found.get(key := each[:_KEY_FIELDS])
        found[key] = (
            each._replace(
                meters=old.meters + each.meters,
                substituted=old.substituted + each.substituted,
                supply_wh=old.supply_wh + each.supply_wh,
                withdrawal_wh=old.withdrawal_wh + each.withdrawal_wh,
            )
            if old
            else each
        )
    return sorted(found.values(), key=lambda each: (each.unit_id or 0, *each[1:]))


def spread(total_wh: int, weights: Series) -> Series:
    """The running total is rounded, not the hours: they add up exactly, and each is within 1 Wh of its share.

    Hours that all weigh nothing share equally.
    """
    running = np.cumsum(weights if weights.any() else np.ones_like(weights))
    return np.diff(scale(running, total_wh, int(running[-1])), prepend=0)


def add_profiled(totals: Totals, sums: Iterable[ProfiledSum], weights: Mapping[str, Series]) -> None:
    """Each sum is spread, and then counts like one hourly meter."""
    for each in sums:
        flows, read = Flows.none(totals.hours), slice(each.read_first, each.read_end)
        flows.supply_wh[read] = spread(each.supply_wh, weights[each.group][read])
        flows.withdrawal_wh[read] = spread(each.withdrawal_wh, weights[each.group][read])
        flows.substituted[read] = each.substituted > 0
        place = Placement(0, each.unit_id, each.sign, each.transformer_loss_e8, each.line_loss_e8, each.first, each.end)
        totals.add([place], {0: flows})
