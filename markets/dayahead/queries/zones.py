"""Trade between zones: its limits (DUY 52), what flowed, and where a participant may order. Only the last is secret."""

from datetime import date, datetime

from django.db.models import QuerySet

from markets.bilateral.queries.delivery import notified_zone_ids
from markets.dayahead.models import Auction, Flow, LineLimit
from markets.dayahead.rules.amounts import hour_congestion_income
from markets.dayahead.rules.parameters import TRADE_LIMITS
from mms.core import calendar
from mms.core.parameters import Rules
from registration.queries import register


def limits_due(rules: Rules) -> datetime:
    return calendar.at(rules.day - calendar.DAY, rules[TRADE_LIMITS])


def limit_history(day: date) -> QuerySet[LineLimit]:
    return LineLimit.objects.filter(day=day).select_related("from_zone", "to_zone").order_by("-id")


def limits_in_force(day: date) -> QuerySet[LineLimit]:
    """Each direction's latest version. A direction without one carries nothing."""
    direction = ("from_zone_id", "to_zone_id")
    return limit_history(day).order_by(*direction, "-version").distinct(*direction)


def flows(auction: Auction) -> list[Flow]:
    """Each direction's hourly flow in one run, with the limit that the run read."""
    found = auction.flows.select_related("limit__from_zone", "limit__to_zone")
    return list(found.order_by("limit__from_zone_id", "limit__to_zone_id"))


def hourly_congestion_income(auction: Auction) -> list[int]:
    """In kuruş. The hours add up to the run's `congestion_income_kurus`."""
    zones = list(auction.zone_results.all())
    return [
        hour_congestion_income((z.prices_kurus[hour], z.bought_lots[hour] - z.sold_lots[hour]) for z in zones)
        for hour in range(len(auction.unconstrained_kurus))
    ]


def open_zone_ids(*, participant_id: int, day: date) -> set[int]:
    """DUY 53(5): the zones in which a participant has a unit or a contract notification on this day."""
    units = register.unit_registrations(day).filter(participant_id=participant_id)
    return {*units.values_list("unit__zone_id", flat=True), *notified_zone_ids(participant_id=participant_id, day=day)}
