"""Payments over REST."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from mms.core import api
from mms.core.actors import Role
from settlement.billing.models import OpenItem
from settlement.billing.rules.invoices import Side
from settlement.billing.rules.open_items import ItemKind
from settlement.payments import imports
from settlement.payments.models import Payout, PayoutAccount, Receipt
from settlement.payments.operations import payouts
from settlement.payments.operations import receipts as receiving
from settlement.payments.queries import accounts, positions, transfers
from settlement.payments.rules.transfers import Confirmation, Incoming, PayoutStatus, ReceiptStatus

MOST_AT_ONCE = 5000


class AmountDueShape(api.Shape):
    participant = api.Text(source="participant.code")
    side = api.Choice(Side, help_text="As the participant sees it.")
    kind = api.Choice(ItemKind)
    reference = api.Text(help_text="What a payment should quote.")
    amount = api.Lira(source="amount_kurus")
    outstanding = api.Lira(source="outstanding_kurus")
    due_at = api.Instant(allow_null=True, help_text="Null while a payout awaits the creditor's invoice.")


class AmountDueQuery(api.Shape):
    side = api.Choice(Side, required=False)


class SideDueShape(api.Shape):
    total = api.Lira(source="total_kurus")
    overdue = api.Lira(source="overdue_kurus")
    first_due_at = api.Instant(allow_null=True)


class MoneyPositionShape(api.Shape):
    participant = api.Text(source="participant.code")
    payable = SideDueShape()
    receivable = SideDueShape()
    overpaid = api.Lira(source="overpaid_kurus")
    collateral_value = api.Lira(source="cover.value_kurus")
    collateral_required = api.Lira(source="cover.required_kurus")
    collateral_shortfall = api.Lira(source="cover.shortfall_kurus")
    uncovered = api.Lira(source="uncovered_kurus")
    iban = api.Text(help_text="To which the participant is paid.")


class AccountMovementShape(api.Shape):
    at = api.Instant()
    kind = api.Text()
    reference = api.Text()
    amount = api.Lira(source="amount_kurus", help_text="Positive in the participant's favour.")
    balance = api.Lira(source="balance_kurus")


class AccountStatementShape(api.Shape):
    participant = api.Text(source="participant.code")
    month = api.Month()
    opening = api.Lira(source="opening_kurus")
    closing = api.Lira(source="closing_kurus")
    movements = AccountMovementShape(many=True)


class IncomingShape(api.Shape):
    bank_reference = api.Text(help_text="The bank's own, different for every receipt.")
    amount = api.Lira(source="amount_kurus")
    received_at = api.Instant()
    reference = api.Text(default="", allow_blank=True, help_text="What the payer wrote.")
    payer = api.Text(default="", allow_blank=True)


class BankReceiptShape(IncomingShape):
    id = api.Whole()
    status = api.Choice(ReceiptStatus)
    participant = api.Text(source="participant.code", allow_null=True)


class BankReceiptQuery(api.Shape):
    status = api.Choice(ReceiptStatus, required=False)


class BankReportShape(api.Shape):
    receipts = serializers.ListField(child=IncomingShape(), min_length=1, max_length=MOST_AT_ONCE)


class BankReportedShape(api.Shape):
    new = BankReceiptShape(many=True)
    repeats = api.Whole()


class ReceiptAssignmentShape(api.Shape):
    participant = api.Text()
    reference = api.Text(default="", allow_blank=True, help_text="Of a debt to pay first.")


class PayoutShape(api.Shape):
    id = api.Whole()
    participant = api.Text(source="participant.code", allow_null=True, help_text="Null for a receipt to send back.")
    payee = api.Text()
    iban = api.Text()
    reference = api.Text()
    amount = api.Lira(source="amount_kurus")
    listed_at = api.Instant()
    due_at = api.Instant()
    status = api.Choice(PayoutStatus)
    paid_at = api.Instant(allow_null=True)
    bank_reference = api.Text()


class PayoutQuery(api.Shape):
    status = api.Choice(PayoutStatus, required=False)
    day = api.Day(required=False, help_text="On which they were listed.")


class PayoutMadeShape(api.Shape):
    id = api.Whole(source="payout_id")
    bank_reference = api.Text()
    paid_at = api.Instant()


class PayoutsMadeShape(api.Shape):
    payouts = serializers.ListField(child=PayoutMadeShape(), source="made", min_length=1, max_length=MOST_AT_ONCE)


class PayoutAccountShape(api.Shape):
    iban = api.Text(max_length=64)


class OwnPosition(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=MoneyPositionShape)
    def get(self) -> positions.Position:
        """Read what I owe and am owed, by when, and whether my collateral is enough."""
        return positions.position(actor=self.actor)


class Exposures(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=MoneyPositionShape, many=True)
    def get(self) -> list[positions.Position]:
        """List every participant's position, the most overdue first."""
        return positions.exposures(actor=self.actor)


