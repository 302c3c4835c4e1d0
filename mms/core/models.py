"""The core's tables. Fields documented as *wordings* hold `text.in_all_languages`."""

from django.conf import settings
from django.contrib.postgres.indexes import GinIndex
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.utils.functional import lazystr

from mms.core.schema import append_only, never_deleted
from mms.core.text import msg
from mms.core.wordsearch import Words

PARTICIPANT = "registration.Participant"


class Market(models.Model):
    """The one row that says what this database is, and from which delivery day its timetable runs."""

    first_day = models.DateField()
    is_sandbox = models.BooleanField()
    clock_offset = models.DurationField(null=True, help_text="How far a sandbox's clock is ahead of the real one.")

    class Meta:
        constraints = [
            models.CheckConstraint(name="market_is_single", condition=Q(id=1)),
            models.CheckConstraint(name="market_real_clock", condition=Q(is_sandbox=True) | Q(clock_offset=None)),
        ]
        triggers = never_deleted("first_day", "is_sandbox")


class TokenTerms(models.Model):
    """What an API token is called, and what it may do."""

    token = models.OneToOneField("knox.AuthToken", models.CASCADE, related_name="terms")
    name = models.CharField(max_length=60)
    scopes = models.JSONField()


class KeptAnswer(models.Model):
    """The answer to a write that had an idempotency key. Its time is a real one, also in a sandbox."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", db_index=False)
    key = models.CharField(max_length=255)
    fingerprint = models.CharField(max_length=64)
    status = models.PositiveSmallIntegerField()
    content_type = models.CharField(max_length=100)
    body = models.BinaryField()
    expires_at = models.DateTimeField(db_index=True)

    class Meta:
        constraints = [models.UniqueConstraint(name="kept_answer_once", fields=["user", "key"])]


class RuleEntry(models.Model):
    """A parameter's value as the operator entered it."""

    key = models.CharField(max_length=100)
    first_day = models.DateField()
    value = models.CharField(max_length=100)
    source = models.CharField(max_length=200)
    entered_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class Run(models.Model):
    """One occurrence of a timetable event. `sequence` 0 is the scheduled one; higher ones were asked for."""

    class Status(models.TextChoices):
        DUE = "due", lazystr(msg("Not finished"))
        DONE = "done", lazystr(msg("Done"))
        FAILED = "failed", lazystr(msg("Failed"))
        SKIPPED = "skipped", lazystr(msg("Did not apply"))

    event = models.CharField(max_length=100)
    day = models.DateField()
    hour = models.PositiveSmallIntegerField(default=0)
    sequence = models.PositiveIntegerField(default=0)
    due_at = models.DateTimeField()
    status = models.CharField(max_length=10, choices=Status, default=Status.DUE)
    attempts = models.PositiveIntegerField(default=0)
    interruptions = models.PositiveIntegerField(default=0, help_text="The attempts that were cut off.")
    started_at = models.DateTimeField(null=True, help_text="When a worker began an attempt that has not ended.")
    finished_at = models.DateTimeField(null=True)
    retry_at = models.DateTimeField(null=True)
    duration_ms = models.PositiveIntegerField(null=True)
    outcome = models.JSONField(default=dict, help_text="Wordings: what it did, what it waits for, or why it failed.")

    class Meta:
        constraints = [models.UniqueConstraint(name="run_once", fields=["event", "sequence", "day", "hour"])]
        indexes = [
            models.Index(name="run_unfinished", fields=["due_at"], condition=Q(status__in=["due", "failed"])),
            models.Index(name="run_by_time", fields=["due_at"]),
        ]
        triggers = never_deleted("event", "day", "hour", "sequence")


class MovedDeadline(models.Model):
    """An operator's new time for one occurrence of an event. The latest row holds."""

    event = models.CharField(max_length=100)
    day = models.DateField()
    hour = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(name="moved_deadline_slot", fields=["event", "day", "hour"])]
        triggers = append_only()


class AuditEntry(models.Model):
    """Who did what, and when."""

    at = models.DateTimeField(db_index=True)
    role = models.CharField(max_length=20)
    name = models.CharField(max_length=150)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    participant = models.ForeignKey(PARTICIPANT, models.PROTECT, null=True, related_name="+")
    action = models.CharField(max_length=100)
    subject = models.CharField(max_length=200)
    details = models.JSONField(default=dict, encoder=DjangoJSONEncoder)

    class Meta:
        indexes = [
            models.Index(name="audit_by_name", fields=["name", "id"]),
            models.Index(name="audit_by_role", fields=["role", "id"]),
            models.Index(name="audit_by_action", fields=["action"], opclasses=["varchar_pattern_ops"]),
            GinIndex(Words("subject", "details"), name="audit_by_words"),
        ]
        triggers = append_only()


class Notice(models.Model):
    """A message to one participant, to all users of a role or, with neither, to everybody."""

    at = models.DateTimeField()
    participant = models.ForeignKey(PARTICIPANT, models.PROTECT, null=True, related_name="+")
    role = models.CharField(max_length=20, blank=True)
    subject = models.JSONField(help_text="Wordings.")
    body = models.JSONField(default=dict, help_text="Wordings.")
    link = models.CharField(max_length=300, blank=True)
    is_important = models.BooleanField(default=False)
    awaits_mail = models.BooleanField(default=True, help_text="Until a worker has written each recipient's mail.")

    class Meta:
        indexes = [models.Index(name="notice_awaits_mail", fields=["id"], condition=Q(awaits_mail=True))]
        triggers = never_deleted("at", "participant", "role", "subject", "body", "link", "is_important")


