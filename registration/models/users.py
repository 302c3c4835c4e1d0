"""Those who sign in."""

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils.crypto import salted_hmac

from mms.core.actors import Actor, Duty, Role
from registration.models.participants import Participant, Region


class User(AbstractBaseUser):
    username = models.CharField(max_length=150, unique=True)
    email = models.EmailField(blank=True)
    role = models.CharField(max_length=20)
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="users")
    region = models.ForeignKey(Region, models.PROTECT, null=True, blank=True, related_name="users")
    duties = ArrayField(models.CharField(max_length=20), default=list, blank=True)
    is_active = models.BooleanField(default=True)
    session_epoch = models.PositiveIntegerField(default=0, db_default=0)
    reset_sent_at = models.DateTimeField(null=True, blank=True)

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="user_participant_by_role",
                condition=Q(role=Role.PARTICIPANT.value, participant__isnull=False)
                | (~Q(role=Role.PARTICIPANT.value) & Q(participant=None)),
            )
        ]

    @property
    def actor(self) -> Actor:
        duties = frozenset(Duty(duty) for duty in self.duties)
        return Actor(Role(self.role), self.username, self.pk, self.participant_id, self.region_id, duties)

    def end_sessions(self) -> None:
        User.objects.filter(pk=self.pk).update(session_epoch=models.F("session_epoch") + 1)
        self.refresh_from_db(fields=["session_epoch"])

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        state = f"{self.password}:{self.session_epoch}"
        return salted_hmac("registration.User.session", state, secret, algorithm="sha256").hexdigest()


class Invitation(models.Model):
    """An open offer of an account. Only the hash of its link is kept, and its times are real ones."""

    email = models.EmailField()
    role = models.CharField(max_length=20)
    participant = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="invitations")
    region = models.ForeignKey(Region, models.PROTECT, null=True, blank=True, related_name="invitations")
    duties = ArrayField(models.CharField(max_length=20), default=list, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="invitations")
    expires_at = models.DateTimeField()
