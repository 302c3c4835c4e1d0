"""Making a day's plan, and making it final (DUY 44-46)."""

from collections import defaultdict
from datetime import date

from django.db import transaction
from django.urls import reverse

from markets.bilateral.queries.delivery import confirmed_contracts
from markets.planning.models import Congestion, FinalPlan, OfferSet, Outcome, Plan, PlannedInstruction, UnitSchedule
from markets.planning.queries import notified, results
from markets.planning.rules import schedule
from markets.planning.rules.kinds import OBJECTION_KIND, WH_PER_MWH
from mms.core import audit, calendar, clock, locks, notices, objections, timetable
from mms.core.actors import Actor, Role
from mms.core.errors import refusal
from mms.core.quantities import LOTS_PER_MWH, energy, share
from mms.core.text import msg
from registration.rules.kinds import UnitKind


def _supply_wh(row: UnitSchedule) -> list[int]:
    return [-wh for wh in row.energy_wh] if row.unit.kind == UnitKind.CONSUMPTION else row.energy_wh


def _add(total: list[int], values: list[int], factor: int = 1) -> None:
    total[:] = [before + value * factor for before, value in zip(total, values, strict=True)]


def _outcomes(day: date, schedules: list[UnitSchedule], offering: list[int]) -> dict[int, Outcome]:
    hours = calendar.hours_in_day(day)
    found: dict[int, Outcome] = defaultdict(
        lambda: Outcome(scheduled_wh=[0] * hours, contracted_wh=[0] * hours, forecast_wh=[0] * hours)
    )
    for row in schedules:
        _add(found[row.participant_id].scheduled_wh, _supply_wh(row))
    for whose, forecast in notified.standing_forecasts(day).items():
        _add(found[whose].forecast_wh, forecast.energy_wh)
    for contract in confirmed_contracts(first=day, end=day + calendar.DAY):
        for whose, sign in ((contract.buyer_id, 1), (contract.seller_id, -1)):
            _add(found[whose].contracted_wh, contract.volumes_lots, sign * WH_PER_MWH // LOTS_PER_MWH)
    return {whose: found[whose] for whose in sorted({*found, *offering})}


def _limits(day: date, schedules: list[UnitSchedule]) -> list[schedule.Limit]:
    limits = []
    for row in Congestion.objects.filter(day=day).order_by("id"):
        supplies = [_supply_wh(each) for each in schedules if each.unit.code in row.unit_codes]
        for hour in range(row.first_hour, row.last_hour + 1):
            base = sum(supply[hour] for supply in supplies)
            least, most = (None if wh is None else wh - base for wh in (row.least_wh, row.most_wh))
            limits.append(schedule.Limit(hour, frozenset(row.unit_codes), least, most))
    return limits


def _cut_forecasts(outcomes: list[Outcome], unmet_wh: list[int]) -> list[int]:
    """A shortage lowers every forecast at one rate (DUY 44(6)). Returns each hour's cut."""
    cuts = []
    for hour, unmet in enumerate(unmet_wh):
        weights = [row.forecast_wh[hour] for row in outcomes]
        cuts.append(min(max(unmet, 0), sum(weights)))
        for row, cut in zip(outcomes, share(cuts[-1], weights), strict=True):
            row.forecast_wh[hour] -= cut
    return cuts


@transaction.atomic
def make_plan(*, actor: Actor, day: date) -> Plan:
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    locks.hold(f"planning:plan:{day}")
    if FinalPlan.objects.filter(day=day).exists():
        raise refusal(msg("The plan for {day} is final.", day=day), "DUY 46(2)")
    scheduled = notified.standing(UnitSchedule, day)
    newest = sorted(notified.standing(OfferSet, day).values(), key=lambda row: row.pk)
    sets = {row.unit.code: row for row in newest}
    schedules = list(scheduled.values())
    outcomes = _outcomes(day, schedules, [row.participant_id for row in newest])
    if outcomes:
        notified.require_one_zone(day)
    need_wh = [0] * calendar.hours_in_day(day)
    for outcome in outcomes.values():
        _add(need_wh, outcome.foreseen_wh, -1)
    entries = [schedule.UnitOffer(code, offer) for code, row in sets.items() for offer in row.offers]
    result = schedule.plan(entries, need_wh, _limits(day, schedules))
    cuts = _cut_forecasts(list(outcomes.values()), result.unmet_wh)
    plan = Plan.objects.create(
        day=day,
        version=Plan.objects.filter(day=day).count() + 1,
        prices_kurus=result.prices_kurus,
        need_wh=need_wh,
        shortage_wh=cuts,
        unbalanced_wh=[unmet - cut for unmet, cut in zip(result.unmet_wh, cuts, strict=True)],
        unrelieved_wh=result.unrelieved_wh,
        made_at=clock.now(),
    )
    for whose, outcome in outcomes.items():
        outcome.plan, outcome.participant_id = plan, whose
    Outcome.objects.bulk_create(outcomes.values())
    PlannedInstruction.objects.bulk_create(
        PlannedInstruction(
            plan=plan,
            participant_id=sets[code].participant_id,
            unit=sets[code].unit,
            zone_id=sets[code].unit.zone_id,
            hour=hour,
            kind=offer.kind,
            side=offer.side,
            level=offer.level,
            tag=tag,
            energy_wh=energy_wh,
            offer_price_kurus=offer.price_kurus,
            price_kurus=price_kurus,
        )
        for code, offer, hour, tag, energy_wh, price_kurus in result.accepted
    )
    audit.record(actor, "planning.make_plan", day, version=plan.version)
    link = f"{reverse('planning:results')}?day={day}"
    news = msg("Planning instructions for {day} are issued, version {version}", day=day, version=plan.version)
    notices.to_participants(outcomes, news, link=link, routine=plan.version == 1)
    if any(cuts):
        news = msg("Shortage on {day}: consumption forecasts are cut by {energy}", day=day, energy=energy(sum(cuts)))
        notices.to_role(Role.SYSTEM_OPERATOR, news, link=link)
    return plan


@transaction.atomic
def finalise(*, actor: Actor, day: date) -> FinalPlan:
    actor.require(Role.MARKET_OPERATOR, Role.TIMETABLE)
    if objections.undecided(kind=OBJECTION_KIND, day=day).exists():
        raise timetable.NotReady(msg("Objections to the plan for {day} await a decision.", day=day))
    locks.hold(f"planning:plan:{day}")
    plan = results.latest(day) or make_plan(actor=actor, day=day)
    if results.delay(day) and clock.now() < (until := results.objections_until(day)):
        raise timetable.NotReady(msg("Objections are taken until {time}.", time=until))
    audit.record(actor, "planning.finalise", day, version=plan.version)
    return FinalPlan.objects.get_or_create(day=day, plan=plan)[0]
