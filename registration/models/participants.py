"""Participants, their groups, and the areas of the market."""

from django.db import models
from django.db.models import F, Q

from mms.core.schema import Dated, never_deleted, no_overlap, one_of, period_not_empty
from registration.rules.kinds import Licence


class Zone(models.Model):
    """A trade zone (DUY 51)."""

    code = models.CharField(max_length=10, unique=True)
    name = models.CharField(max_length=100)

    def __str__(self) -> str:
        return self.code


class Region(models.Model):
    """The meters that one distribution company, or the transmission company, reads (DUY 15, 16)."""

    code = models.CharField(max_length=32, unique=True)
    name = models.CharField(max_length=100)

    def __str__(self) -> str:
        return self.code


class Participant(Dated):
    code = models.CharField(max_length=32, unique=True)
    name = models.CharField(max_length=200)
    licence = models.CharField(max_length=20)
    tax_number = models.CharField(max_length=10, blank=True)
    address = models.CharField(max_length=300, blank=True)
    eic = models.CharField(max_length=16, blank=True)

    class Meta:
        constraints = [
            period_not_empty("participant"),
            one_of("participant", "licence", Licence),
            models.UniqueConstraint(name="participant_eic", fields=["eic"], condition=~Q(eic="")),
            models.UniqueConstraint(
                name="participant_tax_number", fields=["tax_number"], condition=Q(valid_to=None) & ~Q(tax_number="")
            ),
        ]
        triggers = never_deleted("code")

    def __str__(self) -> str:
        return self.code


class DayAheadParticipation(Dated):
    """DUY 32."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="day_ahead_participations")

    class Meta:
        constraints = no_overlap("day_ahead_participation", "participant")


class Membership(Dated):
    """A place in another's balance responsible group (DUY 29). Without one, a participant answers for itself."""

    member = models.ForeignKey(Participant, models.PROTECT, related_name="memberships")
    leader = models.ForeignKey(Participant, models.PROTECT, related_name="led_memberships")

    class Meta:
        constraints = [
            *no_overlap("membership", "member"),
            models.CheckConstraint(name="membership_of_another", condition=~Q(member=F("leader"))),
        ]
