"""A market that opens on 29 February 2024, so that its first month is one day, played through the real operations.

In every hour GAS sells TOWN 98 MWh at 980 TL, generates 100 MWh and loses 2% of them; TOWN and its group's member
SHOP withdraw 88 and 10 MWh. Only hour 10 is out of balance. There TOWN withdraws 107.6 MWh and has bought 5 MWh more,
intraday at 1,100 TL; GAS generates 120 MWh, 10 of them on an instruction at its offer of 1,200 TL.
"""

from datetime import date
from types import SimpleNamespace

import numpy as np

from markets.balancing import operations as balancing
from markets.balancing.rules.kinds import Direction, Reason
from markets.balancing.rules.submissions import Level, UnitOffers, UnitSchedule
from markets.intraday import operations as intraday
from markets.intraday.rules.contracts import Contract
from markets.intraday.rules.kinds import Side
from mms.core import calendar, clock, timetable
from mms.core.actors import TIMETABLE, Role
from mms.core.models import Run
from settlement.metering import operations as metering
from settlement.metering.rules.readings import Reading
from settlement.statements import operations, queries
from settlement.statements.rules.items import RunKind
from tests import world
from tests.markets.dayahead import trading

MONTH, EVE, DAY = date(2024, 2, 1), date(2024, 2, 28), date(2024, 2, 29)
FEE_KURUS = 360_000
MWH = 1_000_000


def march(day, hour=0, minute=0):
    return world.at(date(2024, 3, day), hour, minute)


def trade(in_the_morning=lambda seller, buyer: None):
    """Opens the market at the frozen clock, and plays it to the morning of 1 March."""
    clock.move_to(world.at(EVE, 9))
    world.open_market(DAY)
    gas, town = world.participant("GAS"), world.participant("TOWN", licence="retail")
    shop = world.participant("SHOP", licence="retail", day_ahead=False, leader=town)
    world.meter("M1", world.unit("GAS1", gas, mw=200))
    world.meter("M2", world.unit("CITY", town, kind="consumption", balancing=False))
    world.meter("M3", world.unit("MALL", shop, kind="consumption", balancing=False))
    seller, buyer = world.actor(gas), world.actor(town)
    in_the_morning(seller, buyer)

    trading.submit(seller, *trading.a_lot_per_lira(), day=DAY)
    trading.submit(buyer, *trading.flat(980), day=DAY)
    timetable.play_until(world.at(EVE, 15))
    balancing.submit_schedules(
        actor=seller, day=DAY, schedules=[UnitSchedule("GAS1", [100 * MWH] * 24, [200_000] * 24)]
    )
    offers = UnitOffers("GAS1", {(10, Direction.UP): [Level(20, 120_000)]})
    balancing.submit_offers(actor=seller, day=DAY, offers=[offers])
    timetable.play_until(world.at(EVE, 19))
    for actor, side in ((seller, Side.SELL), (buyer, Side.BUY)):
        intraday.place(actor=actor, contract=Contract(DAY, 10), side=side, price_kurus=110_000, volume_lots=50)
    timetable.play_until(world.at(DAY, 10))
    balancing.issue_instruction(
        actor=world.actor(Role.SYSTEM_OPERATOR),
        unit="GAS1",
        direction=Direction.UP,
        mw=10,
        reason=Reason.SUPPLY_DEMAND_BALANCE,
        ends_at=world.at(DAY, 11),
    )
    timetable.play_until(march(1, 2))
    return SimpleNamespace(gas=gas, town=town, shop=shop, operator=world.actor(Role.MARKET_OPERATOR))


def read_meters():
    def series(usual_wh, hour_10_wh):
        values = np.full(calendar.hours_in_month(MONTH), -1)
        values[-24:], values[-14] = usual_wh, hour_10_wh
        return values

    nothing = series(0, 0)
    metering.submit_month(
        actor=world.actor(Role.METER_READER),
        month=MONTH,
        series_wh={
            "M1": (series(100 * MWH, 120 * MWH), nothing),
            "M2": (nothing, series(88 * MWH, 107_600_000)),
            "M3": (nothing, series(10 * MWH, 10 * MWH)),
        },
    )


def correct_hour_0():
    """TOWN withdrew 1 MWh less, so GAS loses 3% in that hour."""
    metering.submit_readings(actor=world.actor(Role.METER_READER), readings=[Reading("M2", DAY, 0, 0, 87 * MWH)])


def enter_fee(month=MONTH, amount_kurus=FEE_KURUS):
    operations.set_fee(actor=world.actor(Role.MARKET_OPERATOR), month=month, amount_kurus=amount_kurus)


def settle_finally(*, read=True):
    """Straight to the final statements, without the markets' days in between."""
    if read:
        read_meters()
    enter_fee()
    clock.move_to(march(11, 9))
    return operations.settle(actor=TIMETABLE, month=MONTH, kind=RunKind.FINAL)


def work_off_reruns():
    for step in Run.objects.filter(event="statements.correction", status=Run.Status.DUE):
        assert timetable.execute(step.pk, strict=True)
    return queries.latest_run(MONTH)
