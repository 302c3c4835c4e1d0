"""Entering the demand forecast."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction

from markets.balancing.models.desk import DemandForecast
from mms.core import audit, calendar, clock, locks
from mms.core.actors import Actor, Role
from mms.core.errors import Problem, refusal, refuse_any
from mms.core.quantities import WH_PER_MWH, energy
from mms.core.text import msg
from registration.queries import register

_MOST_WH = 1_000_000 * WH_PER_MWH


@transaction.atomic
def enter_forecast(*, actor: Actor, day: date, zone: str, demand_wh: Sequence[int | None]) -> DemandForecast:
    """A new version, until the day ends."""
    actor.require(Role.SYSTEM_OPERATOR)
    area, hours = register.zone(zone), calendar.hours_in_day(day)
    if day < clock.today():
        raise refusal(msg("{day} has passed, and takes no forecast.", day=day))
    if len(demand_wh) != hours:
        raise refusal(msg("Give the demand for each of the day's {hours} hours.", hours=hours), field="demand_mwh")
    refuse_any(
        Problem(
            msg("Hour {hour}: give a demand between 0 and {most}.", hour=hour, most=energy(_MOST_WH)),
            place={"hour": hour, "field": "demand_mwh"},
        )
        for hour, wh in enumerate(demand_wh)
        if wh is None or not 0 <= wh <= _MOST_WH
    )
    locks.hold(f"balancing:forecast:{day}:{area.pk}")
    row = DemandForecast.objects.create(
        zone=area,
        day=day,
        version=DemandForecast.objects.filter(day=day, zone=area).count() + 1,
        demand_wh=list(demand_wh),
        entered_at=clock.now(),
        entered_by=actor.name,
    )
    audit.record(actor, "balancing.enter_forecast", f"{zone} {day}", version=row.version)
    return row
