"""Tenders, bids and awards. Arrays run over a tender's periods: its day's hours, or one for a longer term."""

from collections.abc import Sequence

from django.contrib.postgres.fields import ArrayField
from django.db import models

from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Status, Step
from mms.core.schema import DatedQuerySet, append_only, never_deleted, one_of, period_not_empty
from registration.models import Participant, Unit


class Tender(models.Model):
    """`need_kw` is the most that is bought, and `least_kw` the low end of the announced range (ASR 13(1)(b))."""

    service = models.CharField(max_length=20)
    title = models.CharField(max_length=200, blank=True)
    region = models.CharField(max_length=200, blank=True)
    conditions = models.TextField(blank=True)
    valid_from = models.DateField(db_index=True)
    valid_to = models.DateField()
    announced_at = models.DateTimeField()
    closes_at = models.DateTimeField()
    need_kw = ArrayField(models.BigIntegerField())
    least_kw = ArrayField(models.BigIntegerField())
    ceiling_kurus = models.BigIntegerField(null=True, blank=True)
    terms = models.JSONField(default=dict, help_text="What the service adds, as integers by key.")
    status = models.CharField(max_length=10, default=Status.OPEN.value)
    decided_at = models.DateTimeField(null=True, blank=True)
    reason = models.CharField(max_length=500, blank=True)
    awarded_kw = ArrayField(models.BigIntegerField(), default=list)
    prices_kurus = ArrayField(models.BigIntegerField(), default=list, help_text="The highest accepted price.")

    objects = DatedQuerySet.as_manager()

    class Meta:
        constraints = [
            period_not_empty("tender"),
            one_of("tender", "service", Service),
            one_of("tender", "status", Status),
        ]
        triggers = never_deleted("service", "valid_from", "valid_to", "need_kw", "least_kw", "ceiling_kurus", "terms")

    def __str__(self) -> str:
        return self.title or f"{Service(self.service).label} {self.valid_from}"


class Stepped(models.Model):
    """One version of a company's or a unit's steps in a tender. The highest version stands."""

    tender = models.ForeignKey(Tender, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, related_name="+")
    version = models.PositiveIntegerField()
    submitted_at = models.DateTimeField()
    periods = ArrayField(models.IntegerField())
    prices_kurus = ArrayField(models.BigIntegerField())
    volumes_kw = ArrayField(models.BigIntegerField())

    class Meta:
        abstract = True

    @property
    def steps(self) -> list[Step]:
        return [Step(*each) for each in zip(self.periods, self.prices_kurus, self.volumes_kw, strict=True)]

    @staticmethod
    def columns(steps: Sequence[Step]) -> dict[str, list[int]]:
        return {name: [step[n] for step in steps] for n, name in enumerate(("periods", "prices_kurus", "volumes_kw"))}


class Bid(Stepped):
    """A version without steps withdraws the bid."""

    terms = models.JSONField(default=dict)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="ancillary_bid_version", fields=["tender", "participant", "version"])
        ]
        triggers = append_only()


class Award(models.Model):
    """What a bid won, and the price that it is paid. `taken_kw` runs over the bid's steps."""

    tender = models.ForeignKey(Tender, models.PROTECT, related_name="awards")
    bid = models.OneToOneField(Bid, models.PROTECT, related_name="award")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, related_name="+")
    volumes_kw = ArrayField(models.BigIntegerField())
    prices_kurus = ArrayField(models.BigIntegerField())
    taken_kw = ArrayField(models.BigIntegerField())

    class Meta:
        triggers = append_only()
