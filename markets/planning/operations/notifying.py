"""Notifying schedules, forecasts, offers and congestions. The market operator may enter a fax (DUY 48(2))."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import date

from django.db import transaction

from markets.planning.models import Congestion, ConsumptionForecast, OfferSet, UnitSchedule
from markets.planning.queries import notified
from markets.planning.rules import offers as offer_rules
from markets.planning.rules.kinds import GATE, MAX_REASON_LENGTH, OBJECTION_KIND, Offer
from markets.planning.rules.parameters import TAKES_CONGESTIONS, planning_runs
from mms.core import audit, calendar, clock, locks, objections, rulebook, timetable
from mms.core.actors import Actor, Duty, Role
from mms.core.errors import Problem, not_found, refusal, refuse_any
from mms.core.parameters import Rules
from mms.core.quantities import energy
from mms.core.text import msg
from registration.models import Unit
from registration.rules.kinds import Fuel

_MOST_WH = 10**12


def _require_open(actor: Actor, day: date, participant_id: int | None) -> Rules:
    """After the gate, only the operator writes, to put right what an open objection is about (DUY 46(2))."""
    if actor.role is Role.PARTICIPANT:
        actor.require_participant(Duty.TRADE)
    rules = rulebook.on(day)
    if not planning_runs(rules):
        raise refusal(msg("{day} belongs to the day-ahead market, not to planning.", day=day), "DUY provisional 5")
    if timetable.hold_gate(GATE, day) >= (closed := timetable.due_at(GATE, day, rules=rules)):
        objecting = objections.undecided(kind=OBJECTION_KIND, day=day).filter(participant_id=participant_id or 0)
        if actor.role is not Role.MARKET_OPERATOR or not objecting.exists():
            raise refusal(msg("The planning gate for {day} closed at {time}.", day=day, time=closed), "DUY 36(1)")
    locks.hold(f"planning:{day}:{participant_id}")
    notified.require_one_zone(day)
    return rules


def _series(day: date, energy_wh: Sequence[int | None], most_wh: int) -> list[int]:
    if len(energy_wh) != (hours := calendar.hours_in_day(day)):
        raise refusal(msg("Give a value for each of the day's {hours} hours.", hours=hours), "DUY 38", field="mwh")
    refuse_any(
        Problem(
            msg("Hour {hour}: give a value between 0 and {most}.", hour=hour, most=energy(most_wh)),
            "DUY 38",
            {"hour": hour, "field": "mwh"},
        )
        for hour, wh in enumerate(energy_wh)
        if wh is None or not 0 <= wh <= most_wh
    )
    return [wh or 0 for wh in energy_wh]


def _stamp(actor: Actor, day: date, participant_id: int) -> dict[str, object]:
    return {"participant_id": participant_id, "day": day, "entered_at": clock.now(), "entered_by": actor.name}


@transaction.atomic
def submit_schedule(*, actor: Actor, unit: str, day: date, energy_wh: Sequence[int | None]) -> UnitSchedule:
    held = notified.unit(actor=actor, day=day, code=unit)
    _require_open(actor, day, held.participant_id)
    values = _series(day, energy_wh, held.capacity_kw * 1000)
    for offered in notified.standing(OfferSet, day, unit=held.unit).values():
        refuse_any(offer_rules.room_faults(offered.offers, notified.room(held, day, values)))
    audit.record(actor, "planning.submit_schedule", f"{unit} {day}", held.participant_id)
    return UnitSchedule.objects.create(unit=held.unit, energy_wh=values, **_stamp(actor, day, held.participant_id))


@transaction.atomic
def submit_forecast(
    *, actor: Actor, day: date, energy_wh: Sequence[int | None], participant: str = ""
) -> ConsumptionForecast:
    """The market operator names the `participant`."""
    found = notified.participants(actor=actor, day=day)
    if participant or actor.role is Role.MARKET_OPERATOR:
        found = found.filter(code=participant)
    if (owner := found.first()) is None:
        raise not_found(msg("Name a participant that is registered on {day} and that you may act for.", day=day))
    _require_open(actor, day, owner.pk)
    values = _series(day, energy_wh, _MOST_WH)
    audit.record(actor, "planning.submit_forecast", day, owner.pk)
    return ConsumptionForecast.objects.create(energy_wh=values, **_stamp(actor, day, owner.pk))


@transaction.atomic
def submit_offers(*, actor: Actor, unit: str, day: date, offers: Sequence[Offer]) -> OfferSet:
    """Replaces all the unit's offers for the day. None at all withdraws them."""
    held = notified.unit(actor=actor, day=day, code=unit)
    rules = _require_open(actor, day, held.participant_id)
    if not held.is_balancing:
        raise refusal(msg("{unit} is not a balancing entity, and makes no offers.", unit=unit), "DUY 35(2)")
    refuse_any(offer_rules.form_faults(offers, rules, is_hydro=held.unit.fuel in (Fuel.HYDRO, Fuel.RIVER)))
    schedule = notified.standing(UnitSchedule, day, unit=held.unit).get(held.unit_id)
    faults = list(offer_rules.room_faults(offers, notified.room(held, day, schedule.energy_wh if schedule else None)))
    if calendar.is_working_day(day):
        before = calendar.add_working_days(day, -1)
        for earlier in notified.standing(OfferSet, before, unit=held.unit, participant=held.participant_id).values():
            faults += offer_rules.step_faults(offers, earlier.offers, rules)
    refuse_any(faults)
    audit.record(actor, "planning.submit_offers", f"{unit} {day}", held.participant_id, count=len(offers))
    terms = [asdict(offer) for offer in sorted(offers, key=lambda offer: offer.level)]
    return OfferSet.objects.create(unit=held.unit, terms=terms, **_stamp(actor, day, held.participant_id))


@transaction.atomic
def enter_congestion(
    *,
    actor: Actor,
    day: date,
    unit_codes: Sequence[str],
    first_hour: int,
    last_hour: int,
    reason: str,
    least_wh: int | None = None,
    most_wh: int | None = None,
) -> Congestion:
    actor.require(Role.SYSTEM_OPERATOR)
    if not _require_open(actor, day, None)[TAKES_CONGESTIONS]:
        raise refusal(msg("Congestions are left to the balancing power market."), "DUY provisional 20")
    codes = sorted(set(unit_codes))
    if not codes or Unit.objects.filter(code__in=codes).count() != len(codes):
        raise refusal(msg("Name one or more registered units."), field="unit_codes")
    if not 0 <= first_hour <= last_hour < (hours := calendar.hours_in_day(day)):
        raise refusal(msg("Give hours in order, from 0 to {last}.", last=hours - 1), field="last_hour")
    given = [wh for wh in (least_wh, most_wh) if wh is not None]
    if not given or given != sorted(given) or max(map(abs, given)) > _MOST_WH:
        text = msg("Give a lower bound, an upper bound or both, in order and within {most}.", most=energy(_MOST_WH))
        raise refusal(text, field="most_wh")
    if not 0 < len(reason.strip()) <= MAX_REASON_LENGTH:
        text = msg("Give the reason, in at most {limit} characters.", limit=MAX_REASON_LENGTH)
        raise refusal(text, "DUY 44(2)", field="reason")
    audit.record(actor, "planning.enter_congestion", day, units=codes)
    return Congestion.objects.create(
        day=day,
        unit_codes=codes,
        first_hour=first_hour,
        last_hour=last_hour,
        least_wh=least_wh,
        most_wh=most_wh,
        reason=reason.strip(),
        entered_at=clock.now(),
    )
