"""Sanctions and their restrictions, warnings, reports, and assignments of rights."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from mms.core import clock
from mms.core.schema import Dated, append_only, never_deleted, one_of, period_not_empty
from registration.models.participants import Participant
from registration.rules.kinds import Activity
from registration.rules.standing import RequestState, SanctionKind, SanctionState
from registration.rules.violations import WarningState, warning_state


class Sanction(models.Model):
    """A ban (DUY 135) or a suspension. The markets read its restrictions, one for each activity."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="sanctions")
    kind = models.CharField(max_length=20)
    activities = ArrayField(models.CharField(max_length=20))
    cause = models.CharField(max_length=30)
    reason = models.JSONField(help_text="Wordings.")
    rule = models.CharField(max_length=30, blank=True)
    decision = models.CharField(max_length=200, blank=True, help_text="The Board's.")
    imposed_by = models.CharField(max_length=150)
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(null=True)
    lifted_at = models.DateTimeField(null=True)
    lifted_by = models.CharField(max_length=150, blank=True)
    lift_reason = models.JSONField(default=dict, help_text="Wordings.")

    class Meta:
        constraints = [one_of("sanction", "kind", SanctionKind)]
        triggers = never_deleted("participant", "kind", "activities", "reason", "decision", "starts_at", "ends_at")

    @property
    def state(self) -> SanctionState:
        now = clock.now()
        if self.lifted_at:
            return SanctionState.LIFTED
        if self.ends_at and self.ends_at <= now:
            return SanctionState.ENDED
        return SanctionState.IN_FORCE if self.starts_at <= now else SanctionState.COMING


class Assignment(Dated):
    """A participant's rights, assigned to another with an operator's approval (DUY 138)."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="assignments")
    approver = models.CharField(max_length=20, help_text="The operator's role.")
    assignee = models.CharField(max_length=200)
    tax_number = models.CharField(max_length=10)
    rights = models.TextField()
    requested_at = models.DateTimeField()
    state = models.CharField(max_length=20)
    reason = models.TextField(blank=True)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.CharField(max_length=150, blank=True)

    class Meta:
        constraints = [period_not_empty("assignment"), one_of("assignment", "state", RequestState)]
        triggers = never_deleted(
            "participant", "approver", "assignee", "tax_number", "rights", "valid_from", "valid_to"
        )


class Restriction(models.Model):
    """A participant's standing: what it may not do, and why. `cause` lets whoever imposed it lift it."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="restrictions")
    sanction = models.ForeignKey(Sanction, models.PROTECT, null=True, related_name="restrictions")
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
