"""Intraday orders, their history and their trades. The book of a contract and zone is its open orders."""

from datetime import datetime
from typing import Self

from django.db import models
from django.db.models import F, Q

from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Execution, Side, Status, Step
from mms.core.models import Objection
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Zone
from registration.queries import standing
from registration.rules.kinds import Activity

_IS_OPEN = Q(status=Status.OPEN.value)


class OrderQuerySet(models.QuerySet["Order"]):
    def showing(self, now: datetime) -> Self:
        """Those that can be traded with: open, not past their expiry, and not of a suspended participant."""
        barred = list(standing.barred(activity=Activity.INTRADAY, at=now))
        return self.filter(_IS_OPEN, Q(expires_at=None) | Q(expires_at__gt=now)).exclude(participant_id__in=barred)


class TradeQuerySet(models.QuerySet["Trade"]):
    def binding(self) -> Self:
        """Those that no upheld objection has cancelled."""
        return self.filter(cancellation__isnull=True)


class Order(models.Model):
    """An order as it stands now. `volume_lots` includes what is filled; the lower `queue_number` trades first."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+", db_index=False)
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    hour = models.PositiveSmallIntegerField()
    side = models.CharField(max_length=4)
    price_kurus = models.BigIntegerField()
    volume_lots = models.PositiveIntegerField()
    filled_lots = models.PositiveIntegerField(default=0)
    status = models.CharField(max_length=20, default=Status.OPEN.value)
    queue_number = models.PositiveBigIntegerField()
    reference = models.CharField(max_length=64, blank=True, help_text="The participant's own name for the order.")
    placed_at = models.DateTimeField()
    block_hours = models.PositiveSmallIntegerField(default=0, help_text="A block's length from `hour`; 0 if hourly.")
    execution = models.CharField(max_length=4, default=Execution.REST.value)
    peak_lots = models.PositiveIntegerField(null=True, help_text="The most that an iceberg order shows at a time.")
    shown_lots = models.PositiveIntegerField(default=0, help_text="What others see of it in the book.")
    expires_at = models.DateTimeField(null=True)

    objects = OrderQuerySet.as_manager()

    is_repeat = False
    """Set where a retry was answered with the order that the first attempt had placed."""

    class Meta:
        constraints = [
            one_of("intraday_order", "side", Side),
            one_of("intraday_order", "status", Status),
            one_of("intraday_order", "execution", Execution),
            models.CheckConstraint(
                name="intraday_order_never_overfilled",
                condition=Q(status=Status.FILLED.value, filled_lots=F("volume_lots"))
                | (~Q(status=Status.FILLED.value) & Q(filled_lots__lt=F("volume_lots"))),
            ),
            models.UniqueConstraint(
                name="intraday_order_reference",
                fields=["participant", "day", "hour", "reference"],
                condition=~Q(reference=""),
            ),
        ]
        indexes = [
            models.Index(
                *("day", "hour", "zone", "block_hours", F("price_kurus").desc(), "queue_number"),
                name="intraday_bids",
                condition=_IS_OPEN & Q(side=Side.BUY.value),
            ),
            models.Index(
                *("day", "hour", "zone", "block_hours", "price_kurus", "queue_number"),
                name="intraday_offers",
                condition=_IS_OPEN & Q(side=Side.SELL.value),
            ),
            models.Index(
                name="intraday_expiring",
                fields=["day", "expires_at"],
                condition=Q(status__in=[Status.OPEN.value, Status.INACTIVE.value], expires_at__isnull=False),
            ),
            models.Index(name="intraday_queue", fields=["day", "hour", "queue_number"]),
            models.Index(name="intraday_own_orders", fields=["participant", "day"]),
        ]
        triggers = never_deleted("participant", "zone", "day", "hour", "side", "reference", "placed_at", "block_hours")

    @property
    def contract(self) -> Contract:
        return Contract(self.day, self.hour)

    @property
    def hours(self) -> range:
        return range(self.hour, self.hour + (self.block_hours or 1))

    @property
    def remaining_lots(self) -> int:
        return self.volume_lots - self.filled_lots


class Trade(models.Model):
    """`amount_kurus` is rounded once, here, and is what the buyer pays and the seller receives.

    Two blocks that match make one trade for each of their hours.
    """

    day = models.DateField()
    hour = models.PositiveSmallIntegerField()
    buy_order = models.ForeignKey(Order, models.PROTECT, related_name="purchases")
    sell_order = models.ForeignKey(Order, models.PROTECT, related_name="sales")
    buyer = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    seller = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    buyer_zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    seller_zone = models.ForeignKey(Zone, models.PROTECT, related_name="+", db_index=False)
    price_kurus = models.BigIntegerField()
    volume_lots = models.PositiveIntegerField()
    amount_kurus = models.BigIntegerField()
    traded_at = models.DateTimeField()
    block_hours = models.PositiveSmallIntegerField(default=0, help_text="The length of its block; 0 if hourly.")

    objects = TradeQuerySet.as_manager()

    # The asking participant's half, added by `queries.own.trades`.
    side: str
    order_number: int
    zone_code: str

    class Meta:
        constraints = [
            models.CheckConstraint(name="intraday_trade_two_sides", condition=~Q(buyer=F("seller"))),
            models.CheckConstraint(name="intraday_trade_has_volume", condition=Q(volume_lots__gt=0)),
        ]
        indexes = [
            models.Index(name="intraday_trades_by_hour", fields=["day", "hour"]),
            models.Index(name="intraday_trades_across", fields=["day"], condition=~Q(buyer_zone=F("seller_zone"))),
        ]
        triggers = append_only()

    @property
    def contract(self) -> Contract:
        return Contract(self.day, self.hour)

    @property
    def is_cancelled(self) -> bool:
        return hasattr(self, "cancellation")


class TradeCancellation(models.Model):
    """An upheld objection undid this trade. Its orders do not get their lots back."""

    trade = models.OneToOneField(Trade, models.PROTECT, related_name="cancellation")
    objection = models.ForeignKey(Objection, models.PROTECT, related_name="+")
    cancelled_at = models.DateTimeField()

    class Meta:
        triggers = append_only()


class OrderEvent(models.Model):
    """One step in an order's life, with the order as that step left it."""

    order = models.ForeignKey(Order, models.PROTECT, related_name="events")
    step = models.CharField(max_length=20)
    at = models.DateTimeField()
    price_kurus = models.BigIntegerField()
    volume_lots = models.PositiveIntegerField()
    filled_lots = models.PositiveIntegerField()
    queue_number = models.PositiveBigIntegerField()
    trade = models.ForeignKey(Trade, models.PROTECT, null=True, related_name="+", db_index=False)

    class Meta:
        constraints = [one_of("intraday_order_event", "step", Step)]
        triggers = append_only()


