"""A participant's hourly imbalances at published prices (DUY 110)."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import groupby

from mms.core import calendar
from mms.core.quantities import WH_PER_MWH, divide
from mms.core.text import Message, msg, show
from mms.transparency.rules.published_prices import PricedHour


@dataclass(frozen=True)
class ImbalanceHour:
    """What is not known is None. A surplus and money received are positive."""

    day: date
    hour: int
    imbalance_wh: int | None
    mcp_kurus: int | None = None
    smp_kurus: int | None = None
    price_kurus: int | None = None
    amount_kurus: int | None = None
    # How much worse the amount is than trading the same energy at the MCP.
    cost_kurus: int | None = None

    @property
    def label(self) -> str:
        return calendar.hour_label(self.day, self.hour)


@dataclass(frozen=True)
class Totals:
    """Of the priced hours only."""

    priced_hours: int
    missing_hours: int
    surplus_wh: int
    deficit_wh: int
    amount_kurus: int
    cost_kurus: int


def price(imbalances_wh: Mapping[tuple[date, int], int], prices: Iterable[PricedHour]) -> list[ImbalanceHour]:
    """Every hour from the imbalances' first day to their last."""
    by_start: dict[datetime, PricedHour] = {hour.start: hour for hour in prices}
    return [
        _priced(day, hour, imbalances_wh.get((day, hour)), by_start.get(calendar.hour_start(day, hour)))
        for day in calendar.days(min(imbalances_wh)[0], max(imbalances_wh)[0] + calendar.DAY)
        for hour in range(calendar.hours_in_day(day))
    ]


def _priced(day: date, hour: int, wh: int | None, prices: PricedHour | None) -> ImbalanceHour:
    if prices is None:
        return ImbalanceHour(day, hour, wh)
    mcp, smp = prices.mcp_kurus, prices.smp_kurus
    applied = prices.short_kurus if wh and wh < 0 else prices.long_kurus
    if wh is None or mcp is None or applied is None:
        return ImbalanceHour(day, hour, wh, mcp, smp)
    amount = divide(wh * applied, WH_PER_MWH)
    cost = divide(wh * mcp, WH_PER_MWH) - amount
    return ImbalanceHour(day, hour, wh, mcp, smp, applied if wh else None, amount, cost)


def totals(hours: Sequence[ImbalanceHour]) -> Totals:
    priced = [hour for hour in hours if hour.amount_kurus is not None]
    return Totals(
        priced_hours=len(priced),
        missing_hours=len(hours) - len(priced),
        surplus_wh=sum(max(hour.imbalance_wh or 0, 0) for hour in priced),
        deficit_wh=sum(max(-(hour.imbalance_wh or 0), 0) for hour in priced),
        amount_kurus=sum(hour.amount_kurus or 0 for hour in priced),
        cost_kurus=sum(hour.cost_kurus or 0 for hour in priced),
    )


def by_day(hours: Sequence[ImbalanceHour]) -> dict[date, Totals]:
    return {day: totals(list(same)) for day, same in groupby(hours, lambda hour: hour.day)}


def gaps(hours: Sequence[ImbalanceHour]) -> list[Message]:
    """A sentence for each run of hours that could not be priced."""
    unknown = _runs(hours, lambda hour: hour.imbalance_wh is None)
    unpriced = _runs(hours, lambda hour: hour.imbalance_wh is not None and hour.amount_kurus is None)
    return [
        *(msg("No imbalance price follows from the price file for {hours}.", hours=run) for run in unpriced),
        *(msg("No imbalance is given for {hours}.", hours=run) for run in unknown),
    ]


def _runs(hours: Sequence[ImbalanceHour], lacks: Callable[[ImbalanceHour], bool]) -> list[str]:
    runs = [list(run) for is_lacking, run in groupby(hours, lacks) if is_lacking]
    return [" – ".join(dict.fromkeys(f"{show(end.day)} {end.label}" for end in (run[0], run[-1]))) for run in runs]
