"""Carrying an earlier day's notifications over to a day that has none (DUY 38, 43)."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from markets.planning.rules.kinds import Offer, OfferKind
from mms.core import calendar


def are_alike(one: date, other: date) -> bool:
    return calendar.is_working_day(one) == calendar.is_working_day(other)


def _source_hours(source: date, day: date) -> list[int]:
    """For each hour of `day`, that of `source` with the same clock time, or else the one before."""
    had, has = (
        [calendar.hour_label(each, hour) for hour in range(calendar.hours_in_day(each))] for each in (source, day)
    )
    return [max(hour for hour, earlier in enumerate(had) if earlier <= label) for label in has]


def carried_series(values: Sequence[int], source: date, day: date) -> list[int]:
    return [values[hour] for hour in _source_hours(source, day)]


def carried_offers(offers: Sequence[Offer], source: date, day: date) -> list[Offer]:
    sources, carried = _source_hours(source, day), []
    for offer in offers:
        hours = [hour for hour, was in enumerate(sources) if was in offer.span]
        if offer.kind is OfferKind.FLEXIBLE:
            carried.append(offer)
        elif offer.kind is OfferKind.HOURLY:
            carried += [replace(offer, hour=hour) for hour in hours]
        elif hours:
            carried.append(replace(offer, hour=hours[0], hours=len(hours)))
    return carried
