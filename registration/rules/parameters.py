"""The register's deadlines."""

from mms.core.parameters import ALWAYS, Parameter, Since
from mms.core.text import msg

REMEDY_DAYS = Parameter(
    "registration.remedy_days",
    msg("Period to remedy a violation after a written warning"),
    "days",
    [Since(ALWAYS, 15, "DUY 137(1)")],
    bounds=(1, 90),
)
