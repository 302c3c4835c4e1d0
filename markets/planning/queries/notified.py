"""What stands notified for a day, and who may read it."""

from datetime import date
from typing import TypeVar

from django.db.models import QuerySet

from markets.planning.models import Congestion, ConsumptionForecast, FinalPlan, OfferSet, UnitSchedule
from markets.planning.rules.kinds import Side
from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found
from mms.core.text import msg
from registration.models import Participant, UnitRegistration
from registration.rules.kinds import UnitKind

NOTIFIERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
_OfUnit = TypeVar("_OfUnit", UnitSchedule, OfferSet)


def whose(actor: Actor) -> dict[str, int]:
    """The filter that keeps a participant to its own rows."""
    return {} if actor.role is Role.MARKET_OPERATOR else {"participant_id": actor.require_participant()}


def units(*, actor: Actor, day: date) -> QuerySet[UnitRegistration]:
    """Those that notify a schedule: all but the consumption units that are not balancing entities (DUY 38)."""
    held = UnitRegistration.objects.on(day).filter(**whose(actor)).select_related("unit").order_by("unit__code")
    return held.exclude(unit__kind=UnitKind.CONSUMPTION, is_balancing=False)


def unit(*, actor: Actor, day: date, code: str) -> UnitRegistration:
    if found := units(actor=actor, day=day).filter(unit__code=code).first():
        return found
    raise not_found(msg("You have no unit {code} that takes part in planning on {day}.", code=code, day=day))


def participants(*, actor: Actor, day: date) -> QuerySet[Participant]:
    registered = Participant.objects.on(day).order_by("code")
    return registered if actor.role is Role.MARKET_OPERATOR else registered.filter(pk=actor.require_participant())


def standing(model: type[_OfUnit], day: date, **only: object) -> dict[int, _OfUnit]:
    """The newest version for each unit, by its id."""
    newest = model.objects.filter(day=day, **only).order_by("unit_id", "-id").distinct("unit_id")
    return {row.unit_id: row for row in newest.select_related("unit")}


def standing_forecasts(day: date, **only: object) -> dict[int, ConsumptionForecast]:
    newest = ConsumptionForecast.objects.filter(day=day, **only).order_by("participant_id", "-id")
    return {row.participant_id: row for row in newest.distinct("participant_id").select_related("participant")}


def schedules(*, actor: Actor, day: date) -> dict[int, UnitSchedule]:
    return standing(UnitSchedule, day, **whose(actor))


def offer_sets(*, actor: Actor, day: date) -> dict[int, OfferSet]:
    return standing(OfferSet, day, **whose(actor))


def forecasts(*, actor: Actor, day: date) -> dict[int, ConsumptionForecast]:
    return standing_forecasts(day, **whose(actor))


def congestions(*, actor: Actor, day: date) -> QuerySet[Congestion]:
    """Participants read them once the plan is final (DUY 44(2))."""
    actor.require(*NOTIFIERS, Role.SYSTEM_OPERATOR)
    entered = Congestion.objects.filter(day=day).order_by("id")
    is_hidden = actor.role is Role.PARTICIPANT and not FinalPlan.objects.filter(day=day).exists()
    return entered.none() if is_hidden else entered


def room(held: UnitRegistration, day: date, energy_wh: list[int] | None) -> dict[Side, list[int]]:
    """How far a unit can move from its schedule in each hour; without a schedule, its capacity."""
    capacity_wh = held.capacity_kw * 1000
    if energy_wh is None:
        return {side: [capacity_wh] * calendar.hours_in_day(day) for side in Side}
    spare = [max(capacity_wh - wh, 0) for wh in energy_wh]
    if held.unit.kind == UnitKind.CONSUMPTION:
        return {Side.SALE: energy_wh, Side.PURCHASE: spare}
    return {Side.SALE: spare, Side.PURCHASE: energy_wh}


def unit_codes(day: date) -> list[str]:
    return list(UnitRegistration.objects.on(day).order_by("unit__code").values_list("unit__code", flat=True))
