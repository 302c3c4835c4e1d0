"""Frequency control from the tender, through award, transfer and monitoring, to the payment notice."""

from datetime import date

from markets.ancillary.operations.monitoring import record_series
from markets.ancillary.rules.recordings import Channel
from markets.ancillary.rules.services import Service
from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from settlement.services.operations import runs
from tests import world
from tests.markets.ancillary.providers import qualify
from tests.world import DAY, EVE, at


def press(page, button, expected):
    page.get_by_role("button", name=button, exact=True).click()
    page.get_by_text(expected).first.wait_for()


def test_reserve_is_won_transferred_monitored_and_paid(visit, market):
    gas, dam, operator = world.participant("GAS"), world.participant("DAM"), world.user(Role.SYSTEM_OPERATOR)
    for company in (gas, dam):
        qualify(company, world.unit(f"{company.code}1", company), Service.PRIMARY)

    desk = visit(operator, f"/ancillary/tenders/new/?day={DAY}")
    desk.fill("[name='12-need_kw']", "10")
    press(desk, "Announce", "The tender is announced.")
    bidder = visit(world.user(gas), desk.url)
    bidder.fill("[name='12-price1']", "123.45")
    bidder.fill("[name='12-mw1']", "15")
    press(bidder, "Submit the bid", "Your bid is submitted.")
    clock.move_to(at(EVE, 10, 30))
    desk.reload()
    press(desk, "Award", "The tender is awarded.")

    holder = visit(world.user(gas), f"/ancillary/reserve/?day={DAY}")
    holder.fill("[name='12-unit0']", "10")
    press(holder, "Notify", "The units are notified.")
    giver = visit(world.user(gas), f"/ancillary/reserve/transfers/?day={DAY}")
    for name in ("first_hour", "last_hour"):
        giver.select_option(f"[name={name}]", "12")
    giver.fill("[name=volume_kw]", "4")
    giver.fill("[name=price_kurus]", "100")
    press(giver, "Offer", "Your offer is on the platform.")
    press(visit(world.user(dam), giver.url), "Take over", "The obligation is now yours.")

    clock.move_to(at(DAY, 14))
    steady = {Channel.FREQUENCY: [50_000] * 3600, Channel.SET_POINT: [90_000] * 3600, Channel.OUTPUT: [90_000] * 3600}
    for unit in ("GAS1", "DAM1"):
        record_series(actor=operator.actor, unit=unit, day=DAY, values=steady, first_hour=12)
    assert "GAS1" in visit(operator, "/ancillary/qualification/").inner_text("main")
    clock.move_to(at(date(2024, 3, 7), 12))
    runs.publish(actor=TIMETABLE, month=DAY, kind=runs.RunKind.PRELIMINARY)
    # GAS won all 10 MW at 123.45 TL, and is paid for the 4 MW that DAM held too.
    assert "1,234.50" in visit(world.user(gas), "/ancillary/notices/?month=2024-02").inner_text("main")
