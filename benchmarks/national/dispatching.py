"""The balancing units' schedules and offers for one day, and the instructions that they get."""

from datetime import date
from random import Random

from benchmarks.national.cast import PLANT_MW, Cast
from markets.balancing import operations
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from markets.prices import prices_on
from mms.core import calendar
from mms.core.actors import Role
from mms.core.quantities import WH_PER_MWH
from tests import world

SCHEDULED_MW, LEVELS, LEVEL_MW, INSTRUCTIONS_AN_HOUR = 64, 3, 15, 25


def submit(cast: Cast, day: date) -> None:
    dice, mcp_kurus = Random(3), prices_on(zone_id=world.zone().pk, day=day) or []
    hours = calendar.hours_in_day(day)
    for owner, plants in cast.plants_by_owner.items():
        schedules = [UnitSchedule(x, [SCHEDULED_MW * WH_PER_MWH] * hours, [PLANT_MW * 1000] * hours) for x in plants]
        operations.submit_schedules(actor=cast.actors[owner], day=day, schedules=schedules)
        offers = []
        for plant in plants:
            margin = dice.randrange(100, 10_000)
            levels = {
                (hour, direction): [Level(LEVEL_MW, price + sign * (margin + 500 * n)) for n in range(LEVELS)]
                for hour, price in enumerate(mcp_kurus)
                for direction, sign in ((Direction.UP, 1), (Direction.DOWN, -1))
            }
            offers.append(UnitOffers(plant, levels))
        operations.submit_offers(actor=cast.actors[owner], day=day, offers=offers)


def instruct(cast: Cast, day: date, hour: int) -> None:
    """The units take turns."""
    count, plants, dispatcher = cast.nation.scaled(INSTRUCTIONS_AN_HOUR), cast.plants, world.actor(Role.SYSTEM_OPERATOR)
    for turn in range(hour * count, (hour + 1) * count):
        operations.issue_instruction(
            actor=dispatcher,
            unit=plants[turn % len(plants)][0],
            direction=Direction.UP if hour % 4 else Direction.DOWN,
            mw=20,
            reason=Reason.SUPPLY_DEMAND_BALANCE,
            ends_at=calendar.hour_start(day, hour + 1),
        )
