"""Meters, and the configurations that they stand in."""

import pgtrigger
from django.db import models
from django.db.models import Expression, F, Func, Q, Value
from django.db.models.functions import Collate, Upper

from mms.core.schema import Dated, append_only, never_deleted, no_overlap, period_not_empty
from registration.models.participants import Region
from registration.models.units import Unit

# An exclusion constraint would say the same, but its GiST index is too slow to load with millions of rows. The lock
# makes writers check one after the other, and each check reads what the one before has committed. EXECUTE plans each
# check for the number of rows that were written.
_REFUSE_OVERLAPS = """
    IF current_setting('transaction_isolation') <> 'read committed' THEN
        RAISE EXCEPTION 'Meters are placed only in READ COMMITTED transactions';
    END IF;
    PERFORM pg_advisory_xact_lock(TG_RELID::integer, 0);
    EXECUTE 'SELECT min(w.meter_id) FROM written w JOIN registration_unitmeter o
        ON o.meter_id = w.meter_id AND o.unit_id = w.unit_id AND o.id <> w.id
        AND daterange(o.valid_from, o.valid_to) && daterange(w.valid_from, w.valid_to)' INTO clash;
    IF clash IS NOT NULL THEN
        RAISE exclusion_violation USING CONSTRAINT = 'unit_meter_no_overlap',
            MESSAGE = 'unit_meter_no_overlap: meter ' || clash || ' would stand in one unit twice on a day';
    END IF;
    RETURN NULL;
"""


def search_key(name: F | Value) -> Expression:
    """A name without case or Turkish accents, in an order that an index can search by its start."""
    plain = Func(name, Value("çğıöşüâîûÇĞİÖŞÜÂÎÛ"), Value("cgiosuaiuCGIOSUAIU"), function="translate")
    return Collate(Upper(plain, output_field=models.TextField()), "C")


class Meter(Dated):
    """With a `profile_group` it has no hourly values (DUY 83); with a `consumer_number`, an eligible consumer."""

    # In the C collation one index serves uniqueness, order and search by the start of a code.
    code = models.CharField(max_length=32, db_collation="C")
    region = models.ForeignKey(Region, models.PROTECT, null=True, blank=True, related_name="meters", db_index=False)
    profile_group = models.CharField(max_length=32, blank=True, default="", db_default="")
    consumer_name = models.CharField(max_length=200, blank=True, default="", db_default="")
    consumer_number = models.CharField(max_length=11, blank=True, default="", db_default="", db_collation="C")

    class Meta:
        constraints = [period_not_empty("meter"), models.UniqueConstraint(name="meter_code", fields=["code"])]
        indexes = [
            models.Index(name="meter_by_region", fields=["region", "code"]),
            models.Index(name="meter_hourly", fields=["id"], condition=Q(profile_group="")),
            models.Index(
                name="meter_hourly_by_code",
                fields=["code"],
                include=["id", "region", "valid_from", "valid_to"],
                condition=Q(profile_group=""),
            ),
            models.Index(name="meter_by_consumer_number", fields=["consumer_number"]),
            models.Index(search_key(F("consumer_name")), name="meter_by_consumer_name"),
        ]
        triggers = never_deleted("code")

    @property
    def is_hourly(self) -> bool:
        return not self.profile_group

    def __str__(self) -> str:
        return self.code


class _Placement(Dated):
    """A meter in a configuration, with its loss factors TKK and HKK (DUY 85) in units of 10⁻⁸."""

    transformer_loss_e8 = models.PositiveIntegerField(default=0)
    line_loss_e8 = models.PositiveIntegerField(default=0)

    class Meta:
        abstract = True


class UnitMeter(_Placement):
    """A meter in a unit's configuration: added with sign 1, subtracted with sign -1."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="unit_meters", db_index=False)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="unit_meters", db_index=False)
    sign = models.SmallIntegerField()

    class Meta:
        constraints = [
            period_not_empty("unit_meter"),
            models.CheckConstraint(name="unit_meter_sign", condition=Q(sign__in=[-1, 1])),
        ]
        indexes = [
            models.Index(name="unit_meter_by_meter", fields=["meter", "unit"]),
            models.Index(name="unit_meter_by_unit", fields=["unit", "meter"]),
            models.Index(name="unit_meter_added", fields=["unit", "meter"], condition=Q(sign=1)),
        ]
        triggers = [
            pgtrigger.Trigger(
                name=f"no_overlap_on_{name}",
                level=pgtrigger.Statement,
                when=pgtrigger.After,
                operation=operation,
                referencing=pgtrigger.Referencing(new="written"),
                declare=[("clash", "bigint")],
                func=_REFUSE_OVERLAPS,
            )
            for name, operation in (("insert", pgtrigger.Insert), ("update", pgtrigger.Update))
        ]


class GridMeter(_Placement):
    """A meter in the transmission configuration, over which the loss factor is taken (DUY 86)."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="grid_meters")

    class Meta:
        constraints = no_overlap("grid_meter", "meter")


class MeterInspection(models.Model):
    """A test report with its index protocol, and the losses that the reader determined (DUY 30(5)-(10))."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="inspections")
    serial_number = models.CharField(max_length=50)
    tested_on = models.DateField()
    expires_on = models.DateField()
    conforms = models.BooleanField()
    is_remote = models.BooleanField()
    supply_index_wh = models.PositiveBigIntegerField()
    withdrawal_index_wh = models.PositiveBigIntegerField()
    transformer_loss_e8 = models.PositiveIntegerField(default=0)
    line_loss_e8 = models.PositiveIntegerField(default=0)
    signed_by = models.CharField(max_length=200)

    class Meta:
        triggers = append_only()
