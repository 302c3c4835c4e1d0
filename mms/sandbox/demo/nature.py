"""Invented weather and demand. The same site and day always give the same figures."""

import math
from datetime import date
from functools import lru_cache
from random import Random

from mms.core import calendar
from mms.sandbox.demo.cast import SITES, Site
from registration.rules.kinds import Fuel

# Demand through a working day, in percent of its peak.
_LOAD = (70, 66, 63, 62, 62, 64, 68, 76, 88, 95, 97, 98, 94, 95, 97, 97, 98, 100, 99, 96, 93, 89, 84, 77, 73)


def dice(*seeds: object) -> Random:
    return Random("/".join(map(str, seeds)))


@lru_cache(maxsize=256)
def forecast_mw(site: Site, day: date) -> tuple[float, ...]:
    """What a site that follows the weather or its customers expects to supply (positive) or draw (negative)."""
    hours = range(calendar.hours_in_day(day))
    if site.is_dispatchable:
        return tuple(0.0 for _ in hours)
    today = dice("weather", site.fuel, day)
    level, phase = today.random(), today.uniform(0, math.tau)
    return tuple(site.mw * _share(site.fuel, day, hour, level, phase) for hour in hours)


@lru_cache(maxsize=256)
def actual_mw(site: Site, day: date) -> tuple[float, ...]:
    """The forecast with an error that drifts through the day."""
    luck, error, found = dice("error", site.code, day), 0.0, []
    step = 0.09 if site.fuel in (Fuel.WIND, Fuel.SOLAR) else 0.018
    for expected in forecast_mw(site, day):
        error = 0.8 * error + luck.gauss(0, step)
        found.append(max(-site.mw, min(site.mw, expected * max(0.0, 1 + error))))
    return tuple(found)


def system_shortfall_mw(day: date, hour: int) -> float:
    """How much less is supplied, or more is drawn, than everybody expected."""
    return sum(forecast_mw(site, day)[hour] - actual_mw(site, day)[hour] for site in SITES)


def _share(fuel: Fuel | None, day: date, hour: int, level: float, phase: float) -> float:
    if fuel is None:
        return -_LOAD[hour] / 100 * (0.86 + 0.05 * level) * (1 if calendar.is_working_day(day) else 0.87)
    if fuel is Fuel.WIND:
        return max(0.02, 0.1 + 0.6 * level + 0.15 * math.sin(phase + hour / 5))
    if fuel is Fuel.SOLAR:
        return max(0.0, math.sin((hour - 6.5) * math.pi / 12)) * (0.45 + 0.45 * level)
    return 0.6 + 0.1 * level if fuel is Fuel.RIVER else 0.9
