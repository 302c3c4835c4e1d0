"""What both sides have agreed to deliver (DUY 112)."""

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


def notified_zone_ids(*, participant_id: int, day: date) -> set[int]:
    """The zones in which a participant has a confirmed contract for this day, or one that awaits its answer."""
    versions = ContractVersion.objects.filter(status__in=[Status.PENDING, Status.CONFIRMED], day=day, total_lots__gt=0)
    own = versions.filter(Q(seller_id=participant_id) | Q(buyer_id=participant_id))
    return set(own.values_list("zone_id", flat=True))
