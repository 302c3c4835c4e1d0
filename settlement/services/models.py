"""Runs of a month's ancillary service charges, their payment notices, and the invoices drawn from those."""

from datetime import date

from django.db import models
from django.db.models import Q

from markets.ancillary.rules.services import Service
from mms.core import calendar, clock
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Unit
from settlement.billing.models import OpenItem
from settlement.billing.rules.invoices import Side, Totals, vat_kurus
from settlement.services.rules.invoices import InvoiceKind, InvoiceStatus
from settlement.statements.rules.items import RunKind


class ServiceRun(models.Model):
    month = models.DateField()
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20)
    published_at = models.DateTimeField()
    reason = models.JSONField(default=dict, help_text="Why it was calculated again. Only operators read it.")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="service_run_number", fields=["month", "number"]),
            models.UniqueConstraint(
                name="service_run_one_final", fields=["month"], condition=Q(kind=RunKind.FINAL.value)
            ),
            one_of("service_run", "kind", RunKind),
        ]
        triggers = append_only()


class PaymentNotice(models.Model):
    """What one run says to one provider (ASR 60). A correction's lines restate the whole month."""

    run = models.ForeignKey(ServiceRun, models.PROTECT, related_name="notices")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    receivable_kurus = models.BigIntegerField(help_text="Before tax.")
    payable_kurus = models.BigIntegerField(help_text="Before tax.")
    vat_percent = models.DecimalField(max_digits=9, decimal_places=6)

    class Meta:
        constraints = [models.UniqueConstraint(name="payment_notice_once", fields=["run", "participant"])]
        triggers = append_only()

    @property
    def receivable(self) -> Totals:
        return Totals(self.receivable_kurus, vat_kurus(self.receivable_kurus, self.vat_percent))

    @property
    def payable(self) -> Totals:
        return Totals(self.payable_kurus, vat_kurus(self.payable_kurus, self.vat_percent))


class NoticeLine(models.Model):
    """One item of one service and unit, in one direction."""

    notice = models.ForeignKey(PaymentNotice, models.PROTECT, related_name="lines")
    service = models.CharField(max_length=30)
    item = models.CharField(max_length=60)
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+")
    title = models.JSONField()
    amount_kurus = models.BigIntegerField(help_text="Positive when the provider receives it.")
    workings = models.JSONField(help_text="Each charge's day, hour, amount, formula, inputs and article.")
    carries = models.ForeignKey(PaymentNotice, models.PROTECT, null=True, related_name="+", help_text="A correction.")

    class Meta:
        ordering = ["id"]
        constraints = [one_of("notice_line", "service", Service)]
        triggers = append_only()


class Adjustment(models.Model):
    """What a correction changed in one service's payments or fees. The next final notice carries it (ASR 63)."""

    notice = models.ForeignKey(PaymentNotice, models.PROTECT, related_name="adjustments")
    service = models.CharField(max_length=30)
    side = models.CharField(max_length=20)
    before_kurus = models.BigIntegerField()
    after_kurus = models.BigIntegerField()

    class Meta:
        ordering = ["id"]
        constraints = [one_of("adjustment", "service", Service), one_of("adjustment", "side", Side)]
        triggers = append_only()

    @property
    def amount_kurus(self) -> int:
        return self.after_kurus - self.before_kurus


class ServiceInvoice(models.Model):
    """A provider's invoice as received, or one that the system operator issues (ASR 61, 62)."""

    kind = models.CharField(max_length=20)
    side = models.CharField(max_length=20, help_text="As the provider sees it.")
    number = models.CharField(max_length=16, unique=True, help_text="Also the payment reference.")
    own_number = models.CharField(max_length=32, blank=True, help_text="The provider's, on its own invoice.")
    notice = models.ForeignKey(PaymentNotice, models.PROTECT, related_name="invoices")
    provider_name = models.CharField(max_length=200)
    provider_address = models.CharField(max_length=300, blank=True)
    provider_tax_number = models.CharField(max_length=10, blank=True)
    before_tax_kurus = models.BigIntegerField()
    vat_kurus = models.BigIntegerField()
    notified_at = models.DateTimeField()
    item = models.OneToOneField(
        OpenItem, models.PROTECT, null=True, related_name="+", help_text="None if returned at once."
    )
    interest_on = models.OneToOneField("self", models.PROTECT, null=True, related_name="+")
    formula = models.JSONField(default=dict, help_text="Of interest.")
    returned_at = models.DateTimeField(null=True)
    return_reason = models.JSONField(default=dict)

    class Meta:
        constraints = [
            one_of("service_invoice", "kind", InvoiceKind),
            one_of("service_invoice", "side", Side),
            models.UniqueConstraint(
                name="service_invoice_once", fields=["notice", "kind"], condition=Q(returned_at=None, interest_on=None)
            ),
        ]
        triggers = never_deleted(
            "kind",
            "side",
            "number",
            "own_number",
            "notice",
            "provider_name",
            "provider_address",
            "provider_tax_number",
            "before_tax_kurus",
            "vat_kurus",
            "notified_at",
            "item",
            "interest_on",
            "formula",
        )

    @property
    def notified_on(self) -> date:
        return calendar.day_of(self.notified_at)

    @property
    def total_kurus(self) -> int:
        return self.before_tax_kurus + self.vat_kurus

    @property
    def outstanding_kurus(self) -> int:
        return self.item.outstanding_kurus if self.item else 0

    @property
    def status(self) -> InvoiceStatus:
        if self.returned_at or self.item is None:
            return InvoiceStatus.RETURNED
        if not self.item.outstanding_kurus:
            return InvoiceStatus.PAID
        return InvoiceStatus.OVERDUE if self.item.due_at and clock.now() > self.item.due_at else InvoiceStatus.OPEN
