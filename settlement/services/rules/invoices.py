"""The invoices between a provider and the system operator, and what they post to its books."""

from enum import StrEnum

from mms.core.text import Message, msg
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side, Totals
from settlement.billing.rules.open_items import postings as item_postings


class InvoiceKind(StrEnum):
    SERVICES = "services"
    FEES = "fees"
    INTEREST = "interest"

    @property
    def label(self) -> Message:
        return {
            "services": msg("Ancillary services"),
            "fees": msg("Non-fulfilment fees"),
            "interest": msg("Default interest"),
        }[self]

    @property
    def series(self) -> str:
        return {"services": "YHA", "fees": "YHC", "interest": "YHT"}[self]


class InvoiceStatus(StrEnum):
    OPEN = "open"
    OVERDUE = "overdue"
    PAID = "paid"
    RETURNED = "returned"

    @property
    def label(self) -> Message:
        return {"open": msg("Open"), "overdue": msg("Overdue"), "paid": msg("Paid"), "returned": msg("Returned")}[self]


def postings(kind: InvoiceKind, side: Side, totals: Totals) -> dict[Account, int]:
    """A debit is positive. `side` is the provider's."""
    interest = kind is InvoiceKind.INTEREST
    if side is Side.PAYABLE:
        income = Account.INTEREST_CHARGED if interest else Account.NON_FULFILMENT_FEES
        due = item_postings(side, totals.total_kurus, income)
        return {**due, income: -totals.before_tax_kurus, Account.VAT_CHARGED: -totals.vat_kurus}
    cost = Account.INTEREST_PAID if interest else Account.ANCILLARY_COST
    due = item_postings(side, totals.total_kurus, cost)
    return {**due, cost: totals.before_tax_kurus, Account.VAT_DEDUCTIBLE: totals.vat_kurus}
