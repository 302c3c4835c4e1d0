"""The malfunction fallback (DUY 76)."""

from datetime import date

from markets.balancing.models.changes import Fallback
from markets.prices import final_prices
from mms.core import calendar


def fallbacks(day: date) -> list[Fallback]:
    return list(Fallback.objects.filter(day=day).order_by("id"))


def reference_prices(day: date) -> dict[tuple[int, date], list[int]]:
    """The day's MCPs by zone id and day; while it has none, those of the similar day that was announced for it."""
    if prices := final_prices(first=day, end=day + calendar.DAY):
        return prices
    for row in fallbacks(day)[:1]:
        similar = final_prices(first=row.similar_day, end=row.similar_day + calendar.DAY)
        return {(zone_id, day): hourly for (zone_id, _), hourly in similar.items()}
    return {}
