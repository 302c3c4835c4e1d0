"""Defaults and the debts in them, interest invoices, and declared system failures."""

from django.db import models
from django.db.models import F, Q

from mms.core.schema import append_only, never_deleted
from registration.models import Meter, Participant, Unit
from settlement.billing.models import Issuer, OpenItem
from settlement.defaults.rules.stages import Stage
from settlement.statements.models import PassThrough


class Default(models.Model):
    """Lasts from a missed payment until nothing is overdue and the collateral is whole again."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    opened_at = models.DateTimeField()
    suspend_at = models.DateTimeField()
    remedy_by = models.DateTimeField()
    suspended_at = models.DateTimeField(null=True)
    enforced_at = models.DateTimeField(null=True)
    report = models.JSONField(default=list, help_text="To the Authority: pairs of a heading and a text, as wordings.")
    return_on = models.DateField(null=True, help_text="When the remaining collateral is returned.")
    returned_at = models.DateTimeField(null=True)
    ended_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="one_default", fields=["participant"], condition=Q(ended_at=None))]
        triggers = never_deleted("participant", "opened_at")

    @property
    def stage(self) -> Stage:
        if self.ended_at:
            return Stage.ENDED
        if self.enforced_at:
            return Stage.ENFORCED
        return Stage.SUSPENDED if self.suspended_at else Stage.CALLED


class Arrear(models.Model):
    """A debt in a default. Its item stays open when the loss is shared, so it can be paid and interest runs on."""

    default = models.ForeignKey(Default, models.PROTECT, related_name="arrears")
    item = models.ForeignKey(OpenItem, models.PROTECT, related_name="arrears")
    missed_at = models.DateTimeField()
    overdue_kurus = models.BigIntegerField()
    collateral_kurus = models.BigIntegerField(default=0)
    loss = models.OneToOneField(PassThrough, models.PROTECT, null=True, related_name="+")
    shared_kurus = models.BigIntegerField(default=0)
    recovered_kurus = models.BigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="arrear_once", fields=["default", "item"]),
            models.UniqueConstraint(name="arrear_shared_once", fields=["item"], condition=Q(shared_kurus__gt=0)),
            models.CheckConstraint(name="arrear_recovery", condition=Q(recovered_kurus__lte=F("shared_kurus"))),
        ]
        triggers = never_deleted("default", "item", "missed_at", "overdue_kurus")


class Disconnection(models.Model):
    """A metering point that its network operator is asked to disconnect (DUY 132/E(4)(a))."""

    default = models.ForeignKey(Default, models.PROTECT, related_name="disconnections")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    meter = models.ForeignKey(Meter, models.PROTECT, related_name="+")

    class Meta:
        triggers = append_only()


class InterestInvoice(models.Model):
    """A month's interest in one direction. A negative amount takes back interest that was invoiced before."""

    number = models.CharField(max_length=16, unique=True)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    month = models.DateField()
    by_operator = models.BooleanField(help_text="Whether it is the market operator that paid late.")
    issuer = models.ForeignKey(Issuer, models.PROTECT, null=True, related_name="+")
    participant_name = models.CharField(max_length=200)
    participant_tax_number = models.CharField(max_length=10, blank=True)
    amount_kurus = models.BigIntegerField()
    issued_at = models.DateTimeField()
    due_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(name="interest_once", fields=["participant", "month", "by_operator"])]
        triggers = append_only()


class InterestLine(models.Model):
    """All interest on one debt up to the month's end, less what earlier months invoiced."""

    invoice = models.ForeignKey(InterestInvoice, models.PROTECT, related_name="lines")
    item = models.ForeignKey(OpenItem, models.PROTECT, related_name="interest_lines")
    total_kurus = models.BigIntegerField()
    amount_kurus = models.BigIntegerField()
    formula = models.JSONField(help_text="Wordings.")

    class Meta:
        triggers = append_only()


class SystemFailure(models.Model):
    """What fell due from `starts_at` to `ends_at` has the new deadlines instead (DUY 132/Ç(12))."""

    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    payments_due_at = models.DateTimeField()
    payouts_due_at = models.DateTimeField()
    reason = models.CharField(max_length=500)
    declared_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class Extension(models.Model):
    """Keeps the deadline that a system failure replaced."""

    failure = models.ForeignKey(SystemFailure, models.PROTECT, related_name="extensions")
    item = models.ForeignKey(OpenItem, models.PROTECT, related_name="+")
    was_due_at = models.DateTimeField()

    class Meta:
        triggers = append_only()
