"""The operators' accounts, and what each document posts to them. A debit is positive, a credit negative."""

from enum import StrEnum

from mms.core.text import Message, msg
from settlement.billing.rules.invoices import Amounts, Side
from settlement.statements.rules.items import FEES


class Account(StrEnum):
    DUE_FROM_PARTICIPANTS = "due_from_participants"
    DUE_TO_PARTICIPANTS = "due_to_participants"
    CLEARING = "clearing"
    FEE_INCOME = "fee_income"
    VAT_CHARGED = "vat_charged"
    VAT_DEDUCTIBLE = "vat_deductible"
    BANK = "bank"
    ADVANCES = "advances"
    COLLATERAL_BANK = "collateral_bank"
    CASH_COLLATERAL = "cash_collateral"
    UNIDENTIFIED_RECEIPTS = "unidentified_receipts"
    OVERPAYMENTS = "overpayments"
    INTEREST_CHARGED = "interest_charged"
    INTEREST_OWED = "interest_owed"
    LOSSES_TO_SHARE = "losses_to_share"
    SYSTEM_OPERATOR = "system_operator"
    ANCILLARY_COST = "ancillary_cost"
    NON_FULFILMENT_FEES = "non_fulfilment_fees"
    INTEREST_PAID = "interest_paid"

    @property
    def label(self) -> Message:
        return _LABELS[self]


_LABELS = {
    Account.DUE_FROM_PARTICIPANTS: msg("Due from participants"),
    Account.DUE_TO_PARTICIPANTS: msg("Due to participants"),
    Account.CLEARING: msg("Market clearing"),
    Account.FEE_INCOME: msg("Market operation fee"),
    Account.VAT_CHARGED: msg("VAT charged"),
    Account.VAT_DEDUCTIBLE: msg("VAT deductible"),
    Account.BANK: msg("Settlement bank account"),
    Account.ADVANCES: msg("Advances not yet invoiced"),
    Account.COLLATERAL_BANK: msg("Collateral bank account"),
    Account.CASH_COLLATERAL: msg("Cash collateral held"),
    Account.UNIDENTIFIED_RECEIPTS: msg("Unidentified receipts"),
    Account.OVERPAYMENTS: msg("Overpayments"),
    Account.INTEREST_CHARGED: msg("Default interest charged to participants"),
    Account.INTEREST_OWED: msg("Default interest owed by the market operator"),
    Account.LOSSES_TO_SHARE: msg("Unpaid receivables to share out"),
    Account.SYSTEM_OPERATOR: msg("System operator"),
    Account.ANCILLARY_COST: msg("Cost of ancillary services"),
    Account.NON_FULFILMENT_FEES: msg("Non-fulfilment fees"),
    Account.INTEREST_PAID: msg("Default interest owed by the system operator"),
}

PARTICIPANT_ACCOUNTS = (
    Account.DUE_FROM_PARTICIPANTS,
    Account.DUE_TO_PARTICIPANTS,
    Account.ADVANCES,
    Account.CASH_COLLATERAL,
    Account.OVERPAYMENTS,
)
"""These are kept per participant; the others are the operator's own."""

_SYSTEM_OPERATOR_ONLY = (Account.ANCILLARY_COST, Account.NON_FULFILMENT_FEES, Account.INTEREST_PAID)
MARKET_OPERATOR_ACCOUNTS = tuple(account for account in Account if account not in _SYSTEM_OPERATOR_ONLY)
SYSTEM_OPERATOR_ACCOUNTS = (
    Account.DUE_FROM_PARTICIPANTS,
    Account.DUE_TO_PARTICIPANTS,
    Account.VAT_CHARGED,
    Account.VAT_DEDUCTIBLE,
    Account.BANK,
    Account.INTEREST_CHARGED,
    *_SYSTEM_OPERATOR_ONLY,
)


def postings(amounts: Amounts) -> dict[Account, int]:
    """Only the fee is the market operator's income. All else passes through clearing to other participants."""
    kurus = dict.fromkeys(Account, 0)
    kurus[Account.DUE_FROM_PARTICIPANTS] = amounts.due_kurus[Side.PAYABLE]
    kurus[Account.ADVANCES] = amounts.payable.advances_kurus - amounts.receivable.advances_kurus
    kurus[Account.VAT_CHARGED] = -amounts.payable.vat_kurus
    kurus[Account.DUE_TO_PARTICIPANTS] = -amounts.due_kurus[Side.RECEIVABLE]
    kurus[Account.VAT_DEDUCTIBLE] = amounts.receivable.vat_kurus
    for line in amounts.lines:
        account = Account.FEE_INCOME if line.item in FEES else Account.CLEARING
        kurus[account] += line.amount_kurus if line.side is Side.RECEIVABLE else -line.amount_kurus
    return {account: amount for account, amount in kurus.items() if amount}


def cancellation_postings(amounts: Amounts) -> dict[Account, int]:
    """From a cancellation's own, negative amounts: the opposite of what its invoice posted."""
    return {account: -kurus for account, kurus in postings(amounts.reversed()).items()}
