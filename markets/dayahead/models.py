"""Orders, auctions and what they gave. Nothing here is ever changed: a new version or run is a new row.

Positive lots buy and negative lots sell. An amount is positive when it is owed to the participant. An array has one
value for each hour of the delivery day.
"""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from markets.dayahead.rules.kinds import MAX_NOTE_LENGTH, InterventionKind, LimitSetter, OrderKind
from markets.dayahead.rules.own_limits import Limits
from mms.core.schema import append_only, one_of
from registration.models import Participant, Zone


class Order(models.Model):
    """One version of an order. Its id is its entry number (DUY 57(3)), and so its place in registration order.

    An order is known by participant, day, zone and name; its latest version holds, unless that withdraws it.
    A participant's hourly curves for one day and zone are one order, which has no name.
    """

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    day = models.DateField()
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    name = models.CharField(max_length=40, blank=True)
    version = models.PositiveIntegerField()
    kind = models.CharField(max_length=10)
    is_withdrawal = models.BooleanField(default=False)
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)
    received_at = models.DateTimeField(null=True, help_text="When it came by telephone or fax, if it did (DUY 66(2)).")
    received_note = models.CharField(max_length=MAX_NOTE_LENGTH, blank=True, help_text="From whom it came.")

    curves = models.JSONField(default=list, help_text="Hourly: a list of [hour, [[price in kuruş, lots], ...]].")
    price_kurus = models.BigIntegerField(null=True)
    first_hour = models.PositiveSmallIntegerField(null=True, help_text="Of a block, or of a flexible order's window.")
    profile_lots = ArrayField(models.BigIntegerField(), default=list, help_text="For consecutive hours.")
    parent = models.CharField(max_length=40, blank=True, help_text="The name of the block that a block is linked to.")
    window_end = models.PositiveSmallIntegerField(null=True, help_text="The last hour of a flexible order's window.")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="dayahead_order_once", fields=["day", "participant", "zone", "name", "version"]
            ),
            one_of("dayahead_order", "kind", OrderKind),
            models.CheckConstraint(
                name="dayahead_order_named",
                condition=Q(kind=OrderKind.HOURLY.value, name="") | (~Q(kind=OrderKind.HOURLY.value) & ~Q(name="")),
            ),
        ]
        triggers = append_only()


class OrderLimit(models.Model):
    """Limits on a participant's orders (DUY 57(4)(b)). Its own latest ones hold, and so do the market operator's."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    set_by = models.CharField(max_length=20)
    max_buy_lots = models.PositiveBigIntegerField(null=True)
    max_sell_lots = models.PositiveBigIntegerField(null=True)
    max_buy_price_kurus = models.PositiveBigIntegerField(null=True)
    min_sell_price_kurus = models.PositiveBigIntegerField(null=True)
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        constraints = [one_of("dayahead_order_limit", "set_by", LimitSetter)]
        triggers = append_only()

    @property
    def limits(self) -> Limits:
        return Limits(self.max_buy_lots, self.max_sell_lots, self.max_buy_price_kurus, self.min_sell_price_kurus)


class LineLimit(models.Model):
    """One version of a day's hourly trade limits from one zone to another (DUY 52)."""

    day = models.DateField()
    from_zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    to_zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    version = models.PositiveIntegerField()
    lots = ArrayField(models.PositiveIntegerField())
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="dayahead_line_limit_once", fields=["day", "from_zone", "to_zone", "version"]),
            models.CheckConstraint(name="dayahead_line_two_zones", condition=~Q(from_zone=models.F("to_zone"))),
        ]
        triggers = append_only()


class Intervention(models.Model):
    """The market operator changed a day's course, and announced it (DUY 60(4), 65(2))."""

    day = models.DateField(db_index=True)
    kind = models.CharField(max_length=20)
    announcement = models.JSONField(help_text="Wordings.")
    reason = models.CharField(max_length=MAX_NOTE_LENGTH)
    voids_runs = models.PositiveIntegerField(help_text="The day's runs up to this number no longer count.")
    made_at = models.DateTimeField()
    made_by = models.CharField(max_length=150)

    class Meta:
        constraints = [one_of("dayahead_intervention", "kind", InterventionKind)]
        triggers = append_only()


class Validation(models.Model):
    """The check of a day's orders after the gate (DUY 57(4)). The latest one holds."""

    day = models.DateField(db_index=True)
    checked_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class Exclusion(models.Model):
    """An order that the check left out."""

    validation = models.ForeignKey(Validation, models.PROTECT, related_name="exclusions")
    order = models.ForeignKey(Order, models.PROTECT, related_name="exclusions")
    reason = models.JSONField(help_text="Wordings.")

    class Meta:
        triggers = append_only()


