"""Intraday orders, their history and their trades. The book of a contract and zone is its open orders."""

from django.db import models
from django.db.models import F, Q

from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side, Status, Step
from mms.core.schema import append_only, never_deleted, one_of
from registration.models import Participant, Zone

_IS_OPEN = Q(status=Status.OPEN.value)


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

    class Meta:
        constraints = [
            one_of("intraday_order", "side", Side),
            one_of("intraday_order", "status", Status),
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
                name="intraday_book",
                fields=["day", "hour", "zone", "side", "price_kurus", "queue_number"],
                condition=_IS_OPEN,
            ),
            models.Index(name="intraday_queue", fields=["day", "hour", "queue_number"]),
            models.Index(name="intraday_own_orders", fields=["participant", "day"]),
        ]
        triggers = never_deleted("participant", "zone", "day", "hour", "side", "reference", "placed_at")

    @property
    def contract(self) -> Contract:
        return Contract(self.day, self.hour)

    @property
    def remaining_lots(self) -> int:
        return self.volume_lots - self.filled_lots


class Trade(models.Model):
    """`amount_kurus` is rounded once, here, and is what the buyer pays and the seller receives."""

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

    # The asking participant's half, added by `queries.own.trades`.
    side: str
    order_number: int
    zone_code: str

    class Meta:
        constraints = [
            models.CheckConstraint(name="intraday_trade_two_sides", condition=~Q(buyer=F("seller"))),
            models.CheckConstraint(name="intraday_trade_has_volume", condition=Q(volume_lots__gt=0)),
        ]
        indexes = [models.Index(name="intraday_trades_by_hour", fields=["day", "hour"])]
        triggers = append_only()

    @property
    def contract(self) -> Contract:
        return Contract(self.day, self.hour)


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
