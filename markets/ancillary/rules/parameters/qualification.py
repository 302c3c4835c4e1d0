"""Since when the services are bought, and from whom."""

from datetime import date

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

IN_FORCE = Parameter(
    "ancillary.in_force",
    msg("Ancillary services are bought under the Ancillary Services Regulation"),
    "",
    [Since(ALWAYS, False, "ASR"), Since(date(2018, 2, 1), True, "ASR")],
)
PLANT_SIZE = Parameter(
    "ancillary.plant_size",
    msg("A plant that provides ancillary services is larger than"),
    "MW",
    [Since(ALWAYS, 30, "ASR 11(2)(a)")],
    bounds=(0, 1000),
)
RENEWAL_MONTHS = Parameter(
    "ancillary.renewal_months",
    msg("Time to renew an ancillary service certificate on request"),
    "months",
    [Since(ALWAYS, 2, "ASR 8(3)")],
    bounds=(1, 24),
)
REPORT_DAYS = Parameter(
    "ancillary.report_days",
    msg("Time to report a provider's misleading information to the Authority"),
    "working days",
    [Since(ALWAYS, 15, "ASR 63/A")],
    bounds=(1, 100),
)