class NoticesRead(models.Model):
    """The last notice that a user has seen."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    last_notice_id = models.BigIntegerField()


class MailChoice(models.Model):
    """Which notices a user gets by e-mail, and in which language."""

    class Level(models.TextChoices):
        ALL = "all", lazystr(msg("All notices"))
        IMPORTANT = "important", lazystr(msg("Important notices only"))
        NONE = "none", lazystr(msg("None"))

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    level = models.CharField(max_length=10, choices=Level, default=Level.IMPORTANT)
    language = models.CharField(max_length=2, default=settings.LANGUAGE_CODE)
    follows_browser = models.BooleanField(default=True, help_text="Until the user chooses a language for e-mail.")


class Mail(models.Model):
    """One e-mail in the outbox. Its times are real ones, also in a sandbox."""

    class Status(models.TextChoices):
        WAITING = "waiting", lazystr(msg("Waiting"))
        SENT = "sent", lazystr(msg("Sent"))
        KEPT = "kept", lazystr(msg("Kept in the sandbox"))
        FAILED = "failed", lazystr(msg("Failed"))

    written_at = models.DateTimeField()
    address = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField(help_text="Erased once it is sent or given up, since it may hold a secret link.")
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING)
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField()
    error = models.CharField(max_length=200, blank=True)

    class Meta:
        indexes = [models.Index(name="mail_waiting", fields=["due_at"], condition=Q(status="waiting"))]


class Announcement(models.Model):
    """An operator's word to the whole market. It stays on the home pages through `last_day`."""

    at = models.DateTimeField()
    role = models.CharField(max_length=20)
    title = models.JSONField(help_text="Wordings.")
    text = models.JSONField(help_text="Wordings.")
    is_important = models.BooleanField()
    last_day = models.DateField(db_index=True)
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        triggers = never_deleted("at", "role", "title", "text", "is_important", "last_day")


class EmergencyContact(models.Model):
    """Whom to call at a participant or an operator while the system is down (DUY 65(3), 76(3))."""

    role = models.CharField(max_length=20)
    participant = models.ForeignKey(PARTICIPANT, models.PROTECT, null=True, related_name="+")
    name = models.CharField(max_length=150)
    phone = models.CharField(max_length=30)
    fax = models.CharField(max_length=30, blank=True)
    email = models.EmailField(blank=True)
    added_at = models.DateTimeField()
    removed_at = models.DateTimeField(null=True)

    class Meta:
        triggers = never_deleted("role", "participant", "name", "phone", "fax", "email", "added_at")


class Document(models.Model):
    """An uploaded file. The row that points to it decides who may read it."""

    name = models.CharField(max_length=120)
    content_type = models.CharField(max_length=100)
    size_bytes = models.PositiveIntegerField()
    sha256 = models.CharField(max_length=64)
    uploaded_at = models.DateTimeField()
    uploaded_by = models.CharField(max_length=150, blank=True)

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return self.name


class DocumentContent(models.Model):
    """Apart from its document, so that no list or join loads it."""

    document = models.OneToOneField(Document, models.PROTECT, primary_key=True, related_name="+")
    data = models.BinaryField()

    class Meta:
        triggers = append_only()


class Objection(models.Model):
    """A participant's objection to something that it was told, and the operator's reasoned decision."""

    class Status(models.TextChoices):
        OPEN = "open", lazystr(msg("Open"))
        UPHELD = "upheld", lazystr(msg("Upheld"))
        REJECTED = "rejected", lazystr(msg("Rejected"))

    kind = models.CharField(max_length=50)
    participant = models.ForeignKey(PARTICIPANT, models.PROTECT, related_name="+")
    subject_id = models.BigIntegerField(help_text="The row objected to, in the table that the kind names.")
    day = models.DateField(help_text="The delivery day concerned, or the first day of the month.")
    title = models.JSONField(help_text="Wordings.")
    link = models.CharField(max_length=300, blank=True)
    grounds = models.TextField()
    disputed_item = models.CharField(max_length=50, blank=True)
    disputed_zone = models.CharField(max_length=32, blank=True)
    disputed_day = models.DateField(null=True)
    disputed_hour = models.PositiveSmallIntegerField(null=True)
    filed_at = models.DateTimeField()
    decide_by = models.DateTimeField()
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    decision = models.TextField(blank=True)
    decided_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(name="objection_by_day", fields=["kind", "day"])]
        triggers = never_deleted(
            *("kind", "participant", "subject_id", "day", "grounds", "filed_at"),
            *("disputed_item", "disputed_zone", "disputed_day", "disputed_hour"),
        )


class ObjectionAttachment(models.Model):
    """A document that the participant or the decider added to an objection. Both can read it."""

    objection = models.ForeignKey(Objection, models.PROTECT, related_name="attachments")
    document = models.OneToOneField(Document, models.PROTECT, related_name="+")
    role = models.CharField(max_length=20, help_text="Which side added it.")

    class Meta:
        triggers = append_only()


class Consultation(models.Model):
    """The decider's question about an objection to the system operator or a meter reader (DUY 133(3))."""

    objection = models.ForeignKey(Objection, models.PROTECT, related_name="consultations")
    role = models.CharField(max_length=20, help_text="Who is asked.")
    region = models.ForeignKey("registration.Region", models.PROTECT, null=True, related_name="+")
    question = models.TextField()
    asked_at = models.DateTimeField()
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)
    answered_by = models.CharField(max_length=150, blank=True)

    class Meta:
        triggers = never_deleted("objection", "role", "region", "question", "asked_at")
