"""A day's newest plan, as each role may read it."""

from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet, Sum

from markets.balancing.models.desk import DemandForecast
from markets.planning.models import Outcome, Plan, PlannedInstruction
from markets.planning.queries.final import Foreseen
from markets.planning.queries.notified import whose
from mms.core import calendar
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


class ForeseenHour(NamedTuple):
    participant: str
    outcome_id: int
    hour: int
    scheduled_wh: int
    contracted_wh: int
    forecast_wh: int
    foreseen_wh: int
    amount_kurus: int


def latest(day: date) -> Plan | None:
    return Plan.objects.filter(day=day).select_related("final").order_by("-version").first()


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


def foreseen(*, actor: Actor, day: date) -> list[ForeseenHour]:
    plan = latest(day)
    outcomes = Outcome.objects.filter(plan_id=plan.pk if plan else 0, **whose(actor))
    found = []
    for row in outcomes.select_related("participant", "plan").order_by("participant__code"):
        amounts = Foreseen(day, row.participant_id, row.foreseen_wh, row.plan.prices_kurus).amounts_kurus
        terms = zip(row.scheduled_wh, row.contracted_wh, row.forecast_wh, row.foreseen_wh, amounts, strict=True)
        found += [ForeseenHour(row.participant.code, row.pk, hour, *values) for hour, values in enumerate(terms)]
    return found
