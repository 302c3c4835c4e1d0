"""The cheapest way to meet some bounds with offers, on HiGHS. Inside it, energy is in kWh."""

from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from markets.planning.rules.kinds import Offer, OfferKind

_INFINITY = float("inf")
_SECONDS = 120.0


class Bound(NamedTuple):
    """On the net sales of some offers, by index. One that is not `firm` is missed as little as can be."""

    members: list[int]
    least_wh: int | None
    most_wh: int | None
    firm: bool = False


def _is_whole(offer: Offer) -> bool:
    return offer.indivisible or offer.kind is not OfferKind.HOURLY


def least_cost(offers: Sequence[Offer], bounds: Sequence[Bound], needs: Sequence[tuple[int, int]]) -> list[int]:
    """The Wh accepted of each offer in each of its hours. In a pair of `needs`, the first needs the second.

    The indivisible offers are chosen first. The rest is then solved with those fixed, so that the search's tolerances
    never reach a volume.
    """
    if not offers:
        return []
    chosen = _solve(offers, bounds, needs, None) if any(map(_is_whole, offers)) else []
    values = _solve(offers, bounds, needs, chosen)
    return [
        round(value) * offer.volume_mwh * 1_000_000 if _is_whole(offer) else round(value * 1000)
        for offer, value in zip(offers, values, strict=False)
    ]


def _solve(
    offers: Sequence[Offer], bounds: Sequence[Bound], needs: Sequence[tuple[int, int]], chosen: list[float] | None
) -> list[float]:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, setting in (("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", _SECONDS)):
        highs.setOptionValue(option, setting)

    def add_row(columns: list[int], factors: list[int], lower: float, upper: float) -> None:
        highs.addRow(lower, upper, len(columns), np.array(columns, dtype=np.int32), np.array(factors, dtype=float))

    def minimise(costs: list[float]) -> list[float]:
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), np.array(costs))
        highs.run()
        if highs.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
            raise ArithmeticError(f"HiGHS found no schedule: {highs.getModelStatus()}.")
        return list(highs.getSolution().col_value)

    scales = [offer.volume_mwh * 1000 if _is_whole(offer) else 1 for offer in offers]
    for index, offer in enumerate(offers):
        if not _is_whole(offer):
            highs.addVar(0, offer.volume_mwh * 1000)
        elif chosen is None:
            highs.addVar(0, 1)
            highs.changeColIntegrality(index, highspy.HighsVarType.kInteger)
        else:
            highs.addVar(round(chosen[index]), round(chosen[index]))
    misses: list[int] = []
    for bound in bounds:
        pair = [len(offers) + len(misses), len(offers) + len(misses) + 1]
        for _ in pair:
            highs.addVar(0, 0 if bound.firm else _INFINITY)
        misses += pair
        add_row(
            [*bound.members, *pair],
            [*(scales[index] * offers[index].side.sign for index in bound.members), 1, -1],
            -_INFINITY if bound.least_wh is None else bound.least_wh / 1000,
            _INFINITY if bound.most_wh is None else bound.most_wh / 1000,
        )
    for later, earlier in needs:
        add_row([later, earlier], [1, -1], -_INFINITY, 0)
    missed = sum(minimise([0.0] * len(offers) + [1.0] * len(misses))[len(offers) :])
    add_row(misses, [1] * len(misses), -_INFINITY, missed + (1e-2 if chosen is None else 1e-5))
    # Less than a kuruş for coming later: of equal prices the earlier wins, and no trade is made for nothing.
    lateness = 0.0 if chosen is None else 0.1 / len(offers)
    costs = [
        (offer.side.sign * offer.price_kurus + lateness * (index + 1)) * scales[index] * offer.hours
        for index, offer in enumerate(offers)
    ]
    return minimise([cost / (1000 if chosen is None else 1) for cost in costs] + [0.0] * len(misses))
