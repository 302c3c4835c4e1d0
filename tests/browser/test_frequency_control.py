"""Primary frequency control in Chromium: tender, award, transfer, monitoring and payment notice."""

import math
from datetime import date

from playwright.sync_api import expect

from markets.ancillary.operations import monitoring
from markets.ancillary.rules.recordings import Channel
from markets.ancillary.rules.services import Service
from mms.core import calendar, clock
from mms.core.actors import TIMETABLE, Role
from settlement.services.operations import runs
from settlement.statements.rules.items import RunKind
from tests import world
from tests.markets.ancillary.providers import qualify

DAY, HOUR = date(2024, 2, 2), 10
ASKED = f"?day={DAY}&service={Service.PRIMARY}"


def press(page, button, answer):
    page.get_by_role("button", name=button, exact=True).click()
    expect(page.locator("body")).to_contain_text(answer)


def cell(page, column):
    return page.locator(f"input[name='{HOUR}-{column}']")


def recording(reserve_mw):
    """An hour in which the unit follows the frequency, except for five minutes."""
    lines = ["time,frequency,set_point,output"]
    for second in range(3600):
        deviation = round(0.06 * math.sin(second / 200), 3)
        output = 400 if 200 <= second < 500 else 400 - reserve_mw * deviation / 0.2
        lines.append(f"{HOUR}:{second // 60:02}:{second % 60:02},{50 + deviation:.3f},400,{output:.2f}")
    return {"name": "gas1.csv", "mimeType": "text/csv", "buffer": "\n".join(lines).encode()}


def test_a_reserve_goes_from_tender_through_transfer_and_monitoring_to_the_notice(visit, market):
    gas, dam, system = world.participant("GAS"), world.participant("DAM"), world.user(Role.SYSTEM_OPERATOR)
    for company in (gas, dam):
        qualify(company, world.unit(f"{company.code}1", company), Service.PRIMARY)

    operator = visit(system, f"/ancillary/tenders/new/{ASKED}")
    cell(operator, "need_kw").fill("30")
    operator.get_by_label("Bids until").fill("2024-01-31T12:00")
    press(operator, "Announce", "The tender is announced.")
    winner = visit(world.user(gas), operator.url)
    cell(winner, "price1").fill("120")
    cell(winner, "mw1").fill("30")
    press(winner, "Submit the bid", "Your bid is submitted.")
    clock.move_to(world.at(world.EVE, 12))
    operator.reload()
    press(operator, "Award", "The tender is awarded.")

    winner.goto(f"/ancillary/reserve/transfers/{ASKED}")
    for label in ("First hour", "Last hour"):
        winner.get_by_label(label).select_option(str(HOUR))
    winner.locator("input[name=volume_kw]").fill("10")
    winner.get_by_label("You pay the taker").fill("110")
    press(winner, "Offer", "Your offer is on the platform.")
    taker = visit(world.user(dam), f"/ancillary/reserve/transfers/{ASKED}")
    taker.get_by_label("Offer to take", exact=True).select_option(
        index=taker.locator("[name=offer_id] option").count() - 1
    )
    taker.locator("select[name=unit]").select_option("DAM1")
    press(taker, "Take over", "The obligation is now yours.")
    winner.goto(f"/ancillary/reserve/{ASKED}")
    cell(winner, "unit0").fill("20")
    press(winner, "Notify", "The units are notified.")

    clock.move_to(world.at(DAY, 12))
    uploading = visit(world.user(gas), f"/ancillary/monitoring/recordings/?day={DAY}")
    uploading.locator("select[name=unit]").select_option("GAS1")
    uploading.set_input_files("input[type=file]", recording(20))
    press(uploading, "Preview", "3600 samples")
    uploading.get_by_role("button", name="Confirm").click()
    uploading.get_by_role("cell", name="The unit's recorder").wait_for()
    idle = {Channel.FREQUENCY: [49_900] * 3600, Channel.SET_POINT: [90_000] * 3600, Channel.OUTPUT: [90_000] * 3600}
    monitoring.record_series(actor=system.actor, unit="DAM1", day=DAY, values=idle, first_hour=HOUR)
    operator.goto(f"/ancillary/monitoring/?day={DAY}")
    expect(operator.get_by_role("row", name="DAM1")).to_contain_text("Outside the band")
    chart = visit(world.user(gas), f"/ancillary/monitoring/?day={DAY}")
    chart.get_by_role("link", name="GAS1").click()
    expect(chart.get_by_role("row", name="GAS1")).to_contain_text("300")
    expect(chart.locator("main")).to_contain_text("Lower limit")

    clock.move_to(world.at(date(2024, 3, 7), 17))
    runs.publish(actor=TIMETABLE, month=calendar.month_of(DAY), kind=RunKind.PRELIMINARY)
    # 20 MW × 120 TL for what was provided; a quarter of 10 MW × 120 TL for what was taken over and was not.
    for page, item, amount in ((winner, "Capacity payment", "2,400.00"), (taker, "Non-fulfilment fee", "300.00")):
        page.goto("/ancillary/notices/")
        page.get_by_role("link", name="February 2024").click()
        expect(page.get_by_role("row", name=item).filter(has_text=amount)).to_have_count(1)

    faults = visit(world.user(gas), "/ancillary/monitoring/faults/")
    faults.locator("select[name=unit]").select_option("GAS1")
    for name in ("occurred_at", "phoned_at"):
        faults.fill(f"[name={name}]", "2024-03-07T16:30")
    faults.fill("[name=cause]", "The governor tripped.")
    press(faults, "Notify", "The fault is notified.")
    expect(faults.get_by_role("row", name="GAS1")).to_contain_text("21:00")
