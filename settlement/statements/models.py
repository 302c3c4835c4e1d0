"""Settlement runs and their statements. A run is written whole in one transaction, and never changes.

Fields documented as *series* hold `metering.rules.series.pack`, with a value for each hour of the month.
"""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from mms.core.schema import append_only, one_of
from registration.models import Participant, Unit, Zone
from settlement.statements.rules.items import Item, RunKind


class Fee(models.Model):
    """A month's market operation fee, PİÜ (DUY 116). The latest row holds."""

    month = models.DateField(db_index=True)
    amount_kurus = models.PositiveBigIntegerField()
    entered_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class PassThrough(models.Model):
    """An amount that a month's runs share among the balance responsible parties (DUY 132/D(4), 132/E(4))."""

    month = models.DateField(db_index=True)
    item = models.CharField(max_length=30)
    amount_kurus = models.BigIntegerField(help_text="Positive when paid out to the parties.")
    reference = models.CharField(max_length=100, help_text="Shown to every party that takes a share.")
    debtor = models.ForeignKey(Participant, models.PROTECT, related_name="+", help_text="It takes no share.")
    recovers = models.ForeignKey("self", models.PROTECT, null=True, related_name="recoveries")
    entered_at = models.DateTimeField()

    class Meta:
        constraints = [
            models.UniqueConstraint(name="pass_through_once", fields=["item", "reference"]),
            one_of("pass_through", "item", Item),
        ]
        triggers = append_only()


class SettlementRun(models.Model):
    month = models.DateField()
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=20)
    first_day = models.DateField(help_text="The first day settled: later than the 1st if the market opened then.")
    published_at = models.DateTimeField()
    fee = models.ForeignKey(Fee, models.PROTECT, related_name="+")
    congestion_kurus = models.BigIntegerField(help_text="The system operator's income from zone prices (DUY 99).")
    ancillary_kurus = models.BigIntegerField(help_text="What the system operator pays for tag 2 (DUY 114).")
    corrects = models.OneToOneField("self", models.PROTECT, null=True, related_name="+")
    carried_to = models.DateField(null=True, help_text="The month whose statements carry a correction's differences.")
    loss_factor_e8 = models.BinaryField(help_text="Series.")
    grid_supply_wh = models.BinaryField(help_text="Series.")
    grid_withdrawal_wh = models.BinaryField(help_text="Series.")
    substituted_values = models.PositiveBigIntegerField(help_text="Meter-hours taken from an earlier month.")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="settlement_run_number", fields=["month", "number"]),
            one_of("settlement_run", "kind", RunKind),
            models.CheckConstraint(
                name="settlement_run_correction",
                condition=Q(kind=RunKind.CORRECTION.value, corrects__isnull=False, carried_to__isnull=False)
                | (~Q(kind=RunKind.CORRECTION.value) & Q(corrects=None, carried_to=None)),
            ),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}/{self.number}"


class RunInputs(models.Model):
    """What a run read that is not already in its series."""

    run = models.OneToOneField(SettlementRun, models.PROTECT, primary_key=True, related_name="inputs")
    meter_month_ids = ArrayField(models.BigIntegerField(), help_text="The versions of readings that were used.")
    placements = models.JSONField(help_text="The configurations, as `metering.rules.volumes.Placement`s.")
    profiled = models.JSONField(default=list, help_text="The sums of profiled meters, as metering's `ProfiledSum`s.")
    profile_ids = ArrayField(models.BigIntegerField(), default=list, help_text="The profiles that spread them.")
    last_total_id = models.BigIntegerField(default=0, help_text="Profiled meters' totals counted up to this id.")

    class Meta:
        triggers = append_only()


class ZonePrices(models.Model):
    run = models.ForeignKey(SettlementRun, models.PROTECT, related_name="prices", db_index=False)
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    mcp_kurus = models.BinaryField(help_text="Series; MISSING where none was published.")
    smp_kurus = models.BinaryField(help_text="Series; MISSING where none was published.")
    direction = models.BinaryField(help_text="Series: 1 in deficit, -1 in surplus, 0 in balance.")
    long_kurus = models.BinaryField(help_text="Series; 0 where a price is missing.")
    short_kurus = models.BinaryField(help_text="Series; 0 where a price is missing.")

    class Meta:
        constraints = [models.UniqueConstraint(name="zone_prices_once", fields=["run", "zone"])]
        triggers = append_only()


