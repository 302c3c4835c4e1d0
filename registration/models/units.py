"""Settlement units."""

from django.db import models

from mms.core.schema import Dated, never_deleted, no_overlap, one_of
from registration.models.participants import Participant, Zone
from registration.rules.kinds import Connection, UnitKind


class Unit(models.Model):
    """A settlement unit, UEVÇB (DUY 21)."""

    code = models.CharField(max_length=32, unique=True)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=20)
    connection = models.CharField(max_length=20)
    fuel = models.CharField(max_length=20, blank=True)
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="units")
    category = models.CharField(max_length=30, blank=True, default="", db_default="")
    eic = models.CharField(max_length=16, blank=True)

    class Meta:
        constraints = [one_of("unit", "kind", UnitKind), one_of("unit", "connection", Connection)]
        triggers = never_deleted("code", "kind", "connection", "zone")

    def __str__(self) -> str:
        return self.code


class UnitRegistration(Dated):
    """Whose account a unit stands in (DUY 21(3)), its capacity, and whether it is a balancing unit (DUY 22)."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="registrations")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="unit_registrations")
    capacity_kw = models.PositiveBigIntegerField()
    is_balancing = models.BooleanField(default=False)

    class Meta:
        constraints = no_overlap("unit_registration", "unit")


class InterconnectionShare(Dated):
    """A participant's part, in units of 10⁻⁸, of a line in the transmission company's account (DUY 21(4))."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="shares")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="interconnection_shares")
    share_e8 = models.PositiveIntegerField()

    class Meta:
        constraints = no_overlap("interconnection_share", "unit", "participant")


class TechnicalFields(models.Model):
    min_stable_kw = models.PositiveBigIntegerField()
    ramp_up_kw_per_minute = models.PositiveBigIntegerField()
    ramp_down_kw_per_minute = models.PositiveBigIntegerField()
    start_minutes = models.PositiveIntegerField()
    min_up_minutes = models.PositiveIntegerField()
    min_down_minutes = models.PositiveIntegerField()

    class Meta:
        abstract = True


class TechnicalParameters(Dated, TechnicalFields):
    """A balancing unit's parameters, as the system operator approved them (DUY 31(3))."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="technical_parameters")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")

    class Meta:
        constraints = no_overlap("technical_parameters", "unit")
