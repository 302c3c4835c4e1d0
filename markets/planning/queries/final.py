"""The final plans, for settlement and the other markets. Days run from `first` up to, but not including, `end`."""

from datetime import date
from typing import NamedTuple

from markets.planning.models import FinalPlan, Outcome, PlannedInstruction
from markets.planning.rules.kinds import Side, worth_kurus


class Instructed(NamedTuple):
    """The energy and the amount are never negative: a sale is received, and a purchase paid."""

    day: date
    hour: int
    participant_id: int
    zone_id: int
    unit_id: int
    is_sale: bool
    tag: int
    energy_wh: int
    price_kurus: int

    @property
    def amount_kurus(self) -> int:
        return worth_kurus(self.energy_wh, self.price_kurus)


class Foreseen(NamedTuple):
    """ÖEDM and ÖEDT by hour (DUY 97, 98). A surplus, which is sold to the system, is positive in both."""

    day: date
    participant_id: int
    energy_wh: list[int]
    prices_kurus: list[int]

    @property
    def amounts_kurus(self) -> list[int]:
        return [worth_kurus(wh, kurus) for wh, kurus in zip(self.energy_wh, self.prices_kurus, strict=True)]


def final_prices(*, first: date, end: date) -> dict[date, list[int]]:
    """SGÖF by hour. It is the same in every zone."""
    return dict(FinalPlan.objects.filter(day__gte=first, day__lt=end).values_list("day", "plan__prices_kurus"))


def _within(first: date, end: date, participant_id: int | None) -> dict[str, object]:
    whose = {} if participant_id is None else {"participant_id": participant_id}
    return {"plan__final__day__gte": first, "plan__final__day__lt": end, **whose}


def instructed(*, first: date, end: date, participant_id: int | None = None) -> list[Instructed]:
    found = PlannedInstruction.objects.filter(**_within(first, end, participant_id)).order_by("plan__day", "id")
    rows = found.values_list(
        "plan__day", "hour", "participant_id", "zone_id", "unit_id", "side", "tag", "energy_wh", "price_kurus"
    )
    return [
        Instructed(day, hour, whose, zone, unit, side == Side.SALE, tag, wh, kurus)
        for day, hour, whose, zone, unit, side, tag, wh, kurus in rows
    ]


def foreseen_imbalances(*, first: date, end: date, participant_id: int | None = None) -> list[Foreseen]:
    found = Outcome.objects.filter(**_within(first, end, participant_id)).select_related("plan")
    return [
        Foreseen(row.plan.day, row.participant_id, row.foreseen_wh, row.plan.prices_kurus)
        for row in found.order_by("plan__day", "participant_id")
    ]
