"""What stands notified for a day, and who may read it."""

from collections.abc import Mapping
from datetime import date
from typing import TypeVar

from django.db.models import QuerySet

from markets.bilateral.queries.delivery import confirmed_contracts
from markets.dayahead.rules.auction import DEFAULT_ZONE
from markets.planning.models import Congestion, ConsumptionForecast, FinalPlan, Notified, OfferSet, UnitSchedule
from markets.planning.rules.kinds import Side
from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.errors import not_found, refusal
from mms.core.text import msg
from registration.models import Participant, UnitRegistration, Zone
from registration.rules.kinds import UnitKind

NOTIFIERS = (Role.PARTICIPANT, Role.MARKET_OPERATOR)
READERS = (*NOTIFIERS, Role.SYSTEM_OPERATOR)
_Row = TypeVar("_Row", bound=Notified)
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


def _newest(model: type[_Row], key: str, day: date, only: Mapping[str, object]) -> QuerySet[_Row]:
    ids = model._default_manager.filter(day=day, **only).order_by(f"{key}_id", "-id").distinct(f"{key}_id").values("id")
    return model._default_manager.filter(id__in=ids).select_related(key).order_by(f"{key}_id")


def standing(model: type[_OfUnit], day: date, **only: object) -> dict[int, _OfUnit]:
    """The newest version for each unit, by its id."""
    return {row.unit_id: row for row in _newest(model, "unit", day, only)}


def standing_forecasts(day: date) -> dict[int, ConsumptionForecast]:
    return {row.participant_id: row for row in _newest(ConsumptionForecast, "participant", day, {})}


def schedules(*, actor: Actor, day: date) -> QuerySet[UnitSchedule]:
    return _newest(UnitSchedule, "unit", day, whose(actor))


def offer_sets(*, actor: Actor, day: date) -> QuerySet[OfferSet]:
    return _newest(OfferSet, "unit", day, whose(actor))


def forecasts(*, actor: Actor, day: date) -> QuerySet[ConsumptionForecast]:
    return _newest(ConsumptionForecast, "participant", day, whose(actor))


def require_one_zone(day: date) -> None:
    """DUY 97 knows no zones, so settlement books foreseen imbalance in the default one. All energy must be there."""
    if not (others := dict(Zone.objects.exclude(code=DEFAULT_ZONE).values_list("id", "code"))):
        return
    used = {*UnitRegistration.objects.on(day).values_list("unit__zone_id", flat=True).distinct()}
    used |= {contract.zone_id for contract in confirmed_contracts(first=day, end=day + calendar.DAY)}
    if codes := sorted(others[zone_id] for zone_id in used & others.keys()):
        text = msg(
            "Planning knows only the zone {zone}, but on {day} there are units or contracts in {others}.",
            zone=DEFAULT_ZONE,
            day=day,
            others=", ".join(codes),
        )
        raise refusal(text, "DUY 97")


def congestions(*, actor: Actor, day: date) -> QuerySet[Congestion]:
    """Participants read them once the plan is final (DUY 44(2))."""
    actor.require(*READERS)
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
