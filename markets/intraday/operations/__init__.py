"""What traders, the market operator and the timetable do in the intraday market (Overview 3.4.3)."""

from markets.intraday.operations.amending import cancel, cancel_all, change, deactivate, reactivate
from markets.intraday.operations.controls import cancel_trade, expire, halt, resume, set_limits, sweep
from markets.intraday.operations.orders import place, place_many
from markets.intraday.rules.tickets import Ticket

__all__ = [
    "Ticket",
    "cancel",
    "cancel_all",
    "cancel_trade",
    "change",
    "deactivate",
    "expire",
    "halt",
    "place",
    "place_many",
    "reactivate",
    "resume",
    "set_limits",
    "sweep",
]
