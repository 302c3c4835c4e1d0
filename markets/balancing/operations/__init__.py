"""What participants, dispatchers and the timetable do in the balancing power market."""

from markets.balancing.operations.instructions import end_instruction, hold_for_instructions, issue_instruction
from markets.balancing.operations.publication import publish_price
from markets.balancing.operations.submissions import close_gate, submit_offers, submit_schedules

__all__ = [
    "close_gate",
    "end_instruction",
    "hold_for_instructions",
    "issue_instruction",
    "publish_price",
    "submit_offers",
    "submit_schedules",
]
