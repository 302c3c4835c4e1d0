"""Frequency reserve bought by tender. It is bought for the whole system, so every zone shows the same."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from markets.ancillary.models.tenders import Tender
from markets.ancillary.rules.services import Service
from markets.ancillary.rules.tenders import Status
from mms.core import calendar
from mms.core.text import msg
from mms.transparency.datasets.declaring import POWER, RESERVE_PRICE, Cells, DataSet, Field, Span, Topic


def _reserve(service: Service, span: Span) -> Iterator[Cells]:
    """Tenders that share an hour give their summed amount and highest price. Where nothing was bought is no price."""
    awarded = Tender.objects.filter(service=service, status=Status.AWARDED)
    hours: dict[Cells, list[tuple[int, int]]] = defaultdict(list)
    for tender in awarded.filter(valid_from__lt=span.end, valid_to__gt=span.first):
        periods = list(zip(tender.prices_kurus, tender.awarded_kw, strict=True))
        for day in calendar.days(max(span.first, tender.valid_from), min(span.end, tender.valid_to)):
            for hour in range(calendar.hours_in_day(day)):
                hours[day, hour].append(periods[hour if len(periods) > 1 else 0])
    for slot, bought in hours.items():
        yield *slot, max((price for price, kw in bought if kw), default=None), sum(kw for _, kw in bought)


DATA_SETS = [
    DataSet(
        f"{service}-reserve",
        Topic.RESERVES,
        title,
        msg("Published when the tender is awarded."),
        [Field("price", msg("Price"), RESERVE_PRICE), Field("amount", msg("Reserve"), POWER)],
        partial(_reserve, service),
    )
    for service, title in (
        (Service.PRIMARY, msg("Primary reserve prices and amounts")),
        (Service.SECONDARY, msg("Secondary reserve prices and amounts")),
    )
]
