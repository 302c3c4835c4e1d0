"""A small balancing market: a gas plant, a dam and a wind farm, with the MCP at 2,000 TL in every hour."""

from dataclasses import dataclass

from markets.balancing import operations
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from markets.dayahead import jobs as dayahead_jobs
from mms.core import calendar, clock, notices, timetable
from mms.core.actors import Actor, Role
from mms.core.models import Run
from mms.core.parameters import Rules
from mms.core.rules.parameters import PRICE_CAP
from tests import world
from tests.markets.dayahead.trading import curve, submit
from tests.world import DAY, EVE, at

UP, DOWN = Direction.UP, Direction.DOWN
MCP = 200_000


@dataclass
class Cast:
    gas: Actor
    dam: Actor
    dispatcher: Actor


def final_prices(day=DAY, zones=("TR1",), kurus=MCP):
    """Runs the day-ahead auction on one curve an hour, which passes through zero lots at this price."""
    eve, cap = day - calendar.DAY, Rules(day)[PRICE_CAP] // 100
    points = (0, 100), (kurus // 100, 0), (cap, -100)
    with clock.frozen(at(eve, 9)):
        company = world.participant(f"T{day:%y%m%d}", licence="wholesale")
        for zone in zones if len(zones) > 1 else ():
            world.unit(f"{company.code}{zone}", company, kind="consumption", balancing=False, area=zone)
        trader = world.actor(company)
        submit(
            trader,
            *(curve(hour, *points, zone=zone) for zone in zones for hour in range(calendar.hours_in_day(day))),
            day=day,
        )
        for event in dayahead_jobs.EVENTS:
            clock.move_to(timetable.due_at(event.name, day))
            event.run(Run(event=event.name, day=day))


def told(actor):
    """The notices that this market has sent to someone."""
    return notices.inbox(actor=actor).filter(link__startswith="/balancing/")


def register(zones=("TR1",)):
    """Leaves the clock inside the gate."""
    gas, dam = world.participant("GAS"), world.participant("DAM")
    world.unit("GAS1", gas, mw=700)
    world.unit("WIND1", gas, fuel="wind", mw=60, balancing=False)
    world.unit("DAM1", dam, fuel="hydro", mw=500, area=zones[-1])
    final_prices(zones=zones)
    clock.move_to(at(EVE, 15))
    return Cast(world.actor(gas), world.actor(dam), world.actor(Role.SYSTEM_OPERATOR))


def schedule(actor, unit, mwh, available_mw, day=DAY):
    hours = calendar.hours_in_day(day)
    flat = UnitSchedule(unit, [mwh * 1_000_000] * hours, [available_mw * 1000] * hours)
    return operations.submit_schedules(actor=actor, day=day, schedules=[flat])[0]


def offer(actor, unit, *, up=(), down=(), hours=range(24), day=DAY):
    """Levels are pairs of megawatts and kuruş."""
    levels = {
        (hour, way): [Level(*step) for step in steps]
        for hour in hours
        for way, steps in ((UP, up), (DOWN, down))
        if steps
    }
    return operations.submit_offers(actor=actor, day=day, offers=[UnitOffers(unit, levels)])[0]


def submit_all(cast):
    """Up: 50 MW at 2,100, 40 at 2,150, 50 at 2,200 and 60 at 2,600. Down: 80 at 1,900 and 100 at 1,500."""
    schedule(cast.gas, "GAS1", 400, 600)
    schedule(cast.gas, "WIND1", 30, 60)
    schedule(cast.dam, "DAM1", 200, 500)
    offer(cast.gas, "GAS1", up=[(50, 210_000), (50, 220_000)], down=[(80, 190_000)])
    offer(cast.dam, "DAM1", up=[(40, 215_000), (60, 260_000)], down=[(100, 150_000)])
    clock.move_to(at(DAY, 10))


def issue(cast, unit, direction, mw, start=None, end=None, reason=Reason.SUPPLY_DEMAND_BALANCE, **more):
    """`start` and `end` are pairs of hour and minute on the delivery day."""
    return operations.issue_instruction(
        actor=cast.dispatcher,
        unit=unit,
        direction=direction,
        mw=mw,
        reason=reason,
        starts_at=start and at(DAY, *start),
        ends_at=end and at(DAY, *end),
        **more,
    )
