"""The rates and deadlines of settlement."""

from datetime import date, time
from decimal import Decimal

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

_DUAL_PRICE = date(2015, 1, 1)
_BY_DIRECTION = date(2026, 1, 1)
_SOURCE_2015 = "DUY 110, as amended in 2015"
_SOURCE_2026 = "DUY 110, as amended in 2026"
_FRACTION = (Decimal(0), Decimal(1))
_PRICE = (0, 10_000_000)

DUAL_IMBALANCE_PRICE = Parameter(
    "statements.dual_imbalance_price",
    msg("Imbalance is priced at the less favourable of MCP and SMP"),
    "",
    [Since(ALWAYS, False, "DUY 110"), Since(_DUAL_PRICE, True, _SOURCE_2015)],
)
COEFFICIENT_WITH_SYSTEM = Parameter(
    "statements.coefficient_with_system",
    msg("Imbalance coefficient (k, l), in the system's direction"),
    "",
    [
        Since(ALWAYS, Decimal(0), "DUY 110"),
        Since(_DUAL_PRICE, Decimal("0.03"), _SOURCE_2015),
        Since(_BY_DIRECTION, Decimal("0.06"), _SOURCE_2026),
    ],
    bounds=_FRACTION,
)
COEFFICIENT_OTHERWISE = Parameter(
    "statements.coefficient_otherwise",
    msg("Imbalance coefficient (k, l), not in the system's direction"),
    "",
    [Since(ALWAYS, Decimal(0), "DUY 110"), Since(_DUAL_PRICE, Decimal("0.03"), _SOURCE_2015)],
    bounds=_FRACTION,
)
LOW_PRICE_THRESHOLD = Parameter(
    "statements.low_price_threshold",
    msg("Low-price threshold for imbalance (V)"),
    "kuruş/MWh",
    [
        Since(ALWAYS, 0, "DUY 110"),
        Since(_BY_DIRECTION, 15_000, _SOURCE_2026),
        Since(date(2026, 11, 1), 10_000, _SOURCE_2026),
    ],
    bounds=_PRICE,
)
LOW_PRICE_CHARGE = Parameter(
    "statements.low_price_charge",
    msg("Charge on a surplus when prices are below the threshold"),
    "kuruş/MWh",
    [Since(ALWAYS, 0, "DUY 110"), Since(_BY_DIRECTION, 10_000, _SOURCE_2026)],
    bounds=_PRICE,
)
CAP_SURCHARGE = Parameter(
    "statements.cap_surcharge",
    msg("Surcharge on a deficit when prices are at the cap"),
    "",
    [Since(ALWAYS, Decimal(0), "DUY 110"), Since(_BY_DIRECTION, Decimal("0.05"), _SOURCE_2026)],
    bounds=_FRACTION,
)

FEE_FIXED_PART = Parameter(
    "statements.fee_fixed_part",
    msg("Fixed part of the market operation fee"),
    "",
    [Since(ALWAYS, Decimal("0.25"), "DUY 117–119")],
    bounds=_FRACTION,
)

PRELIMINARY_DAY = Parameter(
    "statements.preliminary_day",
    msg("Preliminary statements, day of the next month"),
    "",
    [Since(ALWAYS, 6, "DUY 132/A(1)")],
    bounds=(1, 28),
)
FINAL_DAY = Parameter(
    "statements.final_day",
    msg("Final statements, day of the next month"),
    "",
    [Since(ALWAYS, 11, "DUY 132/A(1)")],
    bounds=(1, 28),
)
STATEMENT_TIME = Parameter(
    "statements.publication_time",
    msg("Time of day at which statements are published"),
    "",
    [Since(ALWAYS, time(9), "DUY 132/A(1); the hour is ours")],
)
OBJECTION_DAY = Parameter(
    "statements.objection_day",
    msg("Objections that count for the invoice, day of the next month"),
    "",
    [Since(ALWAYS, 12, "DUY 132/B")],
    bounds=(1, 28),
)
DECISION_DAY = Parameter(
    "statements.decision_day",
    msg("Decisions that count for the invoice, day of the next month"),
    "",
    [Since(ALWAYS, 14, "DUY 132/B")],
    bounds=(1, 28),
)
OBJECTION_TIME = Parameter(
    "statements.objection_time",
    msg("Time of day for objections to statements and their decisions"),
    "",
    [Since(ALWAYS, time(16), "DUY 132/B")],
)
LATE_OBJECTION_DAYS = Parameter(
    "statements.late_objection_days",
    msg("Period for later objections to a statement"),
    "days",
    [Since(ALWAYS, 60, "DUY 133(1)")],
    bounds=(1, 730),
)
LATE_DECISION_DAYS = Parameter(
    "statements.late_decision_days",
    msg("Period for deciding a later objection"),
    "working days",
    [Since(ALWAYS, 20, "DUY 133(4)")],
    bounds=(1, 250),
)
CORRECTION_DELAY = Parameter(
    "statements.correction_delay",
    msg("Invoicing periods from a correction to the statement that carries it"),
    "months",
    [Since(ALWAYS, 3, "DUY 134(1)")],
    bounds=(1, 12),
)
