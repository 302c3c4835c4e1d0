"""A day that can be cleared with a pencil. The price cap on `world.DAY` is 2,700 TL."""

from markets.dayahead import operations
from markets.dayahead.rules.auction import HourlyOrder, IndivisibleOrder
from mms.core import timetable
from tests import world

CAP = 2700


def curve(hour, *points, zone="TR1"):
    """Points are (TL, lots)."""
    return HourlyOrder(f"H{hour}", hour, tuple(tl * 100 for tl, _ in points), tuple(lots for _, lots in points), zone)


def flat(lots, hours=24, zone="TR1", cap=CAP):
    return [curve(hour, (0, lots), (cap, lots), zone=zone) for hour in range(hours)]


def a_lot_per_lira(hours=24, zone="TR1", cap=CAP):
    """Sells as many lots as the price is lira."""
    return [curve(hour, (0, 0), (cap, -cap), zone=zone) for hour in range(hours)]


def block(name="B1", lots=(-200, -200, -200), tl=900, hour=8, parent=None, zone="TR1"):
    return IndivisibleOrder(name, hour, tl * 100, tuple(lots), parent, None, zone)


def flexible(name="F1", lots=(-50,), tl=900, window=(8, 15)):
    return IndivisibleOrder(name, window[0], tl * 100, tuple(lots), None, window[1])


def submit(actor, *orders, day=world.DAY):
    hourly = [order for order in orders if isinstance(order, HourlyOrder)]
    indivisible = [order for order in orders if isinstance(order, IndivisibleOrder)]
    return operations.submit_orders(actor=actor, day=day, hourly=hourly, indivisible=indivisible)


def play_to(hour, minute=0):
    timetable.play_until(world.at(world.EVE, hour, minute))


def two_zones(companies):
    """Gives every company a unit in TR1 and one in TR2, so that it may order in both (DUY 53(5))."""
    for code, company in companies.items():
        for zone in ("TR1", "TR2"):
            world.unit(f"{code}-{zone}", company, area=zone)
