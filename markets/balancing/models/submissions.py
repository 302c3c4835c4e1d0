"""What participants submit."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from markets.balancing.rules.submissions import UnitSchedule
from mms.core.schema import append_only
from registration.models import Participant, Unit


class _Submission(models.Model):
    """One version of what a participant gave for a unit and day. The highest version stands."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    day = models.DateField()
    version = models.PositiveIntegerField()
    submitted_at = models.DateTimeField()
    submitted_by = models.CharField(max_length=150)

    class Meta:
        abstract = True


class Schedule(_Submission):
    """The FDGS (KGÜP) and the available capacity, by hour (DUY 69)."""

    fdgs_wh = ArrayField(models.BigIntegerField())
    available_kw = ArrayField(models.BigIntegerField())
    quarters_wh = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(name="schedule_version", fields=["day", "unit", "version"])]
        triggers = append_only()

    @property
    def quarters(self) -> dict[int, list[int]]:
        """The energy of each quarter, for the hours that were given in detail. Any other hour is flat."""
        return {int(hour): quarters for hour, quarters in self.quarters_wh.items()}

    def given(self, unit: str) -> UnitSchedule:
        return UnitSchedule(unit, self.fdgs_wh, self.available_kw, self.quarters)


class Offer(_Submission):
    """Up and down offers (DUY 70). Each array is hours by levels, and a level of 0 MW is padding.

    The database can thus hand over one hour of every unit without the other twenty-three.
    """

    up_mw = ArrayField(ArrayField(models.IntegerField()))
    up_price_kurus = ArrayField(ArrayField(models.IntegerField()))
    down_mw = ArrayField(ArrayField(models.IntegerField()))
    down_price_kurus = ArrayField(ArrayField(models.IntegerField()))

    class Meta:
        constraints = [models.UniqueConstraint(name="offer_version", fields=["day", "unit", "version"])]
        triggers = append_only()
