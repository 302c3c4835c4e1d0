"""Black start: restoring a system that has collapsed (ASR 47-51)."""

from collections.abc import Sequence
from enum import StrEnum
from fractions import Fraction

from markets.ancillary.rules.parameters import grid as parameters
from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_MWH, divide, rounded
from mms.core.text import Message, msg


class Finding(StrEnum):
    """What the system operator saw of a unit."""

    RESTORED = "restored"
    FAILED = "failed"
    NOT_READY = "not_ready"

    @property
    def label(self) -> Message:
        return {
            Finding.RESTORED: msg("Started as instructed"),
            Finding.FAILED: msg("Did not start when instructed"),
            Finding.NOT_READY: msg("Not kept ready"),
        }[self]


def is_violation(finding: Finding, *, is_excused: bool) -> bool:
    """ASR 51(1): maintenance, a breakdown notified beforehand and force majeure excuse a unit."""
    return finding is not Finding.RESTORED and not is_excused


def fuel_cost(*, fuel_e3: int, price_kurus: int) -> int:
    """KYM × BYBF, ASR 50(1). The fuel is in thousandths of the unit that its price is for."""
    return divide(fuel_e3 * price_kurus, 1000)


def electricity_cost(*, energy_wh: int, mcp_kurus: Sequence[int]) -> int:
    """KEM × OPTF, ASR 50(3), at the mean of the day's prices."""
    return divide(energy_wh * sum(mcp_kurus), WH_PER_MWH * len(mcp_kurus))


def non_fulfilment_fee(*, tariff_kurus: int, capacity_kw: int, rules: Rules) -> int:
    """ASR 51(1): 1% of the highest region's fixed system usage tariff, in TL/MW a year, × the installed power."""
    return rounded(Fraction(rules[parameters.BLACK_START_FEE_SHARE]) * tariff_kurus * Fraction(capacity_kw, 1000))
