"""Everything that changes day-ahead planning."""

from markets.planning.operations.fallback import close_gate
from markets.planning.operations.notifying import enter_congestion, submit_forecast, submit_offers, submit_schedule
from markets.planning.operations.planning import finalise, make_plan

__all__ = [
    "close_gate",
    "enter_congestion",
    "finalise",
    "make_plan",
    "submit_forecast",
    "submit_offers",
    "submit_schedule",
]
