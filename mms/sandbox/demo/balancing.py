"""The invented plants' schedules and offers, and the invented dispatcher."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date

from markets.balancing.models.instructions import Instruction
from markets.balancing.operations.answers import acknowledge
from markets.balancing.operations.changes import request_availability_change
from markets.balancing.operations.forecast import enter_forecast
from markets.balancing.operations.instructions import issue_instruction
from markets.balancing.operations.submissions import submit_offers, submit_schedules
from markets.balancing.queries import submissions
from markets.balancing.queries.desk import desk
from markets.balancing.queries.forecast import forecast
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.parameters.submissions import PRICE_SPREAD
from markets.balancing.rules.submissions import Level, Levels, UnitOffers, UnitSchedule
from markets.bilateral.queries.delivery import confirmed_contracts
from markets.dayahead.queries import final_trades
from markets.planning.queries.final import instructed
from markets.prices import prices_on
from mms.core import calendar, rulebook
from mms.core.actors import Actor
from mms.core.parameters import Rules
from mms.core.quantities import WH_PER_LOT, WH_PER_MWH
from mms.core.rules.parameters import PRICE_CAP
from mms.core.text import msg
from mms.sandbox.demo import cast, nature
from mms.sandbox.demo.cast import Site
from mms.sandbox.demo.turns import Turn
from mms.sandbox.demo.wording import typed
from registration.queries import register
from registration.rules.kinds import DEFAULT_ZONE, Fuel

_SMALLEST_MW = 12


def submit(turn: Turn, day: date, reserves_mw: Mapping[str, Sequence[int]]) -> None:
    """A plant schedules what its owner has sold, and offers what frequency control has not reserved.

    A unit for which a person has already submitted is left alone.
    """
    mcp, rules = prices_on(zone_id=register.zone().pk, day=day), rulebook.on(day)
    scheduled = {status.registration.unit.code for status in submissions.statuses(day) if status.schedule_version}
    sold_lots = _sold_lots(day)
    for company, actor in turn.companies():
        for site in company.sites:
            if site.fuel is None or site.code in scheduled:
                continue
            planned_wh = [round(mw) * WH_PER_MWH for mw in nature.forecast_mw(site, day)]
            if site.is_dispatchable:
                sold = sold_lots[actor.require_participant()]
                planned_wh = [max(0, min(lots * WH_PER_LOT, site.mw * WH_PER_MWH)) for lots in sold]
            schedule = UnitSchedule(site.code, planned_wh, [site.mw * 1000] * len(planned_wh))
            with turn.attempt():
                submit_schedules(actor=actor, day=day, schedules=[schedule])
                if site.is_dispatchable and mcp:
                    reserve_mw = reserves_mw.get(site.code, [0] * len(planned_wh))
                    offers = UnitOffers(site.code, _levels(site, planned_wh, reserve_mw, mcp, rules))
                    submit_offers(actor=actor, day=day, offers=[offers])


def _sold_lots(day: date) -> dict[int, list[int]]:
    sold: dict[int, list[int]] = defaultdict(lambda: [0] * calendar.hours_in_day(day))
    for trades in final_trades(first=day, end=day + calendar.DAY):
        sold[trades.participant_id] = [s - b for s, b in zip(trades.sold_lots, trades.bought_lots, strict=True)]
    for order in instructed(first=day, end=day + calendar.DAY):
        sold[order.participant_id][order.hour] += order.energy_wh // WH_PER_LOT * (1 if order.is_sale else -1)
    for contract in confirmed_contracts(first=day, end=day + calendar.DAY):
        for hour, lots in enumerate(contract.volumes_lots):
            sold[contract.seller_id][hour] += lots
            sold[contract.buyer_id][hour] -= lots
    return sold


def _levels(
    site: Site, planned_wh: Sequence[int], reserve_mw: Sequence[int], mcp: Sequence[int], rules: Rules
) -> Levels:
    margin, cap = nature.dice("offers", site.code, rules.day).uniform(0.02, 0.14), rules[PRICE_CAP]
    rise = 0.04 if rules[PRICE_SPREAD] or site.fuel is Fuel.HYDRO else 0
    levels = {}
    for hour, (wh, price) in enumerate(zip(planned_wh, mcp, strict=True)):
        rooms = ((Direction.UP, 1, (site.mw * WH_PER_MWH - wh) // WH_PER_MWH), (Direction.DOWN, -1, wh // WH_PER_MWH))
        for direction, sign, room_mw in rooms:
            if (mw := min(room_mw - reserve_mw[hour], site.mw // 10)) >= _SMALLEST_MW:
                steps = [min(cap, round(price * (1 + sign * margin) * (1 + sign * rise * n))) for n in range(3)]
                levels[hour, direction] = [Level(mw // 3, step) for step in steps]
    return levels


def _report_outage(turn: Turn, day: date) -> None:
    """One plant asks to be derated in the evening. The decision is left to whoever sits at the desk."""
    plants = [(site, actor) for company, actor in turn.companies() for site in company.sites if site.is_dispatchable]
    for site, actor in plants[:1]:
        with turn.attempt():
            request_availability_change(
                actor=actor,
                unit=site.code,
                day=day,
                first_hour=20,
                last_hour=calendar.hours_in_day(day) - 1,
                available_kw=site.mw * 600,
                reason=typed(msg("A cooling water pump must be repaired.")),
            )


def dispatch(turn: Turn, day: date, hour: int, *, hours: int) -> None:
    """Meet the next hours' shortfall or surplus from the merit order, and now and then relieve a line."""
    if (actor := turn.actors.get(cast.SYSTEM_OPERATOR)) is None:
        return
    if turn.is_busy and hour == 0:
        _report_outage(turn, day)
    span = range(hour, min(hour + hours, calendar.hours_in_day(day)))
    shortfall_mw = round(sum(nature.system_shortfall_mw(day, each) for each in span) / len(span))
    luck = nature.dice("dispatch", day, hour)
    starts_at = calendar.hour_start(day, hour) + luck.randrange(4, 25) * calendar.MINUTE
    ends_at = calendar.hour_start(day, span[-1] + 1) - luck.randrange(0, 20) * calendar.MINUTE
    with turn.attempt():
        if turn.is_busy and hour < hours:
            _forecast(actor, day)
        merit = [desk(actor=actor, day=day, hour=each) for each in span]
        needs = [
            (Direction.UP if shortfall_mw > 0 else Direction.DOWN, abs(shortfall_mw), Reason.SUPPLY_DEMAND_BALANCE)
        ]
        if luck.random() < 0.12:
            needs.append((Direction.DOWN if shortfall_mw > 0 else Direction.UP, 20, Reason.TRANSMISSION_OVERLOAD))
        for direction, need_mw, reason in needs:
            free: list[dict[str, int]] = [defaultdict(int) for _ in merit]
            for by_unit, order in zip(free, merit, strict=True):
                for entry in order.up if direction is Direction.UP else order.down:
                    by_unit[entry.unit] += entry.mw - entry.taken_mw
            for unit in free[0]:
                if (mw := min(need_mw, *(by_unit[unit] for by_unit in free))) >= _SMALLEST_MW:
                    issued = issue_instruction(
                        actor=actor,
                        unit=unit,
                        direction=direction,
                        mw=mw,
                        reason=reason,
                        starts_at=starts_at,
                        ends_at=ends_at,
                    )
                    need_mw -= mw
                    if turn.is_busy:
                        _acknowledge(turn, issued)


def _acknowledge(turn: Turn, issued: Instruction) -> None:
    for _, actor in turn.companies():
        if actor.participant_id == issued.participant_id:
            acknowledge(actor=actor, instruction_id=issued.pk)


def _forecast(actor: Actor, day: date) -> None:
    """What is scheduled, and the shortfall that the day will bring."""
    demand_wh = [
        max(0, row.scheduled_wh + round(nature.system_shortfall_mw(day, row.hour)) * WH_PER_MWH)
        for row in forecast(actor=actor, day=day, zone=DEFAULT_ZONE)
    ]
    enter_forecast(actor=actor, day=day, zone=DEFAULT_ZONE, demand_wh=demand_wh)