class Auction(models.Model):
    """One run of a day's auction, numbered from 1, with all that it read. Only a verified result is stored.

    A run that is `similar_to` another is a copy of that one's results (DUY 65(2)), and has no orders or outcomes.
    """

    day = models.DateField()
    number = models.PositiveIntegerField()
    validation = models.ForeignKey(Validation, models.PROTECT, null=True, related_name="auctions")
    similar_to = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    order_ids = ArrayField(models.BigIntegerField())
    floor_kurus = models.BigIntegerField()
    cap_kurus = models.BigIntegerField()
    in_turn = models.BooleanField(default=False, help_text="Evaluated and priced by DUY 61, 62, 94 and 96.")
    time_limit_seconds = models.PositiveIntegerField()

    cleared_at = models.DateTimeField()
    duration_ms = models.PositiveIntegerField()
    is_optimal = models.BooleanField()
    surplus_kurus = models.DecimalField(max_digits=30, decimal_places=0)
    bound_kurus = models.DecimalField(max_digits=30, decimal_places=0)
    unconstrained_kurus = ArrayField(models.BigIntegerField(), help_text="The UMCP, DUY 59.")
    waived_hours = ArrayField(models.SmallIntegerField(), help_text="Those that cuts could not balance, DAP 10(3).")
    congestion_income_kurus = models.BigIntegerField(help_text="GÖPG, DUY 99: owed to the system operator.")

    class Meta:
        constraints = [models.UniqueConstraint(name="dayahead_auction_once", fields=["day", "number"])]
        triggers = append_only()

    @property
    def is_published(self) -> bool:
        return hasattr(self, "publication")

    @property
    def is_final(self) -> bool:
        return hasattr(self, "final")


class ZoneResult(models.Model):
    """A zone's market clearing prices (PTF) and traded volumes in one auction."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="zone_results")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    prices_kurus = ArrayField(models.BigIntegerField())
    # On a large book these have more digits than Python will write in decimal.
    levels = ArrayField(models.TextField(), help_text="The prices before rounding: exact fractions, in hexadecimal.")
    bought_lots = ArrayField(models.BigIntegerField())
    sold_lots = ArrayField(models.BigIntegerField())
    curtailed_lots = ArrayField(models.BigIntegerField(), help_text="Cut from purchases (+) or sales (-), DUY 60(4).")

    class Meta:
        constraints = [models.UniqueConstraint(name="dayahead_zone_result_once", fields=["auction", "zone"])]
        triggers = append_only()


class Flow(models.Model):
    """What flowed from one zone to another in one auction, and the limit that the auction read."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="flows")
    limit = models.ForeignKey(LineLimit, models.PROTECT, related_name="+")
    lots = ArrayField(models.BigIntegerField())

    class Meta:
        constraints = [models.UniqueConstraint(name="dayahead_flow_once", fields=["auction", "limit"])]
        triggers = append_only()


class Outcome(models.Model):
    """How one order fared in one auction."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="outcomes")
    order = models.ForeignKey(Order, models.PROTECT, related_name="outcomes")
    curve_lots = ArrayField(models.BigIntegerField(), default=list, help_text="Hourly: what each curve got.")
    first_hour = models.PositiveSmallIntegerField(null=True, help_text="Where it was accepted; nothing if rejected.")
    condition_price_kurus = models.BigIntegerField(null=True, help_text="DAP 10(6), 11(5), rounded.")
    shortfall_kurus = models.BigIntegerField(default=0)
    is_waived = models.BooleanField(default=False, help_text="Rejected though in the money, DAP 10(3), 11(4).")

    class Meta:
        constraints = [models.UniqueConstraint(name="dayahead_outcome_once", fields=["auction", "order"])]
        triggers = append_only()


class Confirmation(models.Model):
    """A commercial transaction confirmation (DUY 63): one participant's trades in one zone and auction.

    Lots bought and sold are both positive. Sales are positive amounts and purchases negative ones; each includes the
    shortfall payments received on that side, which are also given apart. The three shares are for the whole day.
    """

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="confirmations")
    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    bought_lots = ArrayField(models.BigIntegerField())
    sold_lots = ArrayField(models.BigIntegerField())
    sales_kurus = ArrayField(models.BigIntegerField())
    purchases_kurus = ArrayField(models.BigIntegerField())
    sales_shortfall_kurus = ArrayField(models.BigIntegerField())
    purchases_shortfall_kurus = ArrayField(models.BigIntegerField())
    sales_funding_kurus = models.BigIntegerField(help_text="Its share, as a buyer, in the shortfalls on sales.")
    purchases_funding_kurus = models.BigIntegerField(help_text="Its share, as a seller, in those on purchases.")
    rounding_kurus = models.BigIntegerField(help_text="Its share in the rounding difference.")

    class Meta:
        constraints = [
            models.UniqueConstraint(name="dayahead_confirmation_once", fields=["auction", "participant", "zone"])
        ]
        triggers = append_only()

    @property
    def difference_kurus(self) -> int:
        """The statement's item `day_ahead_difference` (fark tutarı)."""
        return self.sales_funding_kurus + self.purchases_funding_kurus + self.rounding_kurus

    @property
    def net_kurus(self) -> int:
        return sum(self.sales_kurus) + sum(self.purchases_kurus) + self.difference_kurus


class Publication(models.Model):
    """An auction's prices and confirmations were announced. Until then only the market operator sees them."""

    auction = models.OneToOneField(Auction, models.PROTECT, related_name="publication")
    published_at = models.DateTimeField()
    extended_to = models.DateTimeField(null=True, help_text="The end of objections, if it was late (DUY 63(3)).")

    class Meta:
        triggers = append_only()


class FinalResult(models.Model):
    """The auction whose prices and confirmations bind for a day (DUY 63(4))."""

    day = models.DateField(unique=True)
    auction = models.OneToOneField(Auction, models.PROTECT, related_name="final")
    finalised_at = models.DateTimeField()

    class Meta:
        triggers = append_only()
