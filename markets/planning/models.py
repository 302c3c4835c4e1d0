"""What is notified for day-ahead planning, and what comes of it. No row changes; the newest version stands."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from markets.planning.rules.kinds import MAX_REASON_LENGTH, Offer, OfferKind, Side, worth_kurus
from mms.core.schema import append_only, one_of
from registration.models import Participant, Unit, Zone


class Notified(models.Model):
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    day = models.DateField(db_index=True)
    copied_from = models.DateField(null=True, help_text="The like day that stood in at the gate.")
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        abstract = True


class UnitSchedule(Notified):
    """A unit's day-ahead schedule, GÜP: what it will generate or, if it is a consumption unit, consume."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    energy_wh = ArrayField(models.BigIntegerField())

    class Meta:
        triggers = append_only()


class ConsumptionForecast(Notified):
    """What a participant's facilities that are not balancing entities will consume."""

    energy_wh = ArrayField(models.BigIntegerField())

    class Meta:
        triggers = append_only()


class OfferSet(Notified):
    """All of a unit's offers for a day."""

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    terms = models.JSONField(help_text="The fields of each `Offer`.")

    class Meta:
        triggers = append_only()

    @property
    def offers(self) -> list[Offer]:
        return [Offer(**{**row, "kind": OfferKind(row["kind"]), "side": Side(row["side"])}) for row in self.terms]


class Congestion(models.Model):
    """Bounds on what some units together supply, net, in some hours (DUY 44(2))."""

    day = models.DateField(db_index=True)
    unit_codes = ArrayField(models.CharField(max_length=100))
    first_hour = models.PositiveSmallIntegerField()
    last_hour = models.PositiveSmallIntegerField()
    least_wh = models.BigIntegerField(null=True)
    most_wh = models.BigIntegerField(null=True)
    reason = models.CharField(max_length=MAX_REASON_LENGTH)
    entered_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class Plan(models.Model):
    """One run of a day's planning. All series are by hour."""

    day = models.DateField()
    version = models.PositiveIntegerField()
    prices_kurus = ArrayField(models.BigIntegerField(), help_text="SGÖF, from the unconstrained schedule.")
    need_wh = ArrayField(models.BigIntegerField(), help_text="Consumption less generation, as notified.")
    shortage_wh = ArrayField(models.BigIntegerField(), help_text="Cut from the consumption forecasts.")
    unbalanced_wh = ArrayField(models.BigIntegerField(), help_text="Left to real time; a surplus is negative.")
    unrelieved_wh = ArrayField(models.BigIntegerField(), help_text="Congestion that no offer could relieve.")
    made_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(name="plan_version", fields=["day", "version"])]
        triggers = append_only()


class FinalPlan(models.Model):
    """The plan that binds (DUY 46(2))."""

    day = models.DateField(unique=True)
    plan = models.OneToOneField(Plan, models.PROTECT, related_name="final")

    class Meta:
        triggers = append_only()


class Outcome(models.Model):
    """What a plan tells one participant, and what that participant may object to."""

    plan = models.ForeignKey(Plan, models.PROTECT, related_name="+", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    scheduled_wh = ArrayField(models.BigIntegerField(), help_text="The sum of its GÜP; supply is positive.")
    contracted_wh = ArrayField(models.BigIntegerField(), help_text="UEİAM; purchases are positive.")
    forecast_wh = ArrayField(models.BigIntegerField(), help_text="TT, after any cut for shortage.")

    class Meta:
        constraints = [models.UniqueConstraint(name="outcome_once", fields=["plan", "participant"])]
        triggers = append_only()

    @property
    def foreseen_wh(self) -> list[int]:
        """ÖEDM (DUY 97). A surplus is positive."""
        terms = zip(self.scheduled_wh, self.contracted_wh, self.forecast_wh, strict=True)
        return [scheduled + contracted - forecast for scheduled, contracted, forecast in terms]

    @property
    def amounts_kurus(self) -> list[int]:
        """ÖEDT (DUY 98). What is owed to the participant is positive."""
        return list(map(worth_kurus, self.foreseen_wh, self.plan.prices_kurus))


class PlannedInstruction(models.Model):
    """What is accepted of one offer in one hour, under one tag."""

    plan = models.ForeignKey(Plan, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    hour = models.PositiveSmallIntegerField()
    kind = models.CharField(max_length=10)
    side = models.CharField(max_length=10)
    level = models.PositiveSmallIntegerField()
    tag = models.PositiveSmallIntegerField()
    energy_wh = models.BigIntegerField()
    offer_price_kurus = models.BigIntegerField()
    price_kurus = models.BigIntegerField(help_text="SSF or SAF (DUY 94, 96).")

    class Meta:
        constraints = [one_of("planned_instruction", "kind", OfferKind), one_of("planned_instruction", "side", Side)]
        triggers = append_only()
