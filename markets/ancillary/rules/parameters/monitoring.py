"""How frequency control is judged, and what failing it costs."""

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

FULL_RESPONSE = Parameter(
    "ancillary.full_response",
    msg("Frequency deviation that calls for the whole primary reserve"),
    "mHz",
    [Since(ALWAYS, 200, "Our ruling, for ASR Annex 1")],
    bounds=(1, 1000),
)
TOLERANCE = Parameter(
    "ancillary.tolerance",
    msg("Tolerance around the expected output, as a share of the reserve"),
    "%",
    [Since(ALWAYS, 10, "ASR 29(3)(b)")],
    bounds=(0, 100),
)
TIME_OUTSIDE = Parameter(
    "ancillary.time_outside",
    msg("Share of an hour that the output may spend outside the tolerance"),
    "%",
    [Since(ALWAYS, 10, "ASR 29(3)(c)")],
    bounds=(0, 99),
)
OWN_DATA_UNTIL = Parameter(
    "ancillary.own_data_until",
    msg("A unit's own recordings are taken up to this day of the next month"),
    "",
    [Since(ALWAYS, 4, "Our ruling, after ASR 60(6)")],
    bounds=(1, 28),
)
PRIMARY_FEE = Parameter(
    "ancillary.primary_fee",
    msg("Fee for primary control not provided, as a share of the capacity price"),
    "%",
    [Since(ALWAYS, 25, "ASR 30(1)")],
    bounds=(0, 1000),
)
FAULT_NOTICE = Parameter(
    "ancillary.fault_notice",
    msg("A fault in frequency control is notified within"),
    "minutes",
    [Since(ALWAYS, 60, "ASR 30(2)")],
    bounds=(1, 1440),
)
FAULT_ALLOWANCE = Parameter(
    "ancillary.fault_allowance",
    msg("Hours free of fees after the hour of a notified fault"),
    "hours",
    [Since(ALWAYS, 4, "ASR 30(2)")],
    bounds=(0, 23),
)
FAULT_RECURRENCE = Parameter(
    "ancillary.fault_recurrence",
    msg("A unit's fault counts as a recurrence of its last one for"),
    "hours",
    [Since(ALWAYS, 24, "Our ruling, for ASR 30(2)")],
    bounds=(0, 744),
)
