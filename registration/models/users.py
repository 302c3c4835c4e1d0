"""Those who sign in."""

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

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
