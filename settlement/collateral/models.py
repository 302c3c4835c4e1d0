"""Collateral that participants have lodged. A holding is the sum of its rows."""

from django.db import models
from django.db.models import Q

from mms.core.schema import append_only, one_of
from registration.models import Participant
from settlement.collateral.rules.assets import Asset


class Lodging(models.Model):
    """An asset handed over (DUY 125), or the reversal of a row that was entered by mistake."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="lodgings")
    asset = models.CharField(max_length=20)
    amount_cents = models.BigIntegerField(help_text="Hundredths of the asset's own currency.")
    reference = models.CharField(max_length=64, blank=True, help_text="The receipt's or letter's number.")
    recorded_at = models.DateTimeField()
    reverses = models.OneToOneField("self", models.PROTECT, null=True, related_name="reversal")

    class Meta:
        constraints = [
            one_of("lodging", "asset", Asset),
            models.CheckConstraint(
                name="lodging_sign",
                condition=Q(reverses=None, amount_cents__gt=0) | Q(reverses__isnull=False, amount_cents__lt=0),
            ),
        ]
        triggers = append_only()

    @property
    def currency(self) -> str:
        return Asset(self.asset).currency

    @property
    def stands(self) -> bool:
        """Neither a reversal nor reversed."""
        return self.reverses_id is None and not hasattr(self, "reversal")
