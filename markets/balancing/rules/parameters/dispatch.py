"""The deadlines that follow an instruction."""

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

AGREEMENT_DAYS = Parameter(
    "balancing.agreement_days",
    msg("Instructions are agreed within this long after their day ends"),
    "days",
    [Since(ALWAYS, 2, "DUY 78(1)")],
    bounds=(1, 3),
)
CONGESTION_DELAY = Parameter(
    "balancing.congestion_delay",
    msg("Tag-1 volumes are published this long after their hour ends"),
    "hours",
    [Since(ALWAYS, 4, "TAG 3.2.2")],
    bounds=(2, 24),
)
