"""Collateral that participants hold, what is required of them, and calls. A holding is the sum of its rows."""

from django.db import models
from django.db.models import Q

from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant
from settlement.collateral.rules.assets import Asset, Movement, Rate


class Lodging(models.Model):
    """An asset handed over (DUY 125), or with a negative amount one that was returned, taken or entered by mistake."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="lodgings")
    kind = models.CharField(max_length=20, default=Movement.LODGED.value)
    asset = models.CharField(max_length=20)
    amount_cents = models.BigIntegerField(help_text="Hundredths of the asset's own currency.")
    reference = models.CharField(max_length=64, blank=True, help_text="The receipt's or letter's number.")
    recorded_at = models.DateTimeField()
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")

    class Meta:
        constraints = [
            one_of("lodging", "asset", Asset),
            one_of("lodging", "kind", Movement),
            models.CheckConstraint(
                name="lodging_sign",
                condition=Q(kind=Movement.LODGED.value, reverses=None, amount_cents__gt=0)
                | (~Q(kind=Movement.LODGED.value) & Q(amount_cents__lt=0)),
            ),
        ]
        triggers = append_only()

    @property
    def currency(self) -> str:
        return Asset(self.asset).currency

    @property
    def stands(self) -> bool:
        """Lodged, and not reversed."""
        return self.kind == Movement.LODGED and not hasattr(self, "reversal")


class RateEntry(models.Model):
    """A price or valuation coefficient (DUY 126). The latest row of each holds."""

    rate = models.CharField(max_length=30)
    value_e8 = models.PositiveBigIntegerField()
    source = models.CharField(max_length=200)
    entered_at = models.DateTimeField()

    class Meta:
        constraints = [one_of("collateral_rate", "rate", Rate)]
        triggers = append_only()


class IncreaseRate(models.Model):
    """TAO (DUY 130(5)). A participant's latest row holds; without one the rate is 1."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    rate_e8 = models.PositiveBigIntegerField()
    reason = models.CharField(max_length=200)
    entered_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class Calculation(models.Model):
    """What was required of a participant for a day (DUY 125(3)). Its latest row holds until the next."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField(db_index=True)
    total_kurus = models.BigIntegerField()
    cash_floor_kurus = models.BigIntegerField()
    terms = models.JSONField(help_text="A `rules.requirements.Requirement`: every number that its formulas took.")
    calculated_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(name="collateral_calculation_latest", fields=["participant", "-id"])]
        triggers = append_only()


class Call(models.Model):
    """A call for more collateral (DUY 125(9)), with what was missing when it was made. Open until it is covered."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="collateral_calls")
    shortfall_kurus = models.BigIntegerField()
    cash_shortfall_kurus = models.BigIntegerField(help_text="The part that only lira cash can make up.")
    made_at = models.DateTimeField()
    letters_due_at = models.DateTimeField()
    due_at = models.DateTimeField()
    met_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="collateral_one_open_call", fields=["participant"], condition=Q(met_at=None))
        ]
        triggers = never_deleted("participant", "shortfall_kurus", "cash_shortfall_kurus", "made_at")
