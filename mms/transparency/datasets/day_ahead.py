"""The day-ahead market's results. All but the interim prices wait until the day is final (DUY 63(4))."""

from collections.abc import Iterator

from django.core.cache import cache
from django.db.models import Exists, OuterRef, QuerySet, Sum

from markets.dayahead.models import Auction, Confirmation, Intervention, ZoneResult
from markets.dayahead.queries import book as stored
from markets.dayahead.rules import auction as solver
from markets.prices import final_prices
from mms.core import calendar, outages
from mms.core.quantities import LOTS_PER_MWH, divide
from mms.core.text import msg
from mms.transparency.datasets.declaring import LIRA, LOTS, PRICE, Cells, DataSet, Field, Grain, Span, Topic, by_hour
from mms.transparency.datasets.naming import MARKET_NAMES

WHEN_FINAL = msg("Published the day before delivery, when the day-ahead result is final.")
_CURVES_KEPT_SECONDS = 3600


def _final(span: Span) -> QuerySet[ZoneResult]:
    return ZoneResult.objects.filter(zone=span.zone, **span.days("auction__final__day"))


def _prices(span: Span) -> Iterator[Cells]:
    for (zone_id, day), prices in final_prices(first=span.first, end=span.end).items():
        if zone_id == span.zone.pk:
            yield from by_hour(day, prices)


def _interim_prices(span: Span) -> Iterator[Cells]:
    """Each day's first announcement, unless the gate has been reopened since."""
    voided = Intervention.objects.filter(day=OuterRef("auction__day"), voids_runs__gte=OuterRef("auction__number"))
    results = ZoneResult.objects.filter(~Exists(voided), zone=span.zone, **span.days("auction__day"))
    announced = results.filter(auction__publication__isnull=False).order_by("-auction__number")
    for day, prices in dict(announced.values_list("auction__day", "prices_kurus")).items():
        yield from by_hour(day, prices)


def _volumes(span: Span) -> Iterator[Cells]:
    rows = _final(span).values_list("auction__day", "bought_lots", "sold_lots", "prices_kurus")
    for day, bought, sold, prices in rows:
        values = (divide(lots * price, LOTS_PER_MWH) for lots, price in zip(sold, prices, strict=True))
        yield from by_hour(day, bought, sold, values)


def _curves(span: Span) -> Iterator[Cells]:
    """Reading a book is slow and a final one never changes, so its sums are kept. A copied day has no book."""
    for auction in Auction.objects.filter(similar_to=None, zone_results__zone=span.zone, **span.days("final__day")):
        key = f"transparency:curves:{auction.pk}:{auction.cleared_at.timestamp()}:{span.zone.pk}:{span.hour}"
        points = None
        with outages.redis_optional():
            points = cache.get(key)
        if points is None:
            points = list(_points(auction, span.zone.code, span.hour))
            with outages.redis_optional():
                cache.set(key, points, _CURVES_KEPT_SECONDS)
        yield from points


def _points(auction: Auction, zone: str, only_hour: int | None) -> Iterator[Cells]:
    book = stored.book_of(auction).book if only_hour is None else stored.hour_of(auction, zone=zone, hour=only_hour)
    result = stored.result_of(auction, with_hourly=False)
    for hour in range(calendar.hours_in_day(auction.day)):
        if only_hour in (None, hour):
            sums = solver.hour_curves(book, hour, zone=zone, result=result)
            for level in zip(sums.prices_kurus, sums.supply_lots, sums.demand_lots, strict=True):
                yield auction.day, hour, *level


def _differences(span: Span) -> Iterator[Cells]:
    """What the zone's participants paid, so the opposite of their statements' sign."""
    rows = Confirmation.objects.filter(zone=span.zone, **span.days("auction__final__day")).values_list("auction__day")
    for day, *shares in rows.annotate(
        Sum("purchases_funding_kurus"), Sum("sales_funding_kurus"), Sum("rounding_kurus")
    ):
        paid = [-int(share) for share in shares]
        yield day, *paid, sum(paid)


DATA_SETS = [
    DataSet(
        "day-ahead-prices",
        Topic.DAY_AHEAD,
        MARKET_NAMES.title,
        WHEN_FINAL,
        [Field("price", MARKET_NAMES.short, PRICE)],
        _prices,
    ),
    DataSet(
        "interim-prices",
        Topic.DAY_AHEAD,
        msg("Interim market clearing price"),
        msg("Published when the auction's result is first announced, before objections."),
        [Field("price", msg("Interim PTF"), PRICE)],
        _interim_prices,
    ),
    DataSet(
        "day-ahead-volumes",
        Topic.DAY_AHEAD,
        msg("Day-ahead volumes"),
        WHEN_FINAL,
        [
            Field("bought", msg("Bought"), LOTS),
            Field("sold", msg("Sold"), LOTS),
            Field("value", msg("Value of sales"), LIRA),
        ],
        _volumes,
        plotted=("bought", "sold"),
    ),
    DataSet(
        "curves",
        Topic.DAY_AHEAD,
        msg("Supply and demand curves"),
        WHEN_FINAL,
        [
            Field("price", msg("Price"), PRICE),
            Field("supply", msg("Supply"), LOTS),
            Field("demand", msg("Demand"), LOTS),
        ],
        _curves,
        grain=Grain.HOUR_LIST,
        max_days=1,
    ),
    DataSet(
        "difference-amounts",
        Topic.DAY_AHEAD,
        msg("Difference amounts"),
        WHEN_FINAL,
        [
            Field("from_purchases", msg("From purchase orders"), LIRA),
            Field("from_sales", msg("From sale orders"), LIRA),
            Field("from_rounding", msg("From rounding"), LIRA),
            Field("total", msg("Total"), LIRA),
        ],
        _differences,
        grain=Grain.DAY,
        usual_days=14,
    ),
]
