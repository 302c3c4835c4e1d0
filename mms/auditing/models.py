"""The audits that workers have run or are to run. `mms audit` stores nothing."""

from django.db import models

from mms.auditing.rules import Status
from mms.core.models import Run
from mms.core.schema import append_only, never_deleted


class Audit(models.Model):
    """Its result's fields are empty until its step is done."""

    step = models.OneToOneField(Run, models.PROTECT, related_name="+")
    first_day = models.DateField()
    last_day = models.DateField(help_text="Included.")
    requested_by = models.CharField(max_length=150, blank=True, help_text="Empty for the nightly one.")
    snapshot_at = models.DateTimeField(null=True)
    duration_ms = models.PositiveIntegerField(null=True)
    finding_count = models.PositiveBigIntegerField(null=True)
    statements_fingerprint = models.CharField(max_length=64, blank=True)
    ledger_fingerprint = models.CharField(max_length=64, blank=True)

    class Meta:
        triggers = never_deleted("step", "first_day", "last_day", "requested_by")

    @property
    def status(self) -> Status:
        if self.finding_count is None:
            return Status.WAITING
        return Status.FINDINGS if self.finding_count else Status.CLEAN


class CheckResult(models.Model):
    audit = models.ForeignKey(Audit, models.PROTECT, related_name="checks")
    name = models.CharField(max_length=40)
    title = models.JSONField(help_text="Wordings.")
    subjects = models.JSONField(help_text="Wordings: what `examined` counts.")
    examined = models.PositiveBigIntegerField()
    finding_count = models.PositiveBigIntegerField(help_text="Also those beyond the ones that are listed.")

    class Meta:
        ordering = ["id"]
        triggers = append_only()


class Finding(models.Model):
    result = models.ForeignKey(CheckResult, models.PROTECT, related_name="findings")
    place = models.JSONField(help_text="Wordings.")
    cause = models.JSONField(help_text="Wordings.")

    class Meta:
        triggers = append_only()
