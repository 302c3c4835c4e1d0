"""What participants, the bank, the market operator and the timetable do with collateral (DUY 124–131)."""

from settlement.collateral.operations.calls import check_cover, extend_calls, make_call
from settlement.collateral.operations.leaving import return_surplus, take, withdraw
from settlement.collateral.operations.lodging import lodge, reverse_lodging
from settlement.collateral.operations.requiring import calculate_day, enter_rate, set_increase_rate

__all__ = [
    "calculate_day",
    "check_cover",
    "enter_rate",
    "extend_calls",
    "lodge",
    "make_call",
    "return_surplus",
    "reverse_lodging",
    "set_increase_rate",
    "take",
    "withdraw",
]
