"""The demand forecast, beside what the generation units have scheduled."""

from datetime import date
from typing import NamedTuple

from markets.balancing.models.desk import DemandForecast
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from mms.core import calendar
from mms.core.actors import OPERATORS, Actor
from registration.queries import register
from registration.rules.kinds import UnitKind


class ForecastHour(NamedTuple):
    hour: int
    demand_wh: int | None
    scheduled_wh: int

    @property
    def deficit_wh(self) -> int | None:
        """Below zero, a surplus."""
        return None if self.demand_wh is None else self.demand_wh - self.scheduled_wh


def forecast(*, actor: Actor, day: date, zone: str) -> list[ForecastHour]:
    actor.require(*OPERATORS)
    area = register.zone(zone)
    latest = DemandForecast.objects.filter(day=day, zone=area).order_by("-version").first()
    generation = standing(Schedule, [day], unit__zone=area, unit__kind=UnitKind.GENERATION)
    schedules = list(generation.values_list("fdgs_wh", flat=True))
    return [
        ForecastHour(hour, latest.demand_wh[hour] if latest else None, sum(fdgs_wh[hour] for fdgs_wh in schedules))
        for hour in range(calendar.hours_in_day(day))
    ]
