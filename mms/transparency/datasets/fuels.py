"""What the data sets by fuel share."""

from mms.core.text import msg
from mms.transparency.datasets.declaring import Field, Measure
from registration.rules.kinds import Fuel

FUEL_REMARK = msg(
    "A fuel with too few producers to keep each one's figures confidential is counted under “Other” (DUY 136(2))."
)


def fuel_fields(measure: Measure) -> list[Field]:
    by_fuel = (Field(fuel.value, fuel.label, measure, sparse=True) for fuel in Fuel)
    return [Field("total", msg("Total"), measure), *by_fuel]
