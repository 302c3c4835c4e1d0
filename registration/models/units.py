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
