"""Restrictions, warnings and reports."""

from django.db import models
from django.db.models import Q

from mms.core import clock
from mms.core.schema import append_only, never_deleted, one_of
from registration.models.participants import Participant
from registration.rules.kinds import Activity
from registration.rules.violations import WarningState, warning_state


class Restriction(models.Model):
    """A participant's standing: what it may not do, and why. `cause` lets whoever imposed it lift it."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="restrictions")
    activity = models.CharField(max_length=20)
    cause = models.CharField(max_length=30)
    reason = models.JSONField(help_text="Wordings.")
    rule = models.CharField(max_length=30, blank=True)
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [one_of("restriction", "activity", Activity)]
        triggers = never_deleted("participant", "activity", "cause", "starts_at")


class WrittenWarning(models.Model):
    """An operator's notice that a participant has broken a rule (DUY 137)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="warnings")
    issuer = models.CharField(max_length=20, help_text="The operator's role.")
    rule = models.CharField(max_length=30)
    violation = models.JSONField(help_text="Wordings.")
    occurred_on = models.DateField()
    reference = models.CharField(max_length=100, blank=True, help_text="Names the case, which is warned of only once.")
    repeats = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    issued_at = models.DateTimeField()
    issued_by = models.CharField(max_length=150)
    remedy_by = models.DateField(help_text="The last day.")
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)
    remedy = models.JSONField(null=True, help_text="Wordings.")
    remedied_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="warning_once_per_case", fields=["participant", "reference"], condition=~Q(reference="")
            )
        ]
        triggers = never_deleted(
            "participant",
            "issuer",
            "rule",
            "violation",
            "occurred_on",
            "reference",
            "repeats",
            "issued_at",
            "issued_by",
            "remedy_by",
        )

    @property
    def state(self) -> WarningState:
        return warning_state(
            is_reported=hasattr(self, "report"),
            is_repeat=self.repeats_id is not None,
            is_remedied=self.remedied_at is not None,
            remedy_by=self.remedy_by,
            today=clock.today(),
        )


class AuthorityReport(models.Model):
    """A report to the Energy Market Regulatory Authority. Its text is fixed when it is made."""

    warning = models.OneToOneField(WrittenWarning, models.PROTECT, related_name="report")
    sections = models.JSONField(help_text="Pairs of a heading and a text, each as wordings.")
    made_at = models.DateTimeField()
    made_by = models.CharField(max_length=150)

    class Meta:
        triggers = append_only()
