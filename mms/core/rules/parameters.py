"""Parameters that more than one market reads."""

from datetime import date
from enum import StrEnum

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.quantities import KURUS_PER_LIRA
from mms.core.text import Message, msg


class Mechanism(StrEnum):
    """How the day before delivery sets prices and volumes."""

    PLANNING = "planning"
    MARKET = "market"

    @property
    def label(self) -> Message:
        return msg("Day-ahead planning") if self is Mechanism.PLANNING else msg("Day-ahead market")


DAY_AHEAD_MECHANISM = Parameter(
    "market.day_ahead_mechanism",
    msg("Day-ahead mechanism"),
    "",
    [Since(ALWAYS, Mechanism.PLANNING, "DUY 35–48"), Since(date(2011, 12, 1), Mechanism.MARKET, "DUY 49–66")],
)

# The announced caps in TL, by first delivery day, as collected by the pvquant and eptr2 projects.
_CAPS = [
    (ALWAYS, 2000),
    (date(2017, 1, 7), 500),
    (date(2017, 3, 1), 2000),
    (date(2020, 1, 1), 600),
    (date(2020, 4, 1), 2000),
    (date(2020, 10, 7), 563),
    (date(2020, 11, 1), 566),
    (date(2020, 12, 1), 572),
    (date(2021, 3, 1), 569),
    (date(2021, 4, 1), 567),
    (date(2021, 5, 1), 578),
    (date(2021, 6, 1), 595),
    (date(2021, 7, 1), 617),
    (date(2021, 8, 1), 636),
    (date(2021, 9, 1), 674),
    (date(2021, 10, 1), 718),
    (date(2021, 10, 16), 1078),
    (date(2021, 11, 1), 1131),
    (date(2021, 12, 1), 1217),
    (date(2022, 1, 1), 1345),
    (date(2022, 2, 1), 1524),
    (date(2022, 3, 1), 1745),
    (date(2022, 4, 1), 2500),
    (date(2022, 5, 20), 2750),
    (date(2022, 6, 1), 3200),
    (date(2022, 7, 1), 3750),
    (date(2022, 8, 1), 4000),
    (date(2022, 9, 1), 4800),
    (date(2023, 1, 1), 4200),
    (date(2023, 2, 1), 3650),
    (date(2023, 3, 1), 3050),
    (date(2023, 4, 1), 2600),
    (date(2023, 7, 4), 2700),
    (date(2024, 7, 1), 3000),
    (date(2025, 4, 5), 3400),
    (date(2026, 4, 4), 4500),
]

PRICE_FLOOR = Parameter(
    "market.price_floor", msg("Minimum price limit"), "kuruş/MWh", [Since(ALWAYS, 0, "DAP 5(6)")], bounds=(0, 9_999)
)
PRICE_CAP = Parameter(
    "market.price_cap",
    msg("Maximum price limit"),
    "kuruş/MWh",
    [Since(day, cap * KURUS_PER_LIRA, "DAP 5(6)") for day, cap in _CAPS],
    bounds=(10_000, 10_000_000),
)
