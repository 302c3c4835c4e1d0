"""What the system operator's desk records beside instructions."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from markets.balancing.rules.kinds import Direction
from markets.balancing.rules.proposals import SkipGround
from mms.core.schema import append_only, one_of
from registration.models import Unit, Zone


class DemandForecast(models.Model):
    """One version of a zone's expected consumption, by hour. The highest version stands."""

    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    version = models.PositiveIntegerField()
    demand_wh = ArrayField(models.BigIntegerField())
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        constraints = [models.UniqueConstraint(name="demand_forecast_version", fields=["day", "zone", "version"])]
        triggers = append_only()


class SkippedOffer(models.Model):
    """A unit that a dispatcher passed over in meeting a need, and why (TAG 3.1)."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    day = models.DateField(db_index=True)
    direction = models.CharField(max_length=4, help_text="Of the need.")
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    ground = models.CharField(max_length=30)
    note = models.TextField(blank=True)
    skipped_at = models.DateTimeField()
    skipped_by = models.CharField(max_length=150)

    class Meta:
        constraints = [one_of("skipped_offer", "direction", Direction), one_of("skipped_offer", "ground", SkipGround)]
        triggers = append_only()
