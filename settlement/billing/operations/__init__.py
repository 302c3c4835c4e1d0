"""What people and the timetable do with advances and invoices."""

from settlement.billing.operations.advances import notify_advances
from settlement.billing.operations.creditors import record_creditor_invoice, return_creditor_invoice
from settlement.billing.operations.invoices import cancel, hold, issue_month, release
from settlement.billing.operations.issuer import set_issuer
from settlement.billing.operations.ledger import carry_forward

__all__ = [
    "cancel",
    "carry_forward",
    "hold",
    "issue_month",
    "notify_advances",
    "record_creditor_invoice",
    "release",
    "return_creditor_invoice",
    "set_issuer",
]
