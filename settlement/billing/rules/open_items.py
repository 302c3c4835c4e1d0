"""What is owed between a participant and an operator, and the ways in which it is settled."""

from enum import StrEnum

from mms.core.text import Message, msg
from settlement.billing.rules.accounts import Account
from settlement.billing.rules.invoices import Side


class Counterparty(StrEnum):
    MARKET_OPERATOR = "market_operator"
    SYSTEM_OPERATOR = "system_operator"


class ItemKind(StrEnum):
    ADVANCE = "advance"
    INVOICE = "invoice"
    REFUND = "refund"
    INTEREST = "interest"
    LOSS_SHARE = "loss_share"
    RECOVERY = "recovery"

    @property
    def label(self) -> Message:
        return {
            "advance": msg("Advance"),
            "invoice": msg("Invoice"),
            "refund": msg("Refund"),
            "interest": msg("Default interest"),
            "loss_share": msg("Share of receivables not paid on time"),
            "recovery": msg("Share of a recovery"),
        }[self]


class Means(StrEnum):
    PAYMENT = "payment"
    OVERPAYMENT = "overpayment"
    COLLATERAL = "collateral"
    SET_OFF = "set_off"
    CANCELLATION = "cancellation"
    WAIVER = "waiver"

    @property
    def label(self) -> Message:
        return {
            "payment": msg("Payment"),
            "overpayment": msg("Earlier overpayment"),
            "collateral": msg("Collateral"),
            "set_off": msg("Set-off"),
            "cancellation": msg("Cancellation"),
            "waiver": msg("Waiver"),
        }[self]


def postings(side: Side, change_kurus: int, against: Account) -> dict[Account, int]:
    """What a rise in an item posts, or a fall if negative. So the two "due" accounts always equal the open items."""
    if side is Side.PAYABLE:
        return {Account.DUE_FROM_PARTICIPANTS: change_kurus, against: -change_kurus}
    return {Account.DUE_TO_PARTICIPANTS: -change_kurus, against: change_kurus}
