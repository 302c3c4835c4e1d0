"""Whether a unit kept to its schedule and instructions (DUY 69(5), 73(4))."""

from typing import NamedTuple

import numpy as np

from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_KWH
from settlement.metering.rules.parameters import DEVIATION_KWH, DEVIATION_PERCENT
from settlement.metering.rules.series import Series


class Tolerance(NamedTuple):
    percent: int
    least_wh: int

    @classmethod
    def of(cls, rules: Rules) -> "Tolerance":
        return cls(rules[DEVIATION_PERCENT], rules[DEVIATION_KWH] * WH_PER_KWH)

    def around(self, expected_wh: Series) -> Series:
        """The largest deviation that is tolerated, for each expected energy."""
        return np.maximum(self.least_wh, abs(expected_wh) * self.percent // 100)


class HourDeviation(NamedTuple):
    """Output is positive and consumption negative, so an up instruction always adds. An unread hour has no value."""

    hour: int
    schedule_wh: int
    instructed_wh: int
    metered_wh: int | None
    tolerance: Tolerance

    @property
    def expected_wh(self) -> int:
        return self.schedule_wh + self.instructed_wh

    @property
    def deviation_wh(self) -> int | None:
        return None if self.metered_wh is None else self.metered_wh - self.expected_wh

    @property
    def tolerance_wh(self) -> int:
        return int(self.tolerance.around(np.array(self.expected_wh)))

    @property
    def is_beyond(self) -> bool:
        return abs(self.deviation_wh or 0) > self.tolerance_wh
