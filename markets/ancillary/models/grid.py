"""Reactive power, black start and regional capacity leasing."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.models.tenders import Tender
from markets.ancillary.rules.black_start import Finding
from markets.ancillary.rules.leasing import Plant
from markets.ancillary.rules.reactive import Breach, Mode
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Unit, WrittenWarning


class _Entry(models.Model):
    """Something entered about a unit. Where a later entry has the same subject, the later one stands."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        abstract = True


class ReactiveInstruction(_Entry):
    """ASR 42. Target and tolerance are thousandths of the mode's unit. One ended before it began has no length."""

    mode = models.CharField(max_length=20)
    target_e3 = models.IntegerField()
    tolerance_e3 = models.PositiveIntegerField()
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(db_index=True)

    class Meta:
        constraints = [one_of("reactive_instruction", "mode", Mode)]
        triggers = never_deleted("unit", "participant", "mode", "target_e3", "tolerance_e3", "starts_at")

    @property
    def measure(self) -> str:
        return Mode(self.mode).unit


class ReactiveRecord(_Entry):
    """A day's voltage and reactive power, minute by minute (ASR 46). The system operator's outranks the provider's."""

    day = models.DateField(db_index=True)
    is_operators = models.BooleanField()
    volts = ArrayField(models.IntegerField(null=True))
    kvars = ArrayField(models.IntegerField(null=True))

    class Meta:
        triggers = append_only()


class Compensation(_Entry):
    """What a compensator withdrew in each hour of a month (AEEÇM), and the usage fee that it bore for that (TSKB)."""

    month = models.DateField()
    withdrawn_wh = ArrayField(models.BigIntegerField())
    usage_fee_kurus = models.PositiveBigIntegerField()

    class Meta:
        triggers = append_only()


class ReactiveBreach(_Entry):
    """A month past a threshold of ASR 46. If `is_reported`, `warning` is the earlier one that it repeats."""

    month = models.DateField()
    kind = models.CharField(max_length=20)
    count = models.PositiveIntegerField()
    details = models.JSONField(help_text="Wordings.")
    warning = models.ForeignKey(WrittenWarning, models.PROTECT, related_name="+")
    is_reported = models.BooleanField()

    class Meta:
        constraints = [
            one_of("reactive_breach", "kind", Breach),
            models.UniqueConstraint(name="reactive_breach_once", fields=["month", "unit", "participant", "kind"]),
        ]
        triggers = append_only()


class BlackStartFinding(_Entry):
    """What the system operator saw on a day (ASR 50, 51), and what the provider says the start used."""

    day = models.DateField()
    finding = models.CharField(max_length=20)
    details = models.TextField()
    excuse = models.TextField(blank=True)
    capacity_kw = models.PositiveBigIntegerField()
    tariff_kurus = models.PositiveBigIntegerField(help_text="The highest fixed system usage tariff, per MW and year.")

    class Meta:
        constraints = [one_of("black_start_finding", "finding", Finding)]
        triggers = append_only()


class BlackStartUse(_Entry):
    """The fuel (KYM at BYBF) or stored electricity (KEM) that a day's start used (ASR 60(5))."""

    day = models.DateField()
    fuel_e3 = models.PositiveBigIntegerField()
    fuel_price_kurus = models.PositiveBigIntegerField()
    energy_wh = models.PositiveBigIntegerField()

    class Meta:
        triggers = append_only()


class CapacityNeed(models.Model):
    """The study behind a leasing tender (ASR 53)."""

    tender = models.OneToOneField(Tender, models.PROTECT, related_name="+")
    study = models.TextField()
    probability_e8 = models.PositiveIntegerField()
    target_e8 = models.PositiveIntegerField()

    class Meta:
        triggers = append_only()


class MinimumHours(models.Model):
    """A technology's minimum working hours (AÜS), January to December (ASR 54(2))."""

    tender = models.ForeignKey(Tender, models.PROTECT, related_name="+")
    fuel = models.CharField(max_length=20)
    hours = ArrayField(models.PositiveIntegerField())

    class Meta:
        constraints = [models.UniqueConstraint(name="minimum_hours_once", fields=["tender", "fuel"])]
        triggers = append_only()

    @property
    def year_hours(self) -> int:
        """TYÜS."""
        return sum(self.hours)


class Prequalification(_Entry):
    """An application to bid in a leasing tender (ASR 54(3)). `is_qualified` is empty until it is decided."""

    tender = models.ForeignKey(Tender, models.PROTECT, related_name="+")
    minimum = models.ForeignKey(MinimumHours, models.PROTECT, related_name="+")
    plant = models.CharField(max_length=20)
    capacity_kw = models.PositiveBigIntegerField()
    features = models.TextField()
    is_qualified = models.BooleanField(null=True)
    reason = models.TextField(blank=True)

    class Meta:
        constraints = [one_of("prequalification", "plant", Plant)]
        triggers = never_deleted("tender", "unit", "participant", "minimum", "plant", "capacity_kw", "features")


class Lease(models.Model):
    """What a leasing agreement adds to any other (ASR 56(2)(ç))."""

    agreement = models.OneToOneField(Agreement, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    minimum = models.ForeignKey(MinimumHours, models.PROTECT, related_name="+")
    energy_price_kurus = models.PositiveBigIntegerField()
    annual_price_kurus = models.PositiveBigIntegerField()

    class Meta:
        triggers = append_only()


class LeaseMonth(_Entry):
    """The hours that a leased plant worked (FÜS), and its days of maintenance or breakdown (ASR 58(1))."""

    month = models.DateField()
    worked_hours = models.PositiveIntegerField()
    excused_days = ArrayField(models.DateField())

    class Meta:
        triggers = append_only()
