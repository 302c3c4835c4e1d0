"""What participants, the market operator and the timetable do in the day-ahead market."""

from markets.dayahead.operations.clearing import check_orders, clear_auction, close_gate
from markets.dayahead.operations.orders import enter_book, submit_orders, withdraw_order
from markets.dayahead.operations.publishing import close_objections, finalise, publish

__all__ = [
    "check_orders",
    "clear_auction",
    "close_gate",
    "close_objections",
    "enter_book",
    "finalise",
    "publish",
    "submit_orders",
    "withdraw_order",
]
