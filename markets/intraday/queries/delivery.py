"""The trades that settlement bills and counts in the imbalance: a block's hour by hour, and no cancelled one."""

from collections import Counter
from collections.abc import Collection, Sequence
from datetime import date
from typing import NamedTuple

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Q, Sum

from markets.intraday.models import Trade


class DeliveredTrade(NamedTuple):
    """`amount_kurus` is already rounded: the buyer pays it and the seller receives it."""

    id: int
    buyer_id: int
    seller_id: int
    buyer_zone_id: int
    seller_zone_id: int
    day: date
    hour: int
    volume_lots: int
    price_kurus: int
    amount_kurus: int
    buy_order_id: int
    sell_order_id: int


def trades_for_delivery(*, first: date, end: date, participant_id: int | None = None) -> list[DeliveredTrade]:
    """The trades for delivery on the days from `first` up to, but not including, `end`, in one query."""
    trades = Trade.objects.binding().filter(day__gte=first, day__lt=end)
    if participant_id is not None:
        trades = trades.filter(Q(buyer_id=participant_id) | Q(seller_id=participant_id))
    return [DeliveredTrade(*row) for row in trades.order_by("day", "hour", "id").values_list(*DeliveredTrade._fields)]


def trade_columns(*, first: date, end: date, names: Sequence[str]) -> dict[date, Sequence[list[int]]]:
    """The same trades in bulk: by day, a list for each named whole-number field. A day's lists share one order."""
    columns = {f"all_{name}": ArrayAgg(name) for name in names}
    days = Trade.objects.binding().filter(day__gte=first, day__lt=end).values("day").annotate(**columns).order_by("day")
    return {row[0]: row[1:] for row in days.values_list("day", *columns)}


def net_lots(*, day: date, zone_id: int, participant_ids: Collection[int]) -> Counter[tuple[int, int]]:
    """What these participants bought less what they sold in a zone, by participant id and hour."""
    net = Counter[tuple[int, int]]()
    for side, sign in (("buyer", 1), ("seller", -1)):
        trades = Trade.objects.binding().filter(day=day, **{f"{side}__in": participant_ids, f"{side}_zone": zone_id})
        for participant_id, hour, lots in trades.values_list(side, "hour").annotate(Sum("volume_lots")):
            net[participant_id, hour] += sign * lots
    return net
