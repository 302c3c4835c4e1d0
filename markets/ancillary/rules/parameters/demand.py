"""The limits of demand-side reserve and instant demand control."""

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

LEAST_CONSUMPTION = Parameter(
    "ancillary.demand.least_consumption",
    msg("Annual consumption above which a facility may offer demand-side reserve"),
    "MWh",
    [Since(ALWAYS, 10_000, "ASR 31/A(2), provisional article 5")],
    bounds=(0, 100_000_000),
)
LONGEST_INTERRUPTION = Parameter(
    "ancillary.demand.longest_interruption",
    msg("Longest interruption by instant demand control"),
    "minutes",
    [Since(ALWAYS, 15, "ASR 32(5)")],
    bounds=(1, 60),
)
SHORTEST_AGREEMENT = Parameter(
    "ancillary.demand.shortest_agreement",
    msg("Shortest agreement for instant demand control"),
    "months",
    [Since(ALWAYS, 12, "ASR 36(2)(a)")],
    bounds=(1, 120),
)
FINE_HOURS = Parameter(
    "ancillary.demand.fine_hours",
    msg("Service that a repeated failure of instant demand control costs"),
    "hours",
    [Since(ALWAYS, 1, "ASR 38(1)")],
    bounds=(0, 744),
)
OUTAGE_NOTICE = Parameter(
    "ancillary.demand.outage_notice",
    msg("Notice that a consumption facility cannot serve"),
    "hours",
    [Since(ALWAYS, 24, "ASR 38(2)")],
    bounds=(0, 744),
)
