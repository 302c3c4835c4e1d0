"""ASR 28: following the AGC signal puts a unit in imbalance, and what that costs it is paid back."""

from decimal import Decimal
from fractions import Fraction

from mms.core.quantities import WH_PER_KWH, WH_PER_MWH, rounded


def unit_imbalance_wh(*, net_wh: int, fdgs_wh: int, up_wh: int, down_wh: int) -> int:
    """DM, ASR 28(4): (VM − ÇM) − KGÜP + KEYATM − KEYALM."""
    return net_wh - fdgs_wh + down_wh - up_wh


def refundable_wh(*, response_wh: int, reserve_kw: int, imbalance_wh: int) -> int:
    """GÖDM: the response, no larger than the reserve or DM, and zero where its sign is not DM's."""
    if response_wh * imbalance_wh <= 0:
        return 0
    size = min(abs(response_wh), abs(imbalance_wh), reserve_kw * WH_PER_KWH)
    return size if response_wh > 0 else -size


def refund_kurus(*, energy_wh: int, mcp_kurus: int, smp_kurus: int, k: Decimal, l: Decimal) -> int:  # noqa: E741
    """One term of DGÖ, ASR 28(1): GÖDM × (PTF − the imbalance price on its side)."""
    if energy_wh < 0:
        imbalance_price = max(smp_kurus, mcp_kurus) * (1 + Fraction(k))
    else:
        imbalance_price = min(smp_kurus, mcp_kurus) * (1 - Fraction(l))
    return rounded(energy_wh * (mcp_kurus - imbalance_price) / WH_PER_MWH)
