"""Amounts due, receipts and payouts: the bank's desk, which the market operator shares."""

from datetime import date, datetime
from functools import partial

from mms.core import calendar, clock, web
from mms.core.actors import Role
from mms.core.quantities import lira
from mms.core.text import msg
from mms.core.web import Column, fields
from settlement.billing.rules.invoices import Side
from settlement.payments import imports
from settlement.payments.operations import payouts, receipts
from settlement.payments.queries import accounts, transfers
from settlement.payments.rules.transfers import Confirmation, Incoming, PayoutStatus, ReceiptStatus
from settlement.payments.views import parts


class AmountsDue(web.Page):
    roles, title = (Role.MARKET_OPERATOR, Role.BANK), msg("Amounts due")

    def blocks(self) -> web.Blocks:
        yield parts.tabs(self.actor)
        for side, title in (
            (Side.PAYABLE, msg("Due from participants")),
            (Side.RECEIVABLE, msg("Due to participants")),
        ):
            items = transfers.due(actor=self.actor, side=side)
            yield parts.items_table(title, items, empty=msg("Nothing is due."), first=parts.whose(self.actor))


class Receipts(web.Page):
    roles, title, picker = transfers.READERS, msg("Receipts"), "month"
    subtitle = msg("Money that has reached the market operator's account.")

    def default_date(self) -> date:
        times = transfers.receipts(actor=self.actor).order_by("-received_at").values_list("received_at", flat=True)
        return calendar.day_of(times.first() or clock.now())

    def blocks(self) -> web.Blocks:
        yield parts.tabs(self.actor)
        if self.actor.role is Role.MARKET_OPERATOR:
            yield self._assigning()
        give_back = web.RowAction(
            msg("Return"),
            lambda row: receipts.return_receipt(actor=self.actor, receipt_id=row.pk),
            when=lambda row: row.status == ReceiptStatus.UNIDENTIFIED,
            confirm=msg("Order the bank to send this money back?"),
        )
        tones = {"credited": "good", "unidentified": "warn", "returned": "muted"}
        yield web.Table(
            msg("Receipts"),
            transfers.receipts_of(actor=self.actor, month=self.month),
            [
                Column("received_at", msg("Received")),
                Column("amount_kurus", msg("Amount"), "lira", total=True),
                Column("status", msg("Status"), choices=ReceiptStatus, tones=tones),
                Column("bank_reference", msg("Bank reference"), search=True),
                Column("payer", msg("Payer"), search=True),
                Column("reference", msg("Reference"), search=True),
                *parts.whose(self.actor),
            ],
            actions=[give_back] if self.actor.role is Role.MARKET_OPERATOR else [],
            help=""
            if self.actor.role is Role.PARTICIPANT
            else msg("An unidentified receipt is listed in every month."),
            empty=msg("The bank has reported no receipt in this month."),
        )
        if self.actor.role is Role.BANK:
            yield web.Row(self._reporting(), web.Upload(imports.STATEMENT))

    def _reporting(self) -> web.Form:
        return web.Form(
            msg("Report a receipt"),
            {
                "bank_reference": fields.Text(msg("Bank reference")),
                "amount_kurus": fields.Lira(msg("Amount")),
                "received_at": fields.Instant(msg("Received"), initial=clock.now()),
                "reference": fields.Text(msg("Reference"), required=False, help=msg("What the payer wrote.")),
                "payer": fields.Text(msg("Payer"), required=False),
            },
            submit=lambda **values: receipts.report_receipts(actor=self.actor, receipts=[Incoming(**values)]),
            button=msg("Report"),
            done=msg("The receipt is on record."),
        )

    def _assigning(self) -> web.Form | None:
        waiting = transfers.receipts(actor=self.actor, status=ReceiptStatus.UNIDENTIFIED)
        if not (choices := [(str(x.pk), f"{x.bank_reference} · {lira(x.amount_kurus)} · {x.payer}") for x in waiting]):
            return None
        companies = [(x.code, f"{x.code} · {x.name}") for x in accounts.holders(actor=self.actor)]
        return web.Form(
            msg("Assign an unidentified receipt"),
            {
                "receipt": fields.Choice(msg("Receipt"), choices),
                "participant": fields.Choice(msg("Participant"), companies),
                "reference": fields.Text(msg("Debt to pay first"), required=False, help=msg("Else the earliest due.")),
            },
            submit=lambda receipt, **rest: receipts.assign_receipt(actor=self.actor, receipt_id=int(receipt), **rest),
            button=msg("Assign"),
            done=msg("Credited as of the time it arrived."),
        )


class Payouts(web.Page):
    roles, title, picker = transfers.READERS, msg("Payouts"), "month"
    subtitle = msg("Each working day the market operator lists what is due, and the bank confirms what it has paid.")

    def default_date(self) -> date:
        times = transfers.payouts(actor=self.actor).order_by("-listed_at").values_list("listed_at", flat=True)
        return calendar.day_of(times.first() or clock.now())

    def blocks(self) -> web.Blocks:
        yield parts.tabs(self.actor)
        if self.actor.role is Role.MARKET_OPERATOR:
            relist = partial(payouts.list_payouts, actor=self.actor)
            yield web.Buttons(web.Action(msg("Bring today's list up to date"), relist))
        whose = [] if self.actor.role is Role.PARTICIPANT else [Column("payee", msg("Payee"), search=True)]
        first, reference = [Column("id", msg("Number")), *whose], Column("reference", msg("Reference"), search=True)
        amount = Column("amount_kurus", msg("Amount"), "lira", total=True)
        to_pay = transfers.to_pay(actor=self.actor)
        columns = [*first, amount, Column("due_at", msg("Due")), reference, Column("iban", "IBAN")]
        yield web.Table(msg("To pay"), to_pay, columns, empty=msg("No payout waits for the bank."))
        if self.actor.role is Role.BANK and (waiting := list(to_pay)):
            choices = [(str(x.pk), f"{x.pk} · {x.payee} · {lira(x.amount_kurus)}") for x in waiting]
            yield web.Form(
                msg("Confirm payouts"),
                {
                    "numbers": fields.Choices(msg("Payouts"), choices),
                    "bank_reference": fields.Text(msg("Bank reference")),
                    "paid_at": fields.Instant(msg("Paid at"), initial=clock.now()),
                },
                submit=self._confirm,
                button=msg("Confirm"),
                done=msg("Confirmed."),
            )
        yield web.Table(
            msg("The month's payouts"),
            transfers.payouts_of(actor=self.actor, month=self.month),
            [
                *first,
                Column("amount_kurus", msg("Amount"), "lira"),
                Column("status", msg("Status"), choices=PayoutStatus, tones={"paid": "good", "listed": "warn"}),
                Column("paid_at", msg("Paid at")),
                reference,
                Column("bank_reference", msg("Bank reference"), search=True),
            ],
            empty=msg("No payout was listed in this month."),
        )

    def _confirm(self, numbers: list[str], bank_reference: str, paid_at: datetime) -> None:
        paid = [Confirmation(payout_id=int(x), bank_reference=bank_reference, paid_at=paid_at) for x in numbers]
        payouts.confirm_payouts(actor=self.actor, confirmations=paid)
