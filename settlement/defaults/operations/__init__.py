"""What follows when a payment is missed (DUY 132/D, 132/E)."""

from settlement.defaults.operations.catching_up import review_if_on_time
from settlement.defaults.operations.failures import declare_failure
from settlement.defaults.operations.interest import invoice_interest
from settlement.defaults.operations.reviewing import review

__all__ = ["declare_failure", "invoice_interest", "review", "review_if_on_time"]
