"""What is entered only to be published."""

from django.db import models

from mms.core.schema import append_only
from registration.models import Zone


class ReservoirLevel(models.Model):
    """A reservoir's state on one day (DUY 136(1)). The latest row for a zone, day and name holds."""

    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    day = models.DateField(db_index=True)
    reservoir = models.CharField(max_length=100)
    level_cm = models.PositiveIntegerField(help_text="Above sea level.")
    fullness_bp = models.PositiveSmallIntegerField(help_text="Of its active volume, in hundredths of a per cent.")
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        triggers = append_only()
