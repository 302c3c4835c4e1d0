"""Notifying bilateral contracts and answering notifications (DUY 87–89)."""

from markets.bilateral.operations.annulling import annul_sales
from markets.bilateral.operations.answering import confirm, confirm_all, decline, lapse, withdraw
from markets.bilateral.operations.notifying import Outcome, Proposal, cancel, notify, notify_many

__all__ = [
    "Outcome",
    "Proposal",
    "annul_sales",
    "cancel",
    "confirm",
    "confirm_all",
    "decline",
    "lapse",
    "notify",
    "notify_many",
    "withdraw",
]
