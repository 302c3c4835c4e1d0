"""Money in and out of the market operator's account. What it settled is kept with billing's open items."""

from django.db import models
from django.db.models import Q

from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant
from settlement.billing.models import OpenItem
from settlement.payments.rules.transfers import (
    BANK_REFERENCE_LENGTH,
    TEXT_LENGTH,
    Incoming,
    PayoutStatus,
    ReceiptStatus,
)


class Receipt(models.Model):
    bank_reference = models.CharField(max_length=BANK_REFERENCE_LENGTH)
    amount_kurus = models.BigIntegerField()
    received_at = models.DateTimeField()
    reference = models.CharField(max_length=TEXT_LENGTH, blank=True, help_text="What the payer wrote.")
    payer = models.CharField(max_length=TEXT_LENGTH, blank=True)
    recorded_at = models.DateTimeField()
    status = models.CharField(max_length=20, db_index=True)
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")

    class Meta:
        indexes = [models.Index(name="receipt_by_time", fields=["received_at"])]
        constraints = [
            one_of("receipt", "status", ReceiptStatus),
            models.UniqueConstraint(name="receipt_once", fields=["bank_reference"]),
            models.CheckConstraint(name="receipt_positive", condition=Q(amount_kurus__gt=0)),
            models.CheckConstraint(
                name="receipt_credited_to_somebody",
                condition=Q(status=ReceiptStatus.CREDITED.value, participant__isnull=False)
                | (~Q(status=ReceiptStatus.CREDITED.value) & Q(participant=None)),
            ),
        ]
        triggers = never_deleted("bank_reference", "amount_kurus", "received_at", "reference", "payer", "recorded_at")

    def __str__(self) -> str:
        return self.bank_reference

    @property
    def as_reported(self) -> Incoming:
        return Incoming(
            bank_reference=self.bank_reference,
            amount_kurus=self.amount_kurus,
            received_at=self.received_at,
            reference=self.reference,
            payer=self.payer,
        )


class Payout(models.Model):
    """An order to the bank: to pay a participant's open item, or to send an unidentified receipt back."""

    item = models.ForeignKey(OpenItem, models.PROTECT, null=True, related_name="+")
    receipt = models.OneToOneField(Receipt, models.PROTECT, null=True, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, related_name="+")
    payee = models.CharField(max_length=TEXT_LENGTH, blank=True)
    iban = models.CharField(max_length=34, blank=True)
    reference = models.CharField(max_length=BANK_REFERENCE_LENGTH, help_text="Of the item or the receipt.")
    amount_kurus = models.BigIntegerField()
    listed_at = models.DateTimeField()
    due_at = models.DateTimeField()
    status = models.CharField(max_length=20, default=PayoutStatus.LISTED.value, db_index=True)
    paid_at = models.DateTimeField(null=True)
    bank_reference = models.CharField(max_length=BANK_REFERENCE_LENGTH, blank=True)

    class Meta:
        indexes = [models.Index(name="payout_by_time", fields=["listed_at"])]
        constraints = [
            one_of("payout", "status", PayoutStatus),
            models.CheckConstraint(name="payout_positive", condition=Q(amount_kurus__gt=0)),
            models.CheckConstraint(
                name="payout_of_item_or_receipt",
                condition=Q(item__isnull=False, participant__isnull=False, receipt=None)
                | Q(item=None, participant=None, receipt__isnull=False),
            ),
            models.UniqueConstraint(
                name="payout_listed_once", fields=["item"], condition=Q(status=PayoutStatus.LISTED.value)
            ),
        ]
        triggers = never_deleted("item", "receipt", "participant", "payee", "iban", "amount_kurus", "listed_at")


class PayoutAccount(models.Model):
    """The one account to which a participant is paid (DUY 132/Ç(11)). Its latest row holds."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    iban = models.CharField(max_length=34)
    notified_at = models.DateTimeField()

    class Meta:
        triggers = append_only()
