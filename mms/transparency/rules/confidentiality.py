"""DUY 136(2), 141: a figure by fuel must not give away one participant's."""

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from mms.core.parameters import Rules
from mms.transparency.rules.parameters import FEWEST_PRODUCERS
from registration.rules.kinds import Fuel


class Output(NamedTuple):
    """One fuel's sum by hour, and the participants whose part in it is not zero."""

    values: Sequence[int]
    producer_ids: Set[int]


def withheld_fuels(outputs: Mapping[Fuel, Output], rules: Rules) -> set[Fuel]:
    """The fuels that count under `OTHER`. Of two producers, each could take its own from the sum: hence three.

    `OTHER` must have enough producers too, or the total would give it away. Until then the rarest fuels join it.
    """

    def too_few(fuels: Set[Fuel]) -> bool:
        producer_ids = {each for fuel in fuels for each in outputs[fuel].producer_ids}
        return max(len(producer_ids), 1) < rules[FEWEST_PRODUCERS]  # The zero of idle plants is somebody's too.

    pooled = {fuel for fuel in outputs if fuel is Fuel.OTHER or too_few({fuel})}
    for fuel in sorted(outputs.keys() - pooled, key=lambda fuel: (len(outputs[fuel].producer_ids), fuel)):
        if pooled and too_few(pooled):
            pooled.add(fuel)
    return pooled - {Fuel.OTHER}


def published_by_fuel(outputs: Mapping[Fuel, Output], hours: int, rules: Rules) -> list[Sequence[int | None]]:
    """The total, which DUY 136(1) asks for, and then each `Fuel`: None where withheld, and 0 where nobody has it."""

    def summed(fuels: Set[Fuel]) -> Sequence[int | None]:
        series = [outputs[fuel].values for fuel in fuels if fuel in outputs]
        return [sum(parts) for parts in zip([0] * hours, *series, strict=True)]

    withheld = withheld_fuels(outputs, rules)
    shown = {fuel: summed({fuel, *withheld} if fuel is Fuel.OTHER else {fuel}) for fuel in Fuel if fuel not in withheld}
    return [summed(outputs.keys()), *(shown.get(fuel, [None] * hours) for fuel in Fuel)]
