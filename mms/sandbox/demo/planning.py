"""The invented companies under day-ahead planning: schedules, consumption forecasts and offers."""

from datetime import date

from markets.balancing.operations.forecast import enter_forecast
from markets.planning import operations
from markets.planning.models import ConsumptionForecast, OfferSet, UnitSchedule
from markets.planning.rules.kinds import Offer, OfferKind, Side
from mms.core import calendar, rulebook
from mms.core.quantities import WH_PER_MWH
from mms.core.rules.parameters import PRICE_CAP
from mms.sandbox.demo import cast, nature
from mms.sandbox.demo.cast import Company, Site
from mms.sandbox.demo.day_ahead import HELD_BACK
from mms.sandbox.demo.turns import Turn
from registration.rules.kinds import DEFAULT_ZONE, Fuel

_PRICE_SWING = 0.03
"""Either way, so that no price is 10% from that of the last like day (DUY 40(5))."""
_BLOCK_MWH = 40


def submit(turn: Turn, day: date) -> None:
    """A plant schedules what its owner has sold by contract, and offers to move either way from there.

    A company for which a person has already notified something is left alone.
    """
    cap, hours = rulebook.on(day)[PRICE_CAP], calendar.hours_in_day(day)
    if dispatcher := turn.actors.get(cast.SYSTEM_OPERATOR):
        demand_wh = [sum(hour) for hour in zip(*(_consumption_wh(each, day) for each in cast.COMPANIES), strict=True)]
        with turn.attempt():
            enter_forecast(actor=dispatcher, day=day, zone=DEFAULT_ZONE, demand_wh=demand_wh)
    entered = {
        *UnitSchedule.objects.filter(day=day).values_list("participant_id", flat=True),
        *ConsumptionForecast.objects.filter(day=day).values_list("participant_id", flat=True),
        *OfferSet.objects.filter(day=day).values_list("participant_id", flat=True),
    }
    for company, actor in turn.companies():
        if actor.participant_id in entered:
            continue
        for site in company.sites:
            if site.fuel is None:
                continue
            sold_mw = sum(mw for seller, _, mw in cast.CONTRACTS if seller == company.code)
            planned_mw = [sold_mw] * hours if site.is_dispatchable else nature.forecast_mw(site, day)
            with turn.attempt():
                energy_wh = [round(mw) * WH_PER_MWH for mw in planned_mw]
                operations.submit_schedule(actor=actor, unit=site.code, day=day, energy_wh=energy_wh)
                if site.cost is not None:
                    offers = _offers(site, day, sold_mw, cap * site.cost)
                    operations.submit_offers(actor=actor, unit=site.code, day=day, offers=offers)
        if any(energy_wh := _consumption_wh(company, day)):
            with turn.attempt():
                operations.submit_forecast(actor=actor, day=day, energy_wh=energy_wh)


def _consumption_wh(company: Company, day: date) -> list[int]:
    drawn = [nature.forecast_mw(site, day) for site in company.sites if site.fuel is None]
    return [-round(sum(hour)) * WH_PER_MWH for hour in zip([0.0] * calendar.hours_in_day(day), *drawn, strict=True)]


def _offers(site: Site, day: date, planned_mw: int, cost_kurus: float) -> list[Offer]:
    """Only a dam may ask a price for each level (DUY 40(4))."""
    kurus = cost_kurus * (1 + nature.dice("cost", site.code, day).uniform(-_PRICE_SWING, _PRICE_SWING))
    room_mw = round(site.mw * (1 - HELD_BACK)) - planned_mw
    steps = (0.92, 1, 1.1) if site.fuel is Fuel.HYDRO else (1,)
    offers = []
    for hour in range(calendar.hours_in_day(day)):
        for level, step in enumerate(steps, 1):
            volume_mwh = room_mw // len(steps)
            offers.append(Offer(OfferKind.HOURLY, Side.SALE, round(kurus * step), volume_mwh, hour, level=level))
        if planned_mw:
            offers.append(Offer(OfferKind.HOURLY, Side.PURCHASE, round(kurus * 0.8), planned_mw, hour))
    if site.code == "GAZ1":
        offers.append(Offer(OfferKind.BLOCK, Side.SALE, round(kurus), _BLOCK_MWH, hour=8, hours=10))
    if site.code == "BARAJ1":
        offers.append(Offer(OfferKind.FLEXIBLE, Side.SALE, round(kurus), _BLOCK_MWH))
    return offers
