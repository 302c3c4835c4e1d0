"""Meters, and the configurations that they stand in."""

from django.db import models
from django.db.models import Q

from mms.core.schema import Dated, never_deleted, no_overlap, period_not_empty
from registration.models.participants import Region
from registration.models.units import Unit


class Meter(Dated):
    code = models.CharField(max_length=32, unique=True)
    region = models.ForeignKey(Region, models.PROTECT, null=True, blank=True, related_name="meters")

    class Meta:
        constraints = [period_not_empty("meter")]
        triggers = never_deleted("code")

    def __str__(self) -> str:
        return self.code


class _Placement(Dated):
    """A meter in a configuration, with its loss factors TKK and HKK (DUY 85) in units of 10⁻⁸."""

    transformer_loss_e8 = models.PositiveIntegerField(default=0)
    line_loss_e8 = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True


class UnitMeter(_Placement):
    """A meter in a unit's configuration: added with sign 1, subtracted with sign -1."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="unit_meters")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="unit_meters")
    sign = models.SmallIntegerField()

    class Meta:
        constraints = [
            *no_overlap("unit_meter", "meter", "unit"),
            models.CheckConstraint(name="unit_meter_sign", condition=Q(sign__in=[-1, 1])),
        ]


class GridMeter(_Placement):
    """A meter in the transmission configuration, over which the loss factor is taken (DUY 86)."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="grid_meters")

    class Meta:
        constraints = no_overlap("grid_meter", "meter")
