"""What both sides have agreed to deliver (DUY 112)."""

from collections import Counter
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.db.models import Q

from markets.bilateral.models import ContractVersion
from markets.bilateral.rules.kinds import Status


class ConfirmedContract(NamedTuple):
    """`id` is that of the version in force. `volumes_lots` has one volume, never negative, per hour of the day."""

    id: int
    seller_id: int
    buyer_id: int
    zone_id: int
    day: date
    volumes_lots: list[int]


def confirmed_contracts(*, first: date, end: date, participant_id: int | None = None) -> list[ConfirmedContract]:
    """The contracts for the days from `first` up to, but not including, `end`, in one query."""
    versions = ContractVersion.objects.filter(status=Status.CONFIRMED, day__gte=first, day__lt=end)
    if participant_id is not None:
        versions = versions.filter(Q(seller_id=participant_id) | Q(buyer_id=participant_id))
    return [ConfirmedContract(*row) for row in versions.order_by("day", "id").values_list(*ConfirmedContract._fields)]


def net_lots(*, day: date, zone_id: int, participant_ids: Collection[int]) -> Counter[tuple[int, int]]:
    """What these participants bought less what they sold in a zone, by participant id and hour."""
    confirmed = ContractVersion.objects.filter(status=Status.CONFIRMED, day=day, zone_id=zone_id)
    concerned = confirmed.filter(Q(seller__in=participant_ids) | Q(buyer__in=participant_ids))
    net = Counter[tuple[int, int]]()
    for buyer_id, seller_id, volumes_lots in concerned.values_list("buyer_id", "seller_id", "volumes_lots"):
        for side_id, sign in ((buyer_id, 1), (seller_id, -1)):
            if side_id in participant_ids:
                net.update({(side_id, hour): sign * lots for hour, lots in enumerate(volumes_lots)})
    return net


def notified_zone_ids(*, participant_id: int, day: date) -> set[int]:
    """The zones in which a participant has a confirmed contract for this day, or one that awaits its answer."""
    versions = ContractVersion.objects.filter(status__in=[Status.PENDING, Status.CONFIRMED], day=day, total_lots__gt=0)
    own = versions.filter(Q(seller_id=participant_id) | Q(buyer_id=participant_id))
    return set(own.values_list("zone_id", flat=True))
