"""Advances, invoices, open items and the ledger. A draft is no row: it is worked out when asked for."""

from datetime import date

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from mms.core import calendar
from mms.core.quantities import lira
from mms.core.schema import append_only, never_deleted, one_of
from mms.core.text import Message, msg
from registration.models import Participant
from settlement.billing.rules.accounts import PARTICIPANT_ACCOUNTS, Account
from settlement.billing.rules.advances import Market
from settlement.billing.rules.invoices import Amounts, DocumentKind, Line, Side, Totals
from settlement.billing.rules.open_items import Counterparty, ItemKind, Means
from settlement.statements.models import SettlementRun
from settlement.statements.rules.items import Item


class Issuer(models.Model):
    """The market operator as its invoices name it. The latest row holds."""

    name = models.CharField(max_length=200)
    address = models.CharField(max_length=300, blank=True)
    tax_office = models.CharField(max_length=100, blank=True)
    tax_number = models.CharField(max_length=10, blank=True)
    iban = models.CharField(max_length=34, blank=True)

    class Meta:
        triggers = append_only()


class Hold(models.Model):
    """Keeps one participant's draft for a month from being issued, until it is released."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    month = models.DateField()
    reason = models.TextField()
    held_at = models.DateTimeField()
    released_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="hold_once", fields=["month", "participant"], condition=Q(released_at=None))
        ]
        triggers = never_deleted("participant", "month", "reason", "held_at")


class Invoice(models.Model):
    """An invoice, or the document that cancels one, with all that it says as it stood when issued."""

    kind = models.CharField(max_length=20)
    number = models.CharField(max_length=16, unique=True)
    year = models.PositiveSmallIntegerField()
    sequence = models.PositiveIntegerField()
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="invoices")
    month = models.DateField(db_index=True)
    revision = models.PositiveSmallIntegerField(help_text="1, and one more for each cancelled invoice before it.")
    run = models.ForeignKey(SettlementRun, models.PROTECT, related_name="+")
    cancels = models.OneToOneField("self", models.PROTECT, null=True, related_name="cancellation")
    reason = models.TextField(blank=True, help_text="Of a cancellation.")
    issued_at = models.DateTimeField()
    payment_due_on = models.DateField(null=True)
    payout_due_on = models.DateField(null=True)
    issuer = models.ForeignKey(Issuer, models.PROTECT, null=True, related_name="+")
    recipient_name = models.CharField(max_length=200)
    recipient_address = models.CharField(max_length=300, blank=True)
    recipient_tax_number = models.CharField(max_length=10, blank=True)
    vat_percent = models.DecimalField(max_digits=9, decimal_places=6)
    payable_kurus = models.BigIntegerField(help_text="Before tax.")
    payable_vat_kurus = models.BigIntegerField()
    receivable_kurus = models.BigIntegerField(help_text="Before tax.")
    receivable_vat_kurus = models.BigIntegerField()
    payable_advances_kurus = models.BigIntegerField()
    receivable_advances_kurus = models.BigIntegerField()

    class Meta:
        constraints = [
            one_of("invoice", "kind", DocumentKind),
            models.UniqueConstraint(name="invoice_sequence", fields=["year", "sequence"]),
            models.UniqueConstraint(name="invoice_once", fields=["participant", "month", "revision", "kind"]),
            models.CheckConstraint(
                name="invoice_cancels",
                condition=Q(kind=DocumentKind.INVOICE.value, cancels=None)
                | Q(kind=DocumentKind.CANCELLATION.value, cancels__isnull=False),
            ),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return self.number

    @property
    def issued_on(self) -> date:
        return calendar.day_of(self.issued_at)

    @property
    def cancelled_by(self) -> "Invoice | None":
        return getattr(self, "cancellation", None)

    @property
    def is_in_force(self) -> bool:
        return self.kind == DocumentKind.INVOICE and self.cancelled_by is None

    @property
    def amounts(self) -> Amounts:
        return Amounts(
            tuple(Line(Item(row.item), Side(row.side), row.amount_kurus, row.volume_wh) for row in self.lines.all()),
            self.vat_percent.normalize() + 0,
            Totals(self.payable_kurus, self.payable_vat_kurus, self.payable_advances_kurus),
            Totals(self.receivable_kurus, self.receivable_vat_kurus, self.receivable_advances_kurus),
        )


class InvoiceLine(models.Model):
    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="lines")
    item = models.CharField(max_length=30)
    side = models.CharField(max_length=20)
    amount_kurus = models.BigIntegerField()
    volume_wh = models.BigIntegerField(null=True)

    class Meta:
        ordering = ["id"]
        constraints = [one_of("invoice_line", "side", Side)]
        triggers = append_only()


class LedgerTransaction(models.Model):
    """One event in the books. `reference` is its document's number, so that nothing is posted twice."""

    kind = models.CharField(max_length=30)
    reference = models.CharField(max_length=200)
    at = models.DateTimeField()
    books = models.CharField(max_length=20, default=Counterparty.MARKET_OPERATOR.value, help_text="Whose they are.")

    class Meta:
        indexes = [models.Index(name="ledger_transaction_by_time", fields=["books", "at"], include=["id"])]
        constraints = [
            models.UniqueConstraint(name="ledger_transaction_once", fields=["kind", "reference"]),
            one_of("ledger_transaction", "books", Counterparty),
        ]
        triggers = append_only()


