"""What happens to submissions after the gate."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from markets.balancing.rules.changes import ChangeKind, ChangeState
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Unit


class _AboutUnit(models.Model):
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    day = models.DateField(db_index=True)
    reason = models.TextField()
    requested_at = models.DateTimeField()
    requested_by = models.CharField(max_length=150)

    class Meta:
        abstract = True


class CorrectionRequest(_AboutUnit):
    """The system operator's call to mend a material error, which reopens the unit's day (DUY 68(1)(b))."""

    schedule_version = models.PositiveIntegerField()
    offer_version = models.PositiveIntegerField()

    class Meta:
        triggers = append_only()


class SubmissionConfirmation(models.Model):
    """The versions that stood, by unit code, when the checks ended (DUY 69(4)). The day's latest row counts."""

    day = models.DateField(db_index=True)
    confirmed_at = models.DateTimeField()
    schedule_versions = models.JSONField()
    offer_versions = models.JSONField()

    class Meta:
        triggers = append_only()


class Change(_AboutUnit):
    """A request to change offer volumes (DUY 71(2)) or the available capacity (DUY 71/A).

    It has lapsed if it is still pending after `decide_by`; that is read from the clock, not stored.
    """

    kind = models.CharField(max_length=12)
    first_hour = models.PositiveSmallIntegerField()
    last_hour = models.PositiveSmallIntegerField()
    direction = models.CharField(max_length=4, blank=True)
    levels_mw = ArrayField(models.IntegerField(), default=list)
    available_kw = models.BigIntegerField(null=True)
    decide_by = models.DateTimeField()
    status = models.CharField(max_length=9, default=ChangeState.PENDING.value)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.CharField(max_length=150, blank=True)
    answer = models.TextField(blank=True)
    raised_hours = ArrayField(models.PositiveSmallIntegerField(), default=list)

    class Meta:
        constraints = [one_of("change", "kind", ChangeKind), one_of("change", "status", ChangeState)]
        triggers = never_deleted(
            "unit", "day", "reason", "kind", "first_hour", "last_hour", "direction", "levels_mw", "available_kw"
        )

    @property
    def hours(self) -> range:
        return range(self.first_hour, self.last_hour + 1)


class Fallback(models.Model):
    """A similar day's schedules and offers, taken for the units that could give none (DUY 76(1))."""

    day = models.DateField(db_index=True)
    similar_day = models.DateField()
    reason = models.TextField()
    units = ArrayField(models.TextField())
    declared_at = models.DateTimeField()
    declared_by = models.CharField(max_length=150)
    ended_at = models.DateTimeField(null=True)

    class Meta:
        triggers = never_deleted("day", "similar_day", "reason", "units")
