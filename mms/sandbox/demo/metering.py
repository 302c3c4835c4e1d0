"""The invented meter reader: what the sites really did, given their schedules, instructions and the weather."""

from dataclasses import replace
from datetime import date

from markets.balancing.queries import submissions
from markets.balancing.queries.published import accepted_slices
from markets.balancing.rules.kinds import Direction
from mms.core import calendar
from mms.core.actors import Actor, Role
from mms.core.quantities import WH_PER_KWH, WH_PER_MWH
from mms.sandbox.demo import cast, nature
from mms.sandbox.demo.turns import Turn
from registration.operations import meters
from settlement.metering.operations import set_profile, submit_readings, submit_totals
from settlement.metering.queries.profiled import profiles
from settlement.metering.rules.readings import Reading

_GROUP, _HOUSEHOLDS = "ornek-mesken", ("M-EV1", "M-EV2", "M-EV3")
_EXAMPLE_WEIGHTS = (600_000, 700_000, 1_000_000, 1_000_000, 1_400_000, 1_300_000)
_MISREAD_METER, _MISREAD_HOURS, _MISSED_WH = "M-GAZ1", range(18, 21), 4 * WH_PER_MWH


def read_day(turn: Turn, day: date) -> None:
    reader, dispatcher = turn.actors.get(cast.METER_READER), turn.actors.get(cast.SYSTEM_OPERATOR)
    if reader is None or dispatcher is None:
        return
    with turn.attempt():
        submit_readings(actor=reader, readings=_readings(dispatcher, day))
    if (day + calendar.DAY).day == 1:
        _read_households(turn, reader, calendar.month_of(day))


def correct_an_evening(day: date) -> None:
    """A plant's meter was read too low, so that the final statements differ from the preliminary ones (DUY 82)."""
    actors = cast.actors()
    corrected = [
        replace(reading, supply_wh=reading.supply_wh + _MISSED_WH)
        for reading in _readings(actors[cast.SYSTEM_OPERATOR], day)
        if reading.meter == _MISREAD_METER and reading.hour in _MISREAD_HOURS
    ]
    submit_readings(actor=actors[cast.METER_READER], readings=corrected)


def _readings(dispatcher: Actor, day: date) -> list[Reading]:
    schedules = list(submissions.schedules(actor=dispatcher, day=day))
    planned = {schedule.unit_id: [wh / WH_PER_MWH for wh in schedule.fdgs_wh] for schedule in schedules}
    for taken in accepted_slices(day, day + calendar.DAY):
        if taken.unit_id in planned:
            sign = 1 if taken.direction is Direction.UP else -1
            planned[taken.unit_id][taken.hour] += sign * taken.mw * taken.minutes / 60
    dispatched = {schedule.unit.code: planned[schedule.unit_id] for schedule in schedules}
    return [
        Reading(site.meter, day, hour, _whole_kwh(max(mw, 0)), _whole_kwh(max(-mw, 0)))
        for hour in range(calendar.hours_in_day(day))
        for site, mw in _flows(day, hour, dispatched).items()
    ]


def _flows(day: date, hour: int, dispatched: dict[str, list[float]]) -> dict[cast.Site, float]:
    """Each meter's megawatts. The regions take what is left on the grid after its losses."""
    luck = nature.dice("meters", day, hour)
    loss = luck.uniform(0.016, 0.026)
    flows = {site: nature.actual_mw(site, day)[hour] for site in cast.SITES}
    for site in cast.SITES:
        if site.is_dispatchable and site.code in dispatched:
            flows[site] = min(site.mw, dispatched[site.code][hour] * luck.gauss(1.024, 0.008))
    regions = [site for site in cast.SITES if site.code.endswith("-DB")]
    on_grid = {site: mw for site, mw in flows.items() if not site.inside}
    left_mw = sum(mw * (1 - loss) if mw > 0 else mw for site, mw in on_grid.items() if site not in regions)
    scale = max(left_mw, 0) / -sum(flows[region] for region in regions)
    return flows | {region: flows[region] * scale for region in regions}


def _whole_kwh(mw: float) -> int:
    return round(mw * 1000) * WH_PER_KWH


def open_households(operator: Actor, *, region: str, first_day: date) -> None:
    """A few profiled meters, supplied with the mall and inside its region."""
    for code in _HOUSEHOLDS:
        meters.register_meter(actor=operator, code=code, region=region, profile_group=_GROUP, valid_from=first_day)
        for unit, sign in (("CARSI", 1), ("BATI-DB", -1)):
            meters.place_meter(actor=operator, code=code, unit=unit, sign=sign, valid_from=first_day)


def _read_households(turn: Turn, reader: Actor, month: date) -> None:
    luck = nature.dice("households", month)
    totals = [luck.randrange(150, 400) * WH_PER_KWH for _ in _HOUSEHOLDS]
    with turn.attempt():
        submit_totals(actor=reader, month=month, meters=_HOUSEHOLDS, supply_wh=[0] * len(totals), withdrawal_wh=totals)
    operator = Actor(Role.MARKET_OPERATOR, "sandbox")
    if not any(row.group == _GROUP for row in profiles(actor=operator, month=month)):
        weights = [_EXAMPLE_WEIGHTS[hour // 4 % 6] for _, hour in calendar.hours_of_month(month)]
        set_profile(actor=operator, group=_GROUP, month=month, weights_e6=weights)
