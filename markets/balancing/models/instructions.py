"""Instructions, and the prices that follow from them."""

import pgtrigger
from django.db import models
from django.db.models import F, Q

from markets.balancing.rules.agreement import Agreement, Answer, Channel, Terms, Verdict
from markets.balancing.rules.kinds import Direction, Reason, SystemDirection
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Unit, Zone


class FrozenDay(models.Model):
    """A day whose instruction agreement has closed. The database refuses to change its instructions (DUY 78(3))."""

    day = models.DateField(unique=True)
    frozen_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


def _frozen(day: str, *columns: str) -> pgtrigger.Trigger:
    """Once the day that this SQL gives is frozen, no row is added, and these columns are not changed."""
    old, new = (", ".join(f"{row}.{column}" for column in columns) for row in ("OLD", "NEW"))
    return pgtrigger.Trigger(
        name="frozen",
        when=pgtrigger.Before,
        operation=pgtrigger.Insert | pgtrigger.Update,
        func=f"""
            IF (TG_OP = 'INSERT' OR ({old}) IS DISTINCT FROM ({new}))
                AND EXISTS (SELECT FROM balancing_frozenday WHERE day = {day}) THEN
                RAISE EXCEPTION 'The instructions of this day are frozen (DUY 78(3))';
            END IF;
            RETURN NEW;
        """,
    )


class Instruction(models.Model):
    """An order to a unit to leave its schedule by a fixed power (DUY 73), from `starts_at` up to `ends_at`.

    Ending it brings `ends_at` forward; one that was ended before it began has `ends_at` equal to `starts_at`.
    """

    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    day = models.DateField()
    direction = models.CharField(max_length=4)
    mw = models.PositiveIntegerField()
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    planned_end = models.DateTimeField(help_text="The end that it was issued with.")
    reason = models.CharField(max_length=40)
    tag = models.PositiveSmallIntegerField()
    is_emergency = models.BooleanField(default=False)
    is_settled = models.BooleanField(
        default=True, help_text="False if the unit is no balancing unit: the energy is then imbalance (DUY 75(2))."
    )
    issued_at = models.DateTimeField()
    issued_by = models.CharField(max_length=150)
    ended_at = models.DateTimeField(null=True, help_text="When a dispatcher last brought the end forward.")
    ended_by = models.CharField(max_length=150, blank=True)
    continues = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="+", help_text="The one that it carries on, after a cut."
    )
    is_formed = models.BooleanField(
        default=False, help_text="Given by order formation, for want of offers (TAG 3.2.4)."
    )
    channel = models.CharField(max_length=10, default=Channel.MMS.value)
    channel_record = models.TextField(blank=True, help_text="Where to find the voice recording or the fax.")
    answer = models.CharField(max_length=15, default=Answer.AWAITED.value)
    answer_reason = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True)
    answered_by = models.CharField(max_length=150, blank=True)
    agreement = models.CharField(max_length=15, default=Agreement.OPEN.value)
    agreed_mw = models.PositiveIntegerField(null=True, help_text="This and its period are set only by an amendment.")
    agreed_starts_at = models.DateTimeField(null=True)
    agreed_ends_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            one_of("instruction", "direction", Direction),
            one_of("instruction", "reason", Reason),
            one_of("instruction", "channel", Channel),
            one_of("instruction", "answer", Answer),
            one_of("instruction", "agreement", Agreement),
            models.CheckConstraint(name="instruction_tag_known", condition=Q(tag__lte=2)),
            models.CheckConstraint(name="instruction_has_power", condition=Q(mw__gt=0)),
            models.CheckConstraint(
                name="instruction_period", condition=Q(ends_at__gte=F("starts_at"), ends_at__lte=F("planned_end"))
            ),
        ]
        indexes = [models.Index(name="instruction_by_day", fields=["day", "unit"])]
        triggers = never_deleted(
            "unit",
            "participant",
            "day",
            "direction",
            "mw",
            "starts_at",
            "planned_end",
            "reason",
            "tag",
            "is_emergency",
            "is_settled",
            "issued_at",
            "issued_by",
            "continues",
            "is_formed",
            "channel",
            "channel_record",
        )
        triggers += [_frozen("NEW.day", "ends_at", "agreement", "agreed_mw", "agreed_starts_at", "agreed_ends_at")]

    @property
    def counted(self) -> Terms:
        """What prices and settlement count: the instruction as it ran, unless it was amended (DUY 78)."""
        if self.agreed_mw is None or self.agreed_starts_at is None or self.agreed_ends_at is None:
            return Terms(self.mw, self.starts_at, self.ends_at)
        return Terms(self.agreed_mw, self.agreed_starts_at, self.agreed_ends_at)


class SystemPrice(models.Model):
    """One published version of a zone's direction, net instruction volume and SMP in an hour (TAG 5)."""

    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    hour = models.PositiveSmallIntegerField()
    version = models.PositiveIntegerField()
    direction = models.CharField(max_length=8)
    net_mw_minutes = models.BigIntegerField(help_text="Up less down, before losses. 60 make one MWh.")
    smp_kurus = models.IntegerField()
    mcp_kurus = models.IntegerField()
    published_at = models.DateTimeField()
    congestion_up_mw_minutes = models.BigIntegerField(help_text="Of tag 1.")
    congestion_down_mw_minutes = models.BigIntegerField()
    congestion_public_at = models.DateTimeField(help_text="The tag-1 volumes are not shown before this (TAG 3.2.2).")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="system_price_version", fields=["day", "hour", "zone", "version"]),
            one_of("system_price", "direction", SystemDirection),
        ]
        triggers = append_only()


class Acceptance(models.Model):
    """What one instruction took of one offer level, as it counted in one version of the hour's price (DUY 79)."""

    system_price = models.ForeignKey(SystemPrice, models.PROTECT, related_name="acceptances")
    instruction = models.ForeignKey(Instruction, models.PROTECT, related_name="acceptances")
    level = models.PositiveSmallIntegerField(null=True, help_text="None beyond the offer, in an emergency.")
    price_kurus = models.IntegerField()
    mw = models.PositiveIntegerField()
    minutes = models.PositiveSmallIntegerField()

    class Meta:
        triggers = append_only()


class InstructionDispute(models.Model):
    """The power and period that a participant holds to be right, and the system operator's decision (DUY 78(2))."""

    instruction = models.ForeignKey(Instruction, models.PROTECT, related_name="disputes")
    mw = models.PositiveIntegerField()
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    grounds = models.TextField()
    raised_at = models.DateTimeField()
    raised_by = models.CharField(max_length=150)
    verdict = models.CharField(max_length=10, default=Verdict.PENDING.value)
    finding = models.TextField(blank=True)
    decided_at = models.DateTimeField(null=True)
    decided_by = models.CharField(max_length=150, blank=True)

    class Meta:
        constraints = [
            one_of("instruction_dispute", "verdict", Verdict),
            models.UniqueConstraint(
                name="one_pending_dispute", fields=["instruction"], condition=Q(verdict=Verdict.PENDING.value)
            ),
        ]
        triggers = never_deleted("instruction", "mw", "starts_at", "ends_at", "grounds", "raised_at", "raised_by")
        triggers += [
            _frozen("(SELECT day FROM balancing_instruction WHERE id = NEW.instruction_id)", "verdict", "finding")
        ]
