"""The limits of reactive power control, black start and regional capacity leasing (ASR 39-58)."""

from decimal import Decimal

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

_FRACTION = (Decimal(0), Decimal(1))
_POWER_FACTOR = (Decimal("0.01"), Decimal(1))

OVER_EXCITED_FACTOR = Parameter(
    "ancillary.over_excited_power_factor",
    msg("Power factor owed when over-excited"),
    "",
    [Since(ALWAYS, Decimal("0.85"), "ASR 42(2)")],
    bounds=_POWER_FACTOR,
)
UNDER_EXCITED_FACTOR = Parameter(
    "ancillary.under_excited_power_factor",
    msg("Power factor owed when under-excited"),
    "",
    [Since(ALWAYS, Decimal("0.95"), "ASR 42(2)")],
    bounds=_POWER_FACTOR,
)
COMPENSATION_COEFFICIENT = Parameter(
    "ancillary.compensation_coefficient",
    msg("Synchronous compensation coefficient (h)"),
    "",
    [Since(ALWAYS, Decimal(0), "ASR 45(4)(e): none until the yearly value is entered")],
    bounds=(Decimal(0), Decimal(10)),
)
REACTIVE_OUTSIDE_SHARE = Parameter(
    "ancillary.reactive_outside_share",
    msg("Share of an hour that reactive power control may spend outside its band"),
    "",
    [Since(ALWAYS, Decimal("0.2"), "ASR 46(2)")],
    bounds=_FRACTION,
)
REACTIVE_WARNING_HOURS = Parameter(
    "ancillary.reactive_warning_hours",
    msg("Failed hours of reactive power control in a month that bring a warning"),
    "hours",
    [Since(ALWAYS, 72, "ASR 46(4)")],
    bounds=(1, 744),
)
COMPENSATOR_WARNING_HOURS = Parameter(
    "ancillary.compensator_warning_hours",
    msg("Failed hours of synchronous compensation in a month that bring a warning"),
    "hours",
    [Since(ALWAYS, 10, "ASR 46(5)")],
    bounds=(1, 744),
)
TOLERATED_DAYS_WITHOUT_RECORD = Parameter(
    "ancillary.tolerated_days_without_record",
    msg("Days in a month without a reactive power record that bring no warning"),
    "days",
    [Since(ALWAYS, 3, "ASR 46(6)")],
    bounds=(0, 31),
)
REPETITION_MONTHS = Parameter(
    "ancillary.reactive_repetition_months",
    msg("Time after a reactive power warning in which a repetition is reported"),
    "months",
    [Since(ALWAYS, 12, "ASR 46(4)")],
    bounds=(1, 120),
)
BLACK_START_FEE_SHARE = Parameter(
    "ancillary.black_start_fee_share",
    msg("Share of the highest system usage tariff charged for a failed black start"),
    "",
    [Since(ALWAYS, Decimal("0.01"), "ASR 51(1)")],
    bounds=_FRACTION,
)
LEASE_YEARS_EXISTING = Parameter(
    "ancillary.lease_years_existing",
    msg("Longest lease of an existing, extended or mobile plant"),
    "years",
    [Since(ALWAYS, 2, "ASR 56(2)(a)")],
    bounds=(1, 50),
)
LEASE_YEARS_NEW = Parameter(
    "ancillary.lease_years_new",
    msg("Longest lease of a new or moved plant"),
    "years",
    [Since(ALWAYS, 8, "ASR 56(2)(a)")],
    bounds=(1, 50),
)
LEASE_PAID_FROM_THIRDS = Parameter(
    "ancillary.lease_paid_from_thirds",
    msg("Part of a month's minimum hours from which a leased plant is paid"),
    "thirds",
    [Since(ALWAYS, 2, "ASR 57(4)")],
    bounds=(0, 3),
)
