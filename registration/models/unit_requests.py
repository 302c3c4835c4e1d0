"""Applications for a settlement unit (DUY 28), and for its registration as a balancing unit (DUY 31)."""

from django.db import models

from mms.core.models import Document
from mms.core.schema import append_only, never_deleted, one_of
from registration.models.participants import Participant, Zone
from registration.models.units import TechnicalFields, Unit
from registration.rules.units import Paper, Stage


class _Request(models.Model):
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    valid_from = models.DateField()
    stage = models.CharField(max_length=20)
    applied_at = models.DateTimeField()
    decided_at = models.DateTimeField(null=True, blank=True)
    reason = models.CharField(max_length=1000, blank=True)

    class Meta:
        abstract = True


class UnitApplication(_Request):
    leader = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="+")
    code = models.CharField(max_length=32)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=20)
    category = models.CharField(max_length=30, blank=True)
    connection = models.CharField(max_length=20)
    fuel = models.CharField(max_length=20, blank=True)
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    capacity_kw = models.PositiveBigIntegerField()

    class Meta:
        constraints = [one_of("unit_application", "stage", Stage)]
        triggers = never_deleted("participant", "code")


class UnitPaper(models.Model):
    application = models.ForeignKey(UnitApplication, models.PROTECT, related_name="papers")
    kind = models.CharField(max_length=30)
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")

    class Meta:
        constraints = [one_of("unit_paper", "kind", Paper)]
        triggers = append_only()


class BalancingApplication(_Request, TechnicalFields):
    """Its `document` is a plant's provisional acceptance (DUY 31(6)), or a consumer's consent (DUY 31(4))."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="balancing_applications")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")
    due_on = models.DateField()

    class Meta:
        constraints = [one_of("balancing_application", "stage", Stage)]
        triggers = never_deleted("participant", "unit")
