"""What people and the timetable do with invoices."""

from settlement.billing.operations.invoices import cancel, hold, issue_month, release
from settlement.billing.operations.issuer import set_issuer

__all__ = ["cancel", "hold", "issue_month", "release", "set_issuer"]
