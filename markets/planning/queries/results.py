"""A day's newest plan, as each role may read it."""

from datetime import date, datetime, timedelta
from typing import NamedTuple

from django.db.models import QuerySet, Sum

from markets.balancing.models.desk import DemandForecast
from markets.planning.models import Outcome, Plan, PlannedInstruction
from markets.planning.queries.notified import whose
from markets.planning.rules.parameters import GRACE_MINUTES, OBJECTIONS_TIME, PLAN_TIME
from mms.core import calendar, rulebook
from mms.core.actors import Actor


class PlanHour(NamedTuple):
    hour: int
    demand_wh: int | None
    price_kurus: int | None = None
    need_wh: int | None = None
    shortage_wh: int | None = None
    unbalanced_wh: int | None = None
    congestion_wh: int | None = None
    unrelieved_wh: int | None = None


def latest(day: date) -> Plan | None:
    return Plan.objects.filter(day=day).select_related("final").order_by("-version").first()


def delay(day: date) -> timedelta:
    """How late the day's first plan was issued, if that is past the grace."""
    made_at, rules = Plan.objects.filter(day=day, version=1).values_list("made_at", flat=True).first(), rulebook.on(day)
    late = made_at - calendar.at(day - calendar.DAY, rules[PLAN_TIME]) if made_at else timedelta()
    return late if late > rules[GRACE_MINUTES] * calendar.MINUTE else timedelta()


def objections_until(day: date) -> datetime:
    """DUY 46(1). A delayed plan leaves as long to object, though not into the delivery day."""
    usual = calendar.at(day - calendar.DAY, rulebook.on(day)[OBJECTIONS_TIME])
    return min(usual + delay(day), calendar.day_start(day))


def hours(day: date) -> list[PlanHour]:
    """The announced demand forecast (DUY 37) and, once there is a plan, the system's totals."""
    zones = list(DemandForecast.objects.filter(day=day).order_by("zone_id", "-version").distinct("zone_id"))
    demand = [sum(zone.demand_wh[n] for zone in zones) if zones else None for n in range(calendar.hours_in_day(day))]
    if (plan := latest(day)) is None:
        return [PlanHour(hour, wh) for hour, wh in enumerate(demand)]
    tagged = dict(PlannedInstruction.objects.filter(plan=plan, tag=1).values_list("hour").annotate(Sum("energy_wh")))
    return [
        PlanHour(
            hour,
            wh,
            plan.prices_kurus[hour],
            plan.need_wh[hour],
            plan.shortage_wh[hour],
            plan.unbalanced_wh[hour],
            int(tagged.get(hour, 0)),
            plan.unrelieved_wh[hour],
        )
        for hour, wh in enumerate(demand)
    ]


def instructions(*, actor: Actor, day: date) -> QuerySet[PlannedInstruction]:
    plan = latest(day)
    issued = PlannedInstruction.objects.filter(plan_id=plan.pk if plan else 0, **whose(actor))
    return issued.select_related("unit").order_by("hour", "unit__code", "id")


def outcomes(*, actor: Actor, day: date) -> QuerySet[Outcome]:
    """Each participant's foreseen imbalance, with its terms."""
    plan = latest(day)
    found = Outcome.objects.filter(plan_id=plan.pk if plan else 0, **whose(actor))
    return found.select_related("participant", "plan").order_by("participant__code")
