"""The day-ahead price of any delivery day: the market's PTF, or planning's SGÖF where planning held."""

from datetime import date

from markets.dayahead import queries as dayahead
from markets.dayahead.rules.kinds import Step
from markets.planning.queries import final as planning
from markets.planning.rules.kinds import FINALISE
from mms.core import calendar
from registration.models import Zone

FINAL_STEPS = (Step.FINALISE, FINALISE)
"""The timetable's steps, one of which makes a day's prices final."""


def final_prices(*, first: date, end: date) -> dict[tuple[int, date], list[int]]:
    """The hourly prices in kuruş, by zone id and day. A day whose prices are not final is absent."""
    prices = dayahead.final_prices(first=first, end=end)
    if len({day for _, day in prices}) < (end - first).days and (
        planned := planning.final_prices(first=first, end=end)
    ):
        for zone_id in Zone.objects.values_list("id", flat=True):
            prices.update({(zone_id, day): hourly for day, hourly in planned.items()})
    return prices


def prices_on(*, zone_id: int, day: date) -> list[int] | None:
    """One zone's final prices for one day, or nothing while they are not final."""
    return final_prices(first=day, end=day + calendar.DAY).get((zone_id, day))