class Statement(models.Model):
    """One participant's part of a run."""

    run = models.ForeignKey(SettlementRun, models.PROTECT, related_name="statements", db_index=False)
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="statements")
    total_kurus = models.BigIntegerField(help_text="Before tax; positive when owed to the participant.")
    leader_ids = ArrayField(models.BigIntegerField(), help_text="Its balance responsible party on each day.")

    class Meta:
        constraints = [models.UniqueConstraint(name="statement_once", fields=["run", "participant"])]
        triggers = append_only()


class Line(models.Model):
    """An item in a zone, or without one where the item is market-wide. Its series go by the item's `period`."""

    statement = models.ForeignKey(Statement, models.PROTECT, related_name="lines", db_index=False)
    item = models.CharField(max_length=30)
    zone = models.ForeignKey(Zone, models.PROTECT, null=True, related_name="+")
    amount_kurus = models.BigIntegerField()
    volume_wh = models.BigIntegerField()
    amounts_kurus = models.BinaryField(help_text="Series, by hour, day or month.")
    volumes_wh = models.BinaryField(help_text="Series, by hour, day or month.")
    workings = models.JSONField(help_text="By index in the series: the other numbers that its formula took.")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="line_once", fields=["statement", "item", "zone"], nulls_distinct=False),
            one_of("line", "item", Item),
        ]
        triggers = append_only()


class Position(models.Model):
    """A participant's own terms of DUY 111 in a zone. Energy that it gains is positive, so they add up."""

    statement = models.ForeignKey(Statement, models.PROTECT, related_name="positions", db_index=False)
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    supply_wh = models.BinaryField(help_text="Series: UEVM.")
    withdrawal_wh = models.BinaryField(help_text="Series: minus UEÇM.")
    contracts_wh = models.BinaryField(help_text="Series: bought less sold.")
    day_ahead_wh = models.BinaryField(help_text="Series: bought less sold.")
    intraday_wh = models.BinaryField(help_text="Series: bought less sold.")
    regulation_wh = models.BinaryField(help_text="Series: down less up.")
    demand_reserve_wh = models.BinaryField(help_text="Series: minus the instructed reduction, ASR 31/A(5).")

    class Meta:
        constraints = [models.UniqueConstraint(name="position_once", fields=["statement", "zone"])]
        triggers = append_only()


class MemberShare(models.Model):
    """A member's part in its group's imbalance in a zone, on the leader's statement. The leader has one too."""

    statement = models.ForeignKey(Statement, models.PROTECT, related_name="member_shares", db_index=False)
    member = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    volume_wh = models.BigIntegerField(help_text="Net; positive for a surplus.")
    amount_kurus = models.BigIntegerField()
    alone_kurus = models.BigIntegerField(help_text="What the same imbalance would have come to outside a group.")
    volumes_wh = models.BinaryField(help_text="Series: its own imbalance, on the days it was in the group.")
    amounts_kurus = models.BinaryField(help_text="Series: at the price for the sign of the group's imbalance.")

    class Meta:
        constraints = [models.UniqueConstraint(name="member_share_once", fields=["statement", "member", "zone"])]
        triggers = append_only()


class UnitVolume(models.Model):
    """A unit's volumes in the hours in which it stood in this participant's account (DUY 84, 85)."""

    statement = models.ForeignKey(Statement, models.PROTECT, related_name="unit_volumes", db_index=False)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    metered_supply_wh = models.BinaryField(help_text="Series: İSVM.")
    supply_wh = models.BinaryField(help_text="Series: UEVM.")
    withdrawal_wh = models.BinaryField(help_text="Series: UEÇM.")
    substituted = models.BinaryField(help_text="Series: 1 where a value from an earlier month took part (DUY 81).")

    class Meta:
        constraints = [models.UniqueConstraint(name="unit_volume_once", fields=["statement", "unit"])]
        triggers = append_only()