class Halt(models.Model):
    """The market operator stopped trading in a contract, and in the blocks that cover it."""

    day = models.DateField()
    hour = models.PositiveSmallIntegerField()
    reason = models.CharField(max_length=500)
    halted_at = models.DateTimeField()
    resumed_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="intraday_halted_once", fields=["day", "hour"], condition=Q(resumed_at=None))
        ]
        triggers = never_deleted("day", "hour", "reason", "halted_at")

    @property
    def contract(self) -> Contract:
        return Contract(self.day, self.hour)


class OwnLimit(models.Model):
    """A participant's guard against its own slips, on each order. Its latest row holds."""

    participant = models.ForeignKey(Participant, models.PROTECT, related_name="+")
    max_buy_lots = models.PositiveIntegerField(null=True)
    max_sell_lots = models.PositiveIntegerField(null=True)
    max_buy_price_kurus = models.BigIntegerField(null=True)
    min_sell_price_kurus = models.BigIntegerField(null=True)
    entered_at = models.DateTimeField()
    entered_by = models.CharField(max_length=150)

    class Meta:
        triggers = append_only()


class FeedEntry(models.Model):
    """One message of a delivery day's feeds. Each stream counts from 1, under the day's lock."""

    BOOK = 0

    pk = models.CompositePrimaryKey("day", "stream", "sequence")
    day = models.DateField()
    stream = models.BigIntegerField(help_text="0 for the book, or the id of the participant whose trades these are.")
    sequence = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    content = models.JSONField()

    class Meta:
        triggers = append_only()
