"""Frequency control's obligations and their transfer. Arrays run over a day's hours."""

from datetime import datetime

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from markets.ancillary.models.tenders import Stepped
from markets.ancillary.rules.frequency import Source
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Unit


class Holding(models.Model):
    """An entry in the book of obligations. A transfer is two entries, one of them negative."""

    service = models.CharField(max_length=20)
    day = models.DateField(db_index=True)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    awardee = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    source = models.CharField(max_length=20)
    volumes_kw = ArrayField(models.BigIntegerField())
    prices_kurus = ArrayField(models.BigIntegerField())

    class Meta:
        constraints = [one_of("holding", "source", Source)]
        triggers = append_only()


class Notification(models.Model):
    """The reserve that a unit will hold (ASR 13(1)(e), 21(1)(e)). The latest for a unit, service and day stands."""

    service = models.CharField(max_length=20)
    day = models.DateField(db_index=True)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    reserve_kw = ArrayField(models.BigIntegerField())
    notified_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class SpareBid(Stepped):
    """What was not selected of a bid, and still stands for additional reserve (ASR 13(1)(g), 21(1)(f))."""

    rank = models.PositiveIntegerField(help_text="The bid's place among those of equal price.")

    class Meta:
        constraints = [models.UniqueConstraint(name="spare_bid_version", fields=["tender", "rank", "version"])]
        triggers = append_only()


class TransferOffer(models.Model):
    """An hour's obligation on the platform, open to all or private to `recipient` (ASR 17, 25).

    Without a `giver` it is the system operator's call for more reserve (ASR 13(3), 21(3)).
    """

    service = models.CharField(max_length=20)
    day = models.DateField(db_index=True)
    hour = models.PositiveSmallIntegerField()
    giver = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="+")
    recipient = models.ForeignKey(Participant, models.PROTECT, null=True, blank=True, related_name="+")
    volume_kw = models.BigIntegerField()
    left_kw = models.BigIntegerField()
    price_kurus = models.BigIntegerField(help_text="What the taker gets for a megawatt.")
    closes_at = models.DateTimeField()
    is_withdrawn = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.CheckConstraint(name="transfer_offer_left", condition=Q(left_kw__range=(0, F("volume_kw"))))
        ]
        triggers = never_deleted("service", "day", "hour", "giver", "recipient", "volume_kw", "price_kurus")

    def state(self, now: datetime) -> str:
        if self.is_withdrawn or not self.left_kw:
            return "withdrawn" if self.is_withdrawn else "taken"
        return "open" if now <= self.closes_at else "closed"


class Transfer(models.Model):
    offer = models.ForeignKey(TransferOffer, models.PROTECT, related_name="transfers")
    taker = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    volume_kw = models.BigIntegerField()
    at = models.DateTimeField()

    class Meta:
        triggers = append_only()
