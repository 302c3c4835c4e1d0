"""What the day-ahead market and intraday trades have left of the trade limits between zones (DUY 52)."""

from collections import defaultdict
from datetime import date

from django.db.models import F, Sum

from markets.dayahead.models import FinalResult, Flow
from markets.dayahead.queries.zones import limits_in_force
from markets.intraday.models import Trade
from mms.core import calendar


def remaining(day: date) -> dict[tuple[int, int], list[int]]:
    """Lots by hour, for each seller's and buyer's zone id. Nothing is left before the day-ahead result is final.

    A flow one way makes as much room the other way.
    """
    limits = list(limits_in_force(day))
    if not limits or not FinalResult.objects.filter(day=day).exists():
        return {}
    left: dict[tuple[int, int], list[int]] = defaultdict(lambda: [0] * calendar.hours_in_day(day))
    left |= {(limit.from_zone_id, limit.to_zone_id): list(limit.lots) for limit in limits}
    planned = Flow.objects.filter(auction__final__day=day).values_list("limit__from_zone", "limit__to_zone", "lots")
    flows = [(source, sink, hour, lots) for source, sink, series in planned for hour, lots in enumerate(series)]
    across = Trade.objects.binding().filter(day=day).exclude(buyer_zone=F("seller_zone"))
    flows += across.values_list("seller_zone", "buyer_zone", "hour").annotate(lots=Sum("volume_lots"))
    for source, sink, hour, lots in flows:
        left[source, sink][hour] -= lots
        left[sink, source][hour] += lots
    return {line: [max(0, lots) for lots in series] for line, series in left.items()}
