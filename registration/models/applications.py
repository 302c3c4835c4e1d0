"""Applications to join the market or a group, and the agreements."""

from django.db import models
from django.db.models import Q

from mms.core.models import Document
from mms.core.schema import append_only, never_deleted, one_of
from registration.models.participants import Participant
from registration.rules.joining import OPEN, AgreementKind, ApplicationState, Paper
from registration.rules.standing import PENDING, RequestState


class Application(models.Model):
    """A company's application to be registered (DUY 26). Whoever holds its key is the applicant."""

    key_sha256 = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=200)
    licence = models.CharField(max_length=20)
    licence_number = models.CharField(max_length=50)
    tax_number = models.CharField(max_length=10)
    address = models.CharField(max_length=300)
    contact = models.CharField(max_length=150)
    email = models.EmailField()
    language = models.CharField(max_length=2)
    filed_at = models.DateTimeField()
    state = models.CharField(max_length=20)
    due_on = models.DateField(null=True, help_text="The last day for whoever must act next.")
    participant = models.OneToOneField(Participant, models.PROTECT, null=True, related_name="application")
    authority_informed_at = models.DateTimeField(null=True)
    authority_letter = models.CharField(max_length=200, blank=True)

    class Meta:
        constraints = [
            one_of("application", "state", ApplicationState),
            models.UniqueConstraint(
                name="application_one_open", fields=["tax_number"], condition=Q(state__in=[s.value for s in OPEN])
            ),
        ]
        triggers = never_deleted("key_sha256", "filed_at")

    @property
    def is_open(self) -> bool:
        return self.state in OPEN


class ApplicationStep(models.Model):
    application = models.ForeignKey(Application, models.PROTECT, related_name="steps")
    at = models.DateTimeField()
    state = models.CharField(max_length=20, help_text="The state that it led to.")
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        triggers = append_only()


class ApplicationDocument(models.Model):
    application = models.ForeignKey(Application, models.PROTECT, related_name="documents")
    paper = models.CharField(max_length=20)
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["id"]
        constraints = [one_of("application_document", "paper", Paper)]
        triggers = append_only()


class Agreement(models.Model):
    """One version of a standard agreement (DUY 25)."""

    kind = models.CharField(max_length=20)
    version = models.PositiveIntegerField()
    text = models.TextField(help_text="As the Authority approved it. This is what binds.")
    english_text = models.TextField(blank=True, help_text="A translation, for information.")
    approval = models.CharField(max_length=200, help_text="The Authority's approval of this text.")
    published_at = models.DateTimeField()

    class Meta:
        constraints = [
            one_of("agreement", "kind", AgreementKind),
            models.UniqueConstraint(name="agreement_version", fields=["kind", "version"]),
        ]
        triggers = append_only()


class AgreementAcceptance(models.Model):
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="acceptances")
    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="acceptances")
    accepted_by = models.CharField(max_length=150)
    accepted_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(name="agreement_accepted_once", fields=["participant", "agreement"])]
        triggers = append_only()


class GroupApplication(models.Model):
    """The joint application of a member and a balance responsible party (DUY 29(2))."""

    member = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    leader = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    awaited = models.ForeignKey(Participant, models.PROTECT, related_name="+", help_text="The side that must agree.")
    proposed_at = models.DateTimeField()
    state = models.CharField(max_length=20)
    reason = models.TextField(blank=True)
    valid_from = models.DateField(null=True)

    class Meta:
        constraints = [
            one_of("group_application", "state", RequestState),
            models.UniqueConstraint(
                name="group_application_one_pending",
                fields=["member", "leader"],
                condition=Q(state__in=[state.value for state in PENDING]),
            ),
        ]
        triggers = never_deleted("member", "leader", "awaited", "proposed_at")
