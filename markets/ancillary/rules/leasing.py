"""Regional capacity leasing (ASR 52-58)."""

from datetime import date
from enum import StrEnum
from fractions import Fraction

from markets.ancillary.rules.parameters import grid as parameters
from mms.core import calendar
from mms.core.parameters import Rules
from mms.core.quantities import divide
from mms.core.text import Message, msg


class Plant(StrEnum):
    """Where the capacity comes from (ASR 52(2), 56(2)(a))."""

    EXISTING = "existing"
    EXTENDED = "extended"
    MOBILE = "mobile"
    MOVED = "moved"
    NEW = "new"

    @property
    def label(self) -> Message:
        return {
            Plant.EXISTING: msg("Existing plant"),
            Plant.EXTENDED: msg("Units added to a plant"),
            Plant.MOBILE: msg("Mobile plant"),
            Plant.MOVED: msg("Plant to be moved"),
            Plant.NEW: msg("Plant to be built"),
        }[self]


def has_need(*, probability_e8: int, target_e8: int) -> bool:
    """ASR 53(1)(c): the probability of not meeting the peak load is above its target."""
    return probability_e8 > target_e8


def latest_end(plant: Plant, *, first_day: date, rules: Rules) -> date:
    """ASR 56(2)(a): 2 years, or 8 for a plant that is built or moved."""
    years = rules[parameters.LEASE_YEARS_NEW if plant in (Plant.NEW, Plant.MOVED) else parameters.LEASE_YEARS_EXISTING]
    return calendar.add_months(first_day, 12 * years) + (first_day.day - 1) * calendar.DAY


def unit_price(*, energy_kurus: int, annual_kurus: int, capacity_mw: int, year_hours: int, k_e4: int) -> Fraction:
    """BKKBF, ASR 55(1): (EF × BKKTK × TYÜS × k + YKTF) / BKKTK, in exact kuruş/MW."""
    return (energy_kurus * capacity_mw * year_hours * Fraction(k_e4, 10**4) + annual_kurus) / capacity_mw


def offer_ceiling(*, energy_kurus: int, mcp_kurus: int) -> int:
    """ASR 52(7): the tendered energy price. No up offer may be below the MCP (DUY 70), so that stays allowed."""
    return max(energy_kurus, mcp_kurus)


def has_worked_enough(*, worked_hours: int, month_hours: int, rules: Rules) -> bool:
    """ASR 57(4), 58(1): at least two thirds of the month's minimum."""
    return 3 * worked_hours >= rules[parameters.LEASE_PAID_FROM_THIRDS] * month_hours


def capacity_fee(*, annual_kurus: int, month_hours: int, year_hours: int) -> int:
    """BKKT, ASR 57: YKTF × AÜS / TYÜS."""
    return divide(annual_kurus * month_hours, year_hours)


def shortfall_fee(*, annual_kurus: int, worked_hours: int, month_hours: int, year_hours: int) -> int:
    """BKKYGB, ASR 58(2): (AÜS − FÜS) × YKTF / TYÜS."""
    return divide(max(0, month_hours - worked_hours) * annual_kurus, year_hours)
