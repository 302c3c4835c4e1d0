"""A contract is what one seller delivers to one buyer in one zone on one day. It is kept as numbered versions."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import F, Q

from markets.bilateral.rules.kinds import Status
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Zone


class Notification(models.Model):
    """One side's proposal for one or more days (DUY 88), which the other side answers as a whole."""

    seller = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    buyer = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    notifier = models.ForeignKey(Participant, models.PROTECT, related_name="+", db_index=False)
    first_day = models.DateField()
    last_day = models.DateField()
    notified_at = models.DateTimeField()

    # Counted over its versions by `queries.contracts.notifications`.
    day_count: int
    pending_days: int
    confirmed_days: int
    total_lots: int

    class Meta:
        constraints = [
            models.CheckConstraint(name="notification_two_sides", condition=~Q(seller=F("buyer"))),
            models.CheckConstraint(
                name="notification_by_a_side", condition=Q(notifier=F("seller")) | Q(notifier=F("buyer"))
            ),
        ]
        triggers = append_only()

    @property
    def confirmer_id(self) -> int:
        return self.buyer_id if self.notifier_id == self.seller_id else self.seller_id


class ContractVersion(models.Model):
    """A day's hourly volumes, UEİAB (DUY 112). A version with no volume in any hour is a cancellation."""

    notification = models.ForeignKey(Notification, models.PROTECT, related_name="versions")
    seller = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    buyer = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    version = models.PositiveIntegerField()
    volumes_lots = ArrayField(models.PositiveIntegerField())
    total_lots = models.PositiveBigIntegerField()
    status = models.CharField(max_length=20, default=Status.PENDING.value)
    decided_at = models.DateTimeField(null=True, help_text="When it stopped being pending.")
    reason = models.CharField(max_length=300, blank=True, help_text="Why it was declined.")

    class Meta:
        constraints = [
            one_of("contract_version", "status", Status),
            models.UniqueConstraint(
                name="contract_version_number", fields=["day", "seller", "buyer", "zone", "version"]
            ),
            models.UniqueConstraint(
                name="contract_one_pending_one_confirmed",
                fields=["status", "day", "seller", "buyer", "zone"],
                condition=Q(status__in=[Status.PENDING.value, Status.CONFIRMED.value]),
            ),
        ]
        triggers = never_deleted(
            "notification", "seller", "buyer", "zone", "day", "version", "volumes_lots", "total_lots"
        )

    @property
    def is_cancellation(self) -> bool:
        return self.total_lots == 0
