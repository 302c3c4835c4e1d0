"""Frequency control's obligations, as the awards, transfers and notifications leave them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from markets.ancillary.models.frequency import Holding, Notification
from markets.ancillary.rules import frequency
from markets.ancillary.rules.frequency import Obligation, Source
from markets.ancillary.rules.services import Service
from markets.balancing.models.submissions import Offer, Schedule
from markets.balancing.queries.submissions import standing


class Place(NamedTuple):
    service: Service
    day: date
    hour: int
    participant_id: int


class Lot(NamedTuple):
    """Obligations of one origin and price, which add up."""

    source: Source
    awardee_id: int
    price_kurus: int


def held(first: date, end: date, **only: object) -> dict[Place, dict[Lot, int]]:
    """What each participant owes in each hour, oldest lot first."""
    book: dict[Place, dict[Lot, int]] = defaultdict(lambda: defaultdict(int))
    for row in Holding.objects.filter(day__gte=first, day__lt=end, **only).order_by("id"):
        service, source = Service(row.service), Source(row.source)
        for hour, (kw, kurus) in enumerate(zip(row.volumes_kw, row.prices_kurus, strict=True)):
            if kw:
                book[Place(service, row.day, hour, row.participant_id)][Lot(source, row.awardee_id, kurus)] += kw
    return {place: {lot: kw for lot, kw in lots.items() if kw} for place, lots in book.items()}


def notifications(first: date, end: date, **only: object) -> list[Notification]:
    rows = Notification.objects.filter(day__gte=first, day__lt=end, **only).select_related("unit")
    return list(rows.order_by("day", "service", "unit_id", "-id").distinct("day", "service", "unit_id"))


def offered_hours(notified: Iterable[Notification]) -> set[tuple[int, date, int]]:
    """The unit, day and hour in which the standing balancing offer reaches into the two services' joint reserve."""
    reserved: dict[tuple[int, date], dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for row in notified:
        for hour, kw in enumerate(row.reserve_kw):
            reserved[row.unit_id, row.day][hour] += kw
    days, unit_ids = {day for _, day in reserved}, {unit_id for unit_id, _ in reserved}
    schedules = {(row.unit_id, row.day): row for row in standing(Schedule, days, unit_id__in=unit_ids)}
    return {
        (offer.unit_id, offer.day, hour)
        for offer in standing(Offer, days, unit_id__in=unit_ids)
        if (schedule := schedules.get((offer.unit_id, offer.day)))
        for hour, (up_mw, down_mw) in enumerate(zip(offer.up_mw, offer.down_mw, strict=True))
        if frequency.offers_reserve(
            reserve_kw=reserved[offer.unit_id, offer.day][hour],
            fdgs_wh=schedule.fdgs_wh[hour],
            available_kw=schedule.available_kw[hour],
            up_mw=sum(up_mw),
            down_mw=sum(down_mw),
        )
    }


def final(first: date, end: date, participant_id: int | None = None) -> list[Obligation]:
    """Every obligation from `first` up to `end`, by unit and hour; or those that one participant holds."""
    only = {"participant_id": participant_id} if participant_id else {}
    if not (book := held(first, end, **only)):
        return []
    notified = notifications(first, end, **only)
    offered = offered_hours(notified)
    units: dict[Place, dict[int, int]] = defaultdict(dict)
    for row in notified:
        for hour, kw in enumerate(row.reserve_kw):
            units[Place(Service(row.service), row.day, hour, row.participant_id)][row.unit_id] = kw
    found = []
    for place, lots in sorted(book.items()):
        due = {lot: kw for lot, kw in lots.items() if lot.source is not Source.UNAVAILABLE}
        carried = dict(zip(due, frequency.spread(due.values(), units[place]), strict=True))
        for lot, volume_kw in lots.items():
            found += [
                Obligation(
                    *place,
                    awardee_id=lot.awardee_id,
                    unit_id=unit_id,
                    reserve_kw=kw,
                    price_kurus=lot.price_kurus,
                    is_additional=lot.source is not Source.TENDER,
                    offered_in_balancing=(unit_id, place.day, place.hour) in offered,
                )
                for unit_id, kw in carried.get(lot, [(None, volume_kw)])
            ]
    return found