class AmountsDue(api.Endpoint):
    roles = transfers.READERS

    @api.handles(query=AmountDueQuery, returns=AmountDueShape, paged=True)
    def get(self, side: Side | None = None) -> QuerySet[OpenItem]:
        """List the amounts not yet settled, the earliest due first."""
        return transfers.due(actor=self.actor, side=side)


class Statement(api.Endpoint):
    roles = (Role.PARTICIPANT, Role.MARKET_OPERATOR)

    @api.handles(returns=AccountStatementShape)
    def get(self, month: date, participant: str) -> accounts.AccountStatement:
        """Read a participant's account statement for a month."""
        return accounts.statement(actor=self.actor, month=month, participant=participant)


class Receipts(api.Endpoint):
    roles = transfers.READERS

    @api.handles(query=BankReceiptQuery, returns=BankReceiptShape, paged=True)
    def get(self, status: ReceiptStatus | None = None) -> QuerySet[Receipt]:
        """List receipts, newest first."""
        return transfers.receipts(actor=self.actor, status=status)

    @api.handles(body=BankReportShape, returns=BankReportedShape)
    def post(self, receipts: list[dict[str, Any]]) -> receiving.Reported:
        """Report receipts, as the bank. Repeats are ignored; a repeat with other contents refuses them all."""
        return receiving.report_receipts(actor=self.actor, receipts=[Incoming(**each) for each in receipts])


class StatementFile(api.ImportEndpoint):
    roles, importer = (Role.BANK,), imports.STATEMENT


class Assignment(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(body=ReceiptAssignmentShape, returns=BankReceiptShape)
    def post(self, receipt_id: int, participant: str, reference: str) -> Receipt:
        """Credit an unidentified receipt to a participant."""
        return receiving.assign_receipt(
            actor=self.actor, receipt_id=receipt_id, participant=participant, reference=reference
        )


class Return(api.Endpoint):
    roles = (Role.MARKET_OPERATOR,)

    @api.handles(returns=BankReceiptShape)
    def post(self, receipt_id: int) -> Receipt:
        """Order the bank to send an unidentified receipt back."""
        return receiving.return_receipt(actor=self.actor, receipt_id=receipt_id)


class Payouts(api.Endpoint):
    roles = transfers.READERS

    @api.handles(query=PayoutQuery, returns=PayoutShape, paged=True)
    def get(self, status: PayoutStatus | None = None, day: date | None = None) -> QuerySet[Payout]:
        """List payouts, newest first."""
        return transfers.payouts(actor=self.actor, status=status, day=day)


class PayoutList(api.Endpoint):
    roles = (Role.MARKET_OPERATOR, Role.BANK)

    @api.handles(returns=PayoutShape, many=True)
    def get(self) -> QuerySet[Payout]:
        """Fetch the payouts that the bank is to make."""
        return transfers.to_pay(actor=self.actor)

    @api.handles(returns=PayoutShape, many=True)
    def post(self) -> list[Payout]:
        """Bring today's list up to date, as the market operator. Answers with the payouts that were added."""
        return payouts.list_payouts(actor=self.actor)


class Confirmations(api.Endpoint):
    roles = (Role.BANK,)

    @api.handles(body=PayoutsMadeShape, returns=PayoutShape, many=True)
    def post(self, made: list[dict[str, Any]]) -> list[Payout]:
        """Confirm payouts. Repeats are ignored, and left out of the answer."""
        return payouts.confirm_payouts(actor=self.actor, confirmations=[Confirmation(**each) for each in made])


class AccountForPayouts(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(body=PayoutAccountShape, returns=PayoutAccountShape)
    def put(self, iban: str) -> PayoutAccount:
        """Notify the account to which I am paid."""
        return payouts.set_payout_account(actor=self.actor, iban=iban)


class Refunds(api.Endpoint):
    roles = (Role.PARTICIPANT,)

    @api.handles(returns=AmountDueShape, status=201)
    def post(self) -> OpenItem:
        """Have my overpayment paid back."""
        return receiving.request_refund(actor=self.actor)
