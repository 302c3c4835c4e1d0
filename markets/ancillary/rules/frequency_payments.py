"""What an hour of frequency control earns or costs. Prices are in kuruş for one MW and hour."""

from collections.abc import Sequence

from markets.ancillary.rules.parameters.monitoring import PRIMARY_FEE
from markets.ancillary.rules.services import KW_PER_MW
from mms.core.parameters import Rules
from mms.core.quantities import divide, share


def capacity_payment_kurus(*, reserve_kw: int, price_kurus: int, provided: bool) -> int:
    """One term of PFKT or SFKT, ASR 19 and 27: the reserve × the capacity price × KS."""
    return divide(reserve_kw * price_kurus, KW_PER_MW) if provided else 0


def primary_fee_kurus(*, reserve_kw: int, price_kurus: int, rules: Rules) -> int:
    """ASR 30(1): 25% of what the reserve would have been paid."""
    return divide(reserve_kw * price_kurus * rules[PRIMARY_FEE], KW_PER_MW * 100)


def replacement_shares_kurus(*, failed_kw: Sequence[int], additional_kw: int, additional_kurus: int) -> list[int]:
    """ASR 31(2): those who failed share the cost of the hour's additional reserve, as far as it replaced theirs."""
    replaced_kw = min(sum(failed_kw), additional_kw)
    return share(divide(additional_kurus * replaced_kw, additional_kw) if replaced_kw else 0, failed_kw)
