"""Demand-side reserve and instant demand control."""

from datetime import datetime

from django.db import models
from django.db.models import F, Q

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.rules.demand import MAX_REASON, Decision, Outcome, load_change
from mms.core import calendar
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Unit


class RelayTrip(models.Model):
    """The frequency fell to where instant demand control relays open (ASR 33(1)(d))."""

    at = models.DateTimeField(unique=True)
    frequency_mhz = models.PositiveIntegerField()

    class Meta:
        triggers = append_only()


class LoadCut(models.Model):
    """What one facility had to cut: on an instruction, or with a `trip`, by its relays."""

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    trip = models.ForeignKey(RelayTrip, models.PROTECT, null=True, blank=True, related_name="+")
    issued_at = models.DateTimeField()
    starts_at = models.DateTimeField(db_index=True)
    ends_at = models.DateTimeField(help_text="After a trip, the latest that the service can end.")
    called_kw = models.BigIntegerField()
    cancelled_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.CheckConstraint(name="load_cut_span", condition=Q(ends_at__gt=F("starts_at")))]
        triggers = never_deleted("agreement", "unit", "trip", "issued_at", "starts_at", "ends_at", "called_kw")

    @property
    def delivery(self) -> "LoadDelivery | None":
        return max(self.deliveries.all(), key=lambda row: row.pk, default=None)

    @property
    def delivered_kw(self) -> int | None:
        if (found := self.delivery) is None:
            return None
        return load_change(baseline_kw=found.baseline_kw, load_kw=found.load_kw, called_kw=self.called_kw)

    @property
    def served_until(self) -> datetime:
        found = self.delivery
        return self.starts_at + found.minutes * calendar.MINUTE if found else self.ends_at

    @property
    def outcome(self) -> Outcome:
        if self.cancelled_at:
            return Outcome.CANCELLED
        if (found := self.delivery) is None:
            return Outcome.AWAITED
        if found.at_fault:
            return Outcome.AT_FAULT
        is_whole = self.delivered_kw == self.called_kw and (self.trip_id or self.served_until == self.ends_at)
        return Outcome.DELIVERED if is_whole else Outcome.SHORT


class LoadDelivery(models.Model):
    """What the system operator measured. The latest for a cut stands."""

    cut = models.ForeignKey(LoadCut, models.PROTECT, related_name="deliveries")
    baseline_kw = models.BigIntegerField(help_text="The basic consumption value, ASR 31/B(1)(ğ), (h).")
    load_kw = models.BigIntegerField(help_text="The mean load while it was cut.")
    minutes = models.PositiveIntegerField(help_text="How long it was cut, from the start.")
    at_fault = models.BooleanField(help_text="The relays did not cut, by the provider's fault (ASR 38(1)).")
    reason = models.CharField(max_length=MAX_REASON, blank=True)
    recorded_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class VolumeChange(models.Model):
    """A provider's request for another volume in some hours (ASR 34(3)), or for none (ASR 38(2))."""

    agreement = models.ForeignKey(Agreement, models.PROTECT, related_name="+")
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    reserve_kw = models.BigIntegerField()
    reason = models.CharField(max_length=MAX_REASON)
    requested_at = models.DateTimeField()
    decision = models.CharField(max_length=10, default=Decision.PENDING.value)

    class Meta:
        constraints = [
            one_of("volume_change", "decision", Decision),
            models.CheckConstraint(name="volume_change_span", condition=Q(ends_at__gt=F("starts_at"))),
        ]
        triggers = never_deleted("agreement", "starts_at", "ends_at", "reserve_kw", "reason", "requested_at")
