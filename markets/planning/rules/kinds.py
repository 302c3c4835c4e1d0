"""The words of day-ahead planning."""

from dataclasses import dataclass
from enum import StrEnum

from mms.core.quantities import divide
from mms.core.text import Message, msg

GATE, PLAN, FINALISE = "planning.gate", "planning.plan", "planning.finalise"
OBJECTION_KIND = "planning_instructions"
MAX_REASON_LENGTH = 500
WH_PER_MWH = 1_000_000


def worth_kurus(energy_wh: int, price_kurus: int) -> int:
    return divide(energy_wh * price_kurus, WH_PER_MWH)


class OfferKind(StrEnum):
    HOURLY = "hourly"
    BLOCK = "block"
    FLEXIBLE = "flexible"

    @property
    def label(self) -> Message:
        return {"hourly": msg("Hourly"), "block": msg("Block"), "flexible": msg("Flexible")}[self]


class Side(StrEnum):
    """A sale to the system is more generation or less consumption."""

    SALE = "sale"
    PURCHASE = "purchase"

    @property
    def label(self) -> Message:
        return msg("System sale") if self is Side.SALE else msg("System purchase")

    @property
    def sign(self) -> int:
        return 1 if self is Side.SALE else -1


@dataclass(frozen=True)
class Offer:
    """A level of an hour, a block of `hours` from `hour`, or a flexible sale, which has no hour."""

    kind: OfferKind
    side: Side
    price_kurus: int
    volume_mwh: int
    hour: int | None = None
    hours: int = 1
    level: int = 1
    indivisible: bool = False

    @property
    def span(self) -> range:
        return range(0) if self.hour is None else range(self.hour, self.hour + self.hours)
