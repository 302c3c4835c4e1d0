"""The seven services, and the units in which they are counted."""

from decimal import Decimal
from enum import StrEnum

from mms.core.quantities import Figure, to_decimal
from mms.core.text import Message, msg

KW_PER_MW = 1_000
MAX_KW = 100_000 * KW_PER_MW
MAX_KURUS = 10**13


class Service(StrEnum):
    PRIMARY = "primary"
    SECONDARY = "secondary"
    DEMAND_RESERVE = "demand_reserve"
    INSTANT_DEMAND = "instant_demand"
    REACTIVE = "reactive"
    BLACK_START = "black_start"
    LEASING = "leasing"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Service.PRIMARY: msg("Primary frequency control"),
    Service.SECONDARY: msg("Secondary frequency control"),
    Service.DEMAND_RESERVE: msg("Demand-side reserve"),
    Service.INSTANT_DEMAND: msg("Instant demand control"),
    Service.REACTIVE: msg("Reactive power control"),
    Service.BLACK_START: msg("Black start"),
    Service.LEASING: msg("Regional capacity leasing"),
}

FREQUENCY_CONTROL = (Service.PRIMARY, Service.SECONDARY)
SIGNED_DIRECTLY = (*FREQUENCY_CONTROL, Service.REACTIVE, Service.BLACK_START)
"""The agreements of the other services follow from their tenders."""


def power(kw: int) -> Figure:
    return Figure(Decimal(kw // KW_PER_MW) if kw % KW_PER_MW == 0 else to_decimal(kw, 3), "MW")


def capacity_price(kurus: int) -> Figure:
    """For one megawatt during one hour."""
    return Figure(to_decimal(kurus, 2), "TL/MW")
