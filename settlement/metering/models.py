"""Meter readings. Fields documented as *series* hold `rules.series.pack`, one value for each hour of the month."""

from django.db import models
from django.db.models import Q

from mms.core.schema import append_only, one_of
from registration.models import Meter
from settlement.metering.rules.readings import Timing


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
    timing = models.CharField(max_length=20)
    received_at = models.DateTimeField()
    received_from = models.CharField(max_length=150)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="meter_month_version", fields=["month", "meter", "version"]),
            models.CheckConstraint(name="meter_month_first_day", condition=Q(month__day=1)),
            one_of("meter_month", "timing", Timing),
        ]
        triggers = append_only()