class Posting(models.Model):
    transaction = models.ForeignKey(LedgerTransaction, models.PROTECT, related_name="postings")
    account = models.CharField(max_length=30)
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    amount_kurus = models.BigIntegerField(help_text="A debit is positive, a credit negative.")

    class Meta:
        indexes = [
            models.Index(
                name="posting_overpayments", fields=["participant"], condition=Q(account=Account.OVERPAYMENTS.value)
            )
        ]
        constraints = [
            one_of("posting", "account", Account),
            models.CheckConstraint(name="posting_not_zero", condition=~Q(amount_kurus=0)),
            models.CheckConstraint(
                name="posting_participant_by_account",
                condition=Q(account__in=[a.value for a in PARTICIPANT_ACCOUNTS], participant__isnull=False)
                | (~Q(account__in=[a.value for a in PARTICIPANT_ACCOUNTS]) & Q(participant=None)),
            ),
        ]
        triggers = [
            *append_only(),
            pgtrigger.Trigger(
                name="balanced",
                when=pgtrigger.After,
                operation=pgtrigger.Insert,
                timing=pgtrigger.Deferred,
                func="""
                    IF (SELECT sum(amount_kurus) FROM billing_posting WHERE transaction_id = NEW.transaction_id) <> 0
                    THEN RAISE check_violation USING MESSAGE = 'A ledger transaction does not balance.';
                    END IF;
                    RETURN NULL;
                """,
            ),
        ]


class CarriedBalance(models.Model):
    """An account's sums up to and with a transaction, so that a trial balance need not add up years of postings."""

    last_transaction_id = models.BigIntegerField(help_text="In whichever books. No lower number can still be added.")
    books = models.CharField(max_length=20)
    account = models.CharField(max_length=30)
    debit_kurus = models.BigIntegerField()
    credit_kurus = models.BigIntegerField()

    class Meta:
        constraints = [
            one_of("carried_balance", "books", Counterparty),
            one_of("carried_balance", "account", Account),
            models.UniqueConstraint(name="carried_balance_once", fields=["last_transaction_id", "books", "account"]),
        ]
        triggers = append_only()


