"""At the gate, earlier days stand in for what was not notified (DUY 38, 43)."""

from collections.abc import Callable, Iterable
from dataclasses import asdict
from datetime import date
from typing import TypeVar

from django.db import transaction
from django.urls import reverse

from markets.planning.models import ConsumptionForecast, Notified, OfferSet, UnitSchedule
from markets.planning.queries import notified
from markets.planning.rules import like_days
from markets.planning.rules.offers import room_faults
from mms.core import audit, calendar, clock, notices
from mms.core.actors import Actor, Role
from mms.core.text import msg
from registration.models import Participant, UnitRegistration

_Row = TypeVar("_Row", bound=Notified)
_LOOK_BACK = 14 * calendar.DAY
"""Longer than any run of holidays. Each gate stores its copies, so nothing older is ever needed."""


def _last(rows: Iterable[_Row], fits: Callable[[_Row], bool]) -> _Row | None:
    return max(filter(fits, rows), key=lambda row: (row.day, row.pk), default=None)


@transaction.atomic
def close_gate(*, actor: Actor, day: date) -> int:
    """Returns the number of notifications that were copied."""
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    recent = {"day__gte": day - _LOOK_BACK, "day__lt": day}

    def is_like(row: Notified) -> bool:
        return like_days.are_alike(row.day, day)

    def stamp(row: Notified) -> dict[str, object]:
        when = {"day": day, "copied_from": row.day, "entered_at": clock.now(), "entered_by": actor.name}
        return {"participant_id": row.participant_id, **when}

    copies: list[Notified] = []
    offered = notified.standing(OfferSet, day)
    silent = UnitRegistration.objects.on(day).exclude(unit_id__in=notified.standing(UnitSchedule, day))
    known = silent.filter(unit_id__in=UnitSchedule.objects.filter(**recent).values("unit_id"))
    for held in known.select_related("unit").order_by("unit_id"):
        own = {"unit": held.unit, "participant_id": held.participant_id, **recent}
        fits = (lambda row: True) if held.is_balancing else is_like
        if (schedule := _last(UnitSchedule.objects.filter(**own), fits)) is None:
            continue
        energy_wh = like_days.carried_series(schedule.energy_wh, schedule.day, day)
        copies.append(UnitSchedule.objects.create(unit=held.unit, energy_wh=energy_wh, **stamp(schedule)))
        source = offered.get(held.unit_id) or _last(OfferSet.objects.filter(**own), is_like)
        if source is None or not held.is_balancing:
            continue
        offers = like_days.carried_offers(source.offers, source.day, day)
        faults = room_faults(offers, notified.room(held, day, energy_wh))
        full = {(fault.place["side"], fault.place["hour"]) for fault in faults}
        kept = [o for o in offers if not any(side == o.side and (o.hour is None or h in o.span) for side, h in full)]
        if source.day != day or full:
            copies.append(OfferSet.objects.create(unit=held.unit, terms=list(map(asdict, kept)), **stamp(source)))
    missing = Participant.objects.on(day).exclude(pk__in=notified.standing_forecasts(day))
    earlier = ConsumptionForecast.objects.filter(participant__in=missing, **recent).order_by("day", "id")
    copies += ConsumptionForecast.objects.bulk_create(
        ConsumptionForecast(energy_wh=like_days.carried_series(row.energy_wh, row.day, day), **stamp(row))
        for row in {row.participant_id: row for row in earlier if is_like(row)}.values()
    )
    if copies:
        audit.record(actor, "planning.close_gate", day, copied=len(copies))
        news = msg("An earlier day stands in for what you did not notify for planning on {day}", day=day)
        link = f"{reverse('planning:schedules')}?day={day}"
        notices.to_participants({row.participant_id for row in copies}, news, link=link, routine=True)
    return len(copies)
