"""The limits on schedules and offers, and the deadlines that run from their gate to the price."""

from datetime import date, time

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

GATE_OPENS = Parameter(
    "balancing.gate_opens",
    msg("Schedules and balancing offers are taken from, the day before"),
    "",
    [Since(ALWAYS, time(14), "DUY 68(1)")],
)
GATE_CLOSES = Parameter(
    "balancing.gate_closes",
    msg("Schedules and balancing offers are taken until, the day before"),
    "",
    [Since(ALWAYS, time(16), "DUY 68(1)(a)")],
)
INSTRUCTIONS_FROM = Parameter(
    "balancing.instructions_from",
    msg("Instructions are issued from, the day before"),
    "",
    [Since(ALWAYS, time(17), "DUY 68(1)(ç)")],
)
PUBLICATION_DELAY = Parameter(
    "balancing.publication_delay",
    msg("The SMP is published this long after its hour ends"),
    "minutes",
    [Since(ALWAYS, 60, "DUY 68(1)(e)")],
    bounds=(5, 120),
)
MAX_LEVELS = Parameter(
    "balancing.max_levels",
    msg("Balancing offer levels in each direction"),
    "levels",
    [Since(ALWAYS, 15, "DUY 70(4)")],
    bounds=(1, 50),
)
MIN_OFFER = Parameter(
    "balancing.min_offer",
    msg("Smallest balancing offer in an hour and direction"),
    "MW",
    [Since(ALWAYS, 10, "DUY 70(5)")],
    bounds=(1, 1000),
)
PRICE_SPREAD = Parameter(
    "balancing.price_spread",
    msg("Largest gap between a balancing offer's first and last price, hydro aside"),
    "%",
    [Since(ALWAYS, 0, "DUY 70(4)"), Since(date(2018, 7, 1), 20, "Market overview 3.4.4.2")],
    bounds=(0, 1000),
)
DETAIL_STEP = Parameter(
    "balancing.detail_step",
    msg("Change in FDGS between two hours from which quarter-hour detail is due"),
    "MWh",
    [Since(ALWAYS, 200, "DUY 69(3)")],
    bounds=(1, 10_000),
)
CHANGE_NOTICE = Parameter(
    "balancing.change_notice",
    msg("Offer volumes can be changed until this long before their hour"),
    "minutes",
    [Since(ALWAYS, 60, "DUY 71(2)")],
    bounds=(0, 600),
)
