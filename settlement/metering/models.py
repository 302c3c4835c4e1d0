"""Meter readings. Fields documented as *series* hold `rules.series.pack`, one value for each hour of the month."""

from django.db import models
from django.db.models import Q

from mms.core.models import Run
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Meter, Region
from settlement.metering.rules.readings import Timing
from settlement.metering.rules.uploads import UploadKind, UploadStatus


class MeterMonth(models.Model):
    """One version of a meter's readings for a month, whole: what an upload left out is carried over."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="months", db_index=False)
    month = models.DateField()
    version = models.PositiveIntegerField()
    supply_wh = models.BinaryField(help_text="Series; MISSING in an hour that was not read.")
    withdrawal_wh = models.BinaryField(help_text="Series; MISSING in the same hours.")
    read_hours = models.BinaryField(help_text="A bit for each hour, so that lists need not open the series.")
    total_supply_wh = models.BigIntegerField()
    total_withdrawal_wh = models.BigIntegerField()
    above_capacity_hours = models.PositiveSmallIntegerField(default=0)
    timing = models.CharField(max_length=20)
    received_at = models.DateTimeField()
    received_from = models.CharField(max_length=150)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="meter_month_version", fields=["month", "meter", "version"]),
            models.CheckConstraint(name="meter_month_first_day", condition=Q(month__day=1)),
            one_of("meter_month", "timing", Timing),
        ]
        indexes = [models.Index(name="meter_month_by_hours_read", fields=["month", "read_hours"], include=["meter"])]
        triggers = append_only()


class ProfiledTotal(models.Model):
    """One version of a profiled meter's total, for the days of a month on which it is registered (DUY 83)."""

    # Meters are never deleted, and a foreign key's check for each row would cost more than the rest of an import.
    meter = models.ForeignKey(Meter, models.PROTECT, related_name="totals", db_index=False, db_constraint=False)
    month = models.DateField()
    version = models.PositiveIntegerField()
    supply_wh = models.PositiveBigIntegerField()
    withdrawal_wh = models.PositiveBigIntegerField()
    timing = models.CharField(max_length=20)
    received_at = models.DateTimeField()
    received_from = models.CharField(max_length=150)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="profiled_total_version", fields=["month", "meter", "version"]),
            models.CheckConstraint(name="profiled_total_first_day", condition=Q(month__day=1)),
            one_of("profiled_total", "timing", Timing),
        ]
        triggers = append_only()


class Profile(models.Model):
    """One version of the shape by which a group's totals are spread over a month (DUY 83)."""

    group = models.CharField(max_length=32)
    month = models.DateField()
    version = models.PositiveIntegerField()
    weights_e6 = models.BinaryField(help_text="Series; only the proportions matter.")
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        constraints = [models.UniqueConstraint(name="profile_version", fields=["month", "group", "version"])]
        triggers = append_only()


class Upload(models.Model):
    """A file that a worker stores. It counts as received when it was handed in."""

    run = models.OneToOneField(Run, models.PROTECT, related_name="+")
    kind = models.CharField(max_length=20)
    name = models.CharField(max_length=200)
    content = models.BinaryField(help_text="Emptied once the file is stored or refused.")
    decimal_mark = models.CharField(max_length=20, blank=True)
    region = models.ForeignKey(Region, models.PROTECT, null=True, related_name="+")
    received_at = models.DateTimeField()
    received_from = models.CharField(max_length=150)
    status = models.CharField(max_length=20, default=UploadStatus.WAITING)
    outcome = models.JSONField(default=dict)

    class Meta:
        constraints = [one_of("upload", "kind", UploadKind), one_of("upload", "status", UploadStatus)]
        triggers = never_deleted("kind", "received_at", "received_from")
