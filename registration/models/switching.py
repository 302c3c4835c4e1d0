"""Eligible consumers' changes of supplier (DUY 30/A)."""

from django.db import models
from django.db.models import Q

from mms.core.schema import Dated, append_only, never_deleted, no_overlap, one_of
from registration.models.participants import Participant, Region
from registration.models.units import Unit
from registration.rules.switching import SwitchKind, SwitchState, Verdict


class RegionUnit(Dated):
    """A unit that takes all that a region consumes, less the consumers who have a supplier of their own."""

    region = models.ForeignKey(Region, models.PROTECT, related_name="region_units")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="region_units")

    class Meta:
        constraints = no_overlap("region_unit", "unit")


class Switch(models.Model):
    """An application of `month`, to take effect on the first of the next.

    The meter is named by its code, since a new consumer's is registered only when the switch takes effect.
    """

    month = models.DateField()
    meter = models.CharField(max_length=32, db_collation="C")
    kind = models.CharField(max_length=10)
    applicant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+", db_index=False)
    old_supplier = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    old_unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+", db_index=False)
    region = models.ForeignKey(Region, models.PROTECT, null=True, related_name="+", db_index=False)
    region_unit = models.ForeignKey(Unit, models.PROTECT, null=True, related_name="+", db_index=False)
    consumer_name = models.CharField(max_length=200)
    consumer_number = models.CharField(max_length=11)
    profile_group = models.CharField(max_length=32, db_default="")
    transformer_loss_e8 = models.PositiveIntegerField(db_default=0)
    line_loss_e8 = models.PositiveIntegerField(db_default=0)
    signed_on = models.DateField(null=True, help_text="The date of the purchase and sale notification form.")
    entered_at = models.DateTimeField()
    state = models.CharField(max_length=10, db_default=SwitchState.ENTERED.value)
    supplier_verdict = models.CharField(max_length=10, db_default=Verdict.NOT_NEEDED.value)
    reader_verdict = models.CharField(max_length=10, db_default=Verdict.NOT_NEEDED.value)
    is_contested = models.BooleanField(db_default=False)
    reason = models.CharField(max_length=500, db_default="")
    decided_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            one_of("switch", "kind", SwitchKind),
            one_of("switch", "state", SwitchState),
            one_of("switch", "supplier_verdict", Verdict),
            one_of("switch", "reader_verdict", Verdict),
            models.UniqueConstraint(
                name="switch_one_winner",
                fields=["month", "meter"],
                condition=Q(state__in=["approved", "effective"], unit__isnull=False),
            ),
        ]
        indexes = [models.Index(name="switch_by_month", fields=["month", "meter"])]
        triggers = never_deleted("month", "meter", "kind", "applicant", "unit", "signed_on", "entered_at")


class SwitchIndex(models.Model):
    """The index at a month's end: the old supplier's last and the new one's first (DUY 30/A(6)). The latest holds."""

    month = models.DateField()
    meter = models.CharField(max_length=32, db_collation="C")
    index_wh = models.PositiveBigIntegerField()
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        indexes = [models.Index(name="switch_index_by_month", fields=["month", "meter"])]
        triggers = append_only()
