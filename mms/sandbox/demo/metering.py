"""The invented meter reader: what the sites really did, given their schedules, instructions and the weather."""

from datetime import date

from markets.balancing.queries import submissions
from markets.balancing.queries.published import accepted_slices
from markets.balancing.rules.kinds import Direction
from mms.core import calendar
from mms.core.quantities import WH_PER_KWH, WH_PER_MWH
from mms.sandbox.demo import cast, nature
from mms.sandbox.demo.turns import Turn
from settlement.metering.operations import submit_readings
from settlement.metering.rules.readings import Reading


def read_day(turn: Turn, day: date) -> None:
    reader, dispatcher = turn.actors.get(cast.METER_READER), turn.actors.get(cast.SYSTEM_OPERATOR)
    if reader is None or dispatcher is None:
        return
    schedules = list(submissions.schedules(actor=dispatcher, day=day))
    planned = {schedule.unit_id: [wh / WH_PER_MWH for wh in schedule.fdgs_wh] for schedule in schedules}
    for taken in accepted_slices(day, day + calendar.DAY):
        if taken.unit_id in planned:
            sign = 1 if taken.direction is Direction.UP else -1
            planned[taken.unit_id][taken.hour] += sign * taken.mw * taken.minutes / 60
    dispatched = {schedule.unit.code: planned[schedule.unit_id] for schedule in schedules}
    readings = [
        Reading(site.meter, day, hour, _whole_kwh(max(mw, 0)), _whole_kwh(max(-mw, 0)))
        for hour in range(calendar.hours_in_day(day))
        for site, mw in _flows(day, hour, dispatched).items()
    ]
    with turn.attempt():
        submit_readings(actor=reader, readings=readings)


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
