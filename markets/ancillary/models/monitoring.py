"""Frequency control's measurements, and the faults that excuse it."""

from datetime import datetime

from django.contrib.postgres.fields import ArrayField
from django.db import models

from markets.ancillary.rules.recordings import Source
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Unit


class Recording(models.Model):
    """One version of a unit's day by the second, from one source (ASR 29(1)). The highest version stands."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    day = models.DateField()
    source = models.CharField(max_length=20)
    version = models.PositiveIntegerField()
    samples = models.BinaryField(help_text="As `rules.recordings.pack` writes them.")
    hours = ArrayField(models.PositiveSmallIntegerField(), help_text="Those that have samples.")
    reserves = ArrayField(ArrayField(models.BigIntegerField()), help_text="Each hour's `Reserves` when it came in.")
    readings = ArrayField(ArrayField(models.BigIntegerField()), help_text="Each hour's `Reading` against those.")
    received_at = models.DateTimeField()
    received_from = models.CharField(max_length=150)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="recording_version", fields=["day", "unit", "source", "version"]),
            one_of("recording", "source", Source),
        ]
        triggers = append_only()


class ControlFault(models.Model):
    """A fault that keeps a unit from frequency control, notified in time (ASR 30(2), 31(2))."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    occurred_at = models.DateTimeField(db_index=True)
    phoned_at = models.DateTimeField()
    notified_at = models.DateTimeField()
    notified_by = models.CharField(max_length=150)
    cause = models.TextField()
    allowance_ends_at = models.DateTimeField()
    restored_at = models.DateTimeField(null=True)

    class Meta:
        triggers = never_deleted(
            "unit",
            "participant",
            "occurred_at",
            "phoned_at",
            "notified_at",
            "notified_by",
            "cause",
            "allowance_ends_at",
        )

    @property
    def excused_until(self) -> datetime:
        return min(self.allowance_ends_at, self.restored_at or self.allowance_ends_at)
