"""Yesterday's SCADA data for every unit that held a reserve. One of them stops responding for part of an hour."""

from datetime import time

import numpy as np

from markets.ancillary.operations.monitoring import record
from markets.ancillary.queries import monitoring
from markets.ancillary.rules import recordings
from markets.ancillary.rules.monitoring import NOMINAL_MILLIHERTZ, Reserves
from markets.ancillary.rules.parameters.monitoring import FULL_RESPONSE
from markets.ancillary.rules.recordings import SECONDS_PER_HOUR
from markets.balancing.models.submissions import Schedule
from markets.balancing.queries.submissions import standing
from mms.core import calendar, clock, rulebook
from mms.core.actors import Actor, Role
from mms.core.quantities import WH_PER_KWH
from mms.sandbox.demo.turns import Turn

AT = time(0)
_SCADA = Actor(Role.SYSTEM_OPERATOR, "SCADA")
_STUCK_SECONDS = slice(1200, 2400)


def example(turn: Turn) -> None:
    day = clock.today() - calendar.DAY
    held: dict[str, dict[int, Reserves]] = {}
    for verdict in monitoring.judged(day, day + calendar.DAY):
        if verdict.unit and verdict.reading is None:
            held.setdefault(verdict.unit, {})[verdict.obligation.hour] = verdict.reserves
    if not held:
        return
    planned_wh = dict(standing(Schedule, [day], unit__code__in=held).values_list("unit__code", "fdgs_wh"))
    hours, full = calendar.hours_in_day(day), rulebook.on(day)[FULL_RESPONSE]
    dice, seconds = np.random.default_rng(day.toordinal()), np.arange(hours * SECONDS_PER_HOUR)
    deviations = (35 * np.sin(seconds / 170) + 18 * np.sin(seconds / 47)).round().reshape(hours, -1)
    signals = (0.6 * np.sin(seconds // 4 / 210)).reshape(hours, -1)
    for number, (unit, by_hour) in enumerate(sorted(held.items())):
        samples = recordings.blank(hours=hours)
        for hour, reserves in by_hour.items():
            middle = np.full(SECONDS_PER_HOUR, planned_wh[unit][hour] // WH_PER_KWH if unit in planned_wh else 0)
            middle = np.maximum(middle, sum(reserves))
            set_point = middle + reserves.secondary_kw * signals[hour]
            output = set_point - reserves.primary_kw * deviations[hour] / full
            if number == 0 and hour == max(by_hour):
                output[_STUCK_SECONDS] = middle[0] - 0.7 * reserves.banded_kw
            output += dice.normal(0, reserves.banded_kw / 80, SECONDS_PER_HOUR)
            limits = (middle + reserves.secondary_kw, middle - reserves.secondary_kw)
            recordings.of_hour(samples, hour)[:] = [NOMINAL_MILLIHERTZ + deviations[hour], set_point, output, *limits]
        with turn.attempt():
            record(actor=_SCADA, unit=unit, day=day, samples=samples)
