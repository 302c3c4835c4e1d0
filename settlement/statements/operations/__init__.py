"""What the market operator and the timetable do to settle a month."""

from settlement.statements.operations.fees import set_fee
from settlement.statements.operations.pass_through import return_collected, share_interest, share_unpaid
from settlement.statements.operations.runs import close_decisions, close_objections, request_rerun, rerun, settle

__all__ = [
    "close_decisions",
    "close_objections",
    "request_rerun",
    "rerun",
    "return_collected",
    "set_fee",
    "settle",
    "share_interest",
    "share_unpaid",
]
