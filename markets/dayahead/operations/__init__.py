"""What participants, the market operator and the timetable do in the day-ahead market."""

from markets.dayahead.operations._gate import Relayed
from markets.dayahead.operations.clearing import check_orders, clear_auction, close_gate
from markets.dayahead.operations.interventions import fall_back, move_deadlines, reopen_gate
from markets.dayahead.operations.limits import set_order_limits, set_trade_limits
from markets.dayahead.operations.orders import enter_book, submit_orders, withdraw_order
from markets.dayahead.operations.publishing import close_objections, finalise, publish

__all__ = [
    "Relayed",
    "check_orders",
    "clear_auction",
    "close_gate",
    "close_objections",
    "enter_book",
    "fall_back",
    "finalise",
    "move_deadlines",
    "publish",
    "reopen_gate",
    "set_order_limits",
    "set_trade_limits",
    "submit_orders",
    "withdraw_order",
]