class OpenItem(models.Model):
    """An amount that a participant must pay or is owed. Only `operations.open_items` writes it."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    counterparty = models.CharField(max_length=20, default=Counterparty.MARKET_OPERATOR.value)
    side = models.CharField(max_length=20, help_text="As the participant sees it.")
    kind = models.CharField(max_length=20)
    reference = models.CharField(max_length=40, unique=True, help_text="What a payment must quote.")
    document = models.CharField(max_length=40, db_index=True, help_text="The number of its notice or invoice.")
    amount_kurus = models.BigIntegerField()
    outstanding_kurus = models.BigIntegerField(help_text="The amount less its settlements.")
    is_shared_out = models.BooleanField(default=False, help_text="Its loss was charged to the other participants.")
    notified_at = models.DateTimeField()
    due_at = models.DateTimeField(null=True, help_text="Empty while a payout waits for the creditor's invoice.")
    last_settled_at = models.DateTimeField(null=True, help_text="The latest `at` among its settlements.")

    class Meta:
        indexes = [
            models.Index(name="open_item_unsettled", fields=["due_at"], condition=Q(outstanding_kurus__gt=0)),
            models.Index(name="open_item_settled_late", fields=["id"], condition=Q(last_settled_at__gt=F("due_at"))),
        ]
        constraints = [
            one_of("open_item", "counterparty", Counterparty),
            one_of("open_item", "side", Side),
            one_of("open_item", "kind", ItemKind),
            models.CheckConstraint(
                name="open_item_amounts",
                condition=Q(amount_kurus__gt=0, outstanding_kurus__gte=0, outstanding_kurus__lte=F("amount_kurus")),
            ),
        ]
        triggers = never_deleted(
            "participant", "counterparty", "side", "kind", "reference", "document", "amount_kurus", "notified_at"
        )

    def __str__(self) -> str:
        return self.reference


class ItemSettlement(models.Model):
    """What settled an open item, in whole or in part."""

    item = models.ForeignKey(OpenItem, models.PROTECT, related_name="settlements")
    means = models.CharField(max_length=20)
    source = models.CharField(max_length=100, help_text="The bank's reference, or the document that settled it.")
    amount_kurus = models.BigIntegerField()
    at = models.DateTimeField(help_text="When the money moved, which may be before it was recorded.")

    class Meta:
        constraints = [
            one_of("item_settlement", "means", Means),
            models.CheckConstraint(name="item_settlement_positive", condition=Q(amount_kurus__gt=0)),
        ]
        triggers = append_only()


class AdvanceNotice(models.Model):
    """A participant's daily advance (DUY 132). Its number is the payment reference."""

    number = models.CharField(max_length=40, unique=True)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    day = models.DateField(db_index=True, help_text="The delivery day of the auction that it follows.")
    notified_at = models.DateTimeField()
    receivable_kurus = models.BigIntegerField()
    payable_kurus = models.BigIntegerField()
    item = models.OneToOneField(
        OpenItem, models.PROTECT, null=True, related_name="+", help_text="None if the net is 0."
    )

    class Meta:
        triggers = append_only()

    @property
    def net_kurus(self) -> int:
        return self.receivable_kurus - self.payable_kurus


class AdvanceLine(models.Model):
    """One market's trades for one delivery day, over all zones. Sales are positive amounts, purchases negative."""

    notice = models.ForeignKey(AdvanceNotice, models.PROTECT, related_name="lines")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+", db_index=False)
    market = models.CharField(max_length=20)
    day = models.DateField()
    sold_lots = ArrayField(models.BigIntegerField())
    bought_lots = ArrayField(models.BigIntegerField())
    hourly_sales_kurus = ArrayField(models.BigIntegerField())
    hourly_purchases_kurus = ArrayField(models.BigIntegerField())
    sales_kurus = models.BigIntegerField()
    purchases_kurus = models.BigIntegerField()
    difference_kurus = models.BigIntegerField()

    class Meta:
        ordering = ["id"]
        constraints = [
            one_of("advance_line", "market", Market),
            models.UniqueConstraint(name="advance_line_once", fields=["day", "market", "participant"]),
        ]
        triggers = append_only()


class CreditorInvoice(models.Model):
    """A participant's own invoice for the receivable side of `invoice` (DUY 132/C(4)). It stands until returned."""

    invoice = models.ForeignKey(Invoice, models.PROTECT, related_name="creditor_invoices")
    number = models.CharField(max_length=32)
    before_tax_kurus = models.BigIntegerField()
    vat_kurus = models.BigIntegerField()
    received_at = models.DateTimeField()
    payout_due_on = models.DateField(null=True)
    returned_at = models.DateTimeField(null=True)
    return_reason = models.TextField(blank=True)  # Empty if it was returned at once, for its amounts.

    class Meta:
        constraints = [
            models.UniqueConstraint(name="creditor_invoice_once", fields=["invoice"], condition=Q(returned_at=None))
        ]
        triggers = never_deleted("invoice", "number", "before_tax_kurus", "vat_kurus", "received_at")

    @property
    def why_returned(self) -> Message | str:
        if self.return_reason or not self.returned_at:
            return self.return_reason
        return msg(
            "The statement gives {before_tax} before tax and {vat} of VAT.",
            before_tax=lira(self.invoice.receivable_kurus),
            vat=lira(self.invoice.receivable_vat_kurus),
        )
