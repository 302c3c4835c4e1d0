from datetime import date

from mms.core import clock
from mms.core.actors import Role
from registration.models import Meter
from settlement.metering import operations
from tests import world

FEBRUARY = date(2024, 2, 1)


def test_a_profiled_meter_from_its_reader_to_its_supplier(visit, market):
    clock.move_to(world.at(date(2024, 3, 2), 9))
    shop = world.participant("SHOP", licence="retail")
    homes = world.unit("HOMES", shop, kind="consumption", balancing=False)
    meter, _ = (world.meter(code, homes, grid=False) for code in ("M7", "M8"))
    Meter.objects.update(profile_group="residential")
    weights = [600_000 + hour % 24 * 30_000 for hour in range(696)]
    operations.set_profile(
        actor=world.actor(Role.MARKET_OPERATOR), group="residential", month=FEBRUARY, weights_e6=weights
    )
    reader = world.user(Role.METER_READER)

    page = visit(reader, "/metering/upload/large/")
    page.get_by_label("Contents").first.select_option("totals")
    totals = b"meter,month,supply_kwh,withdrawal_kwh\nM8,2024-02,0,190\n"
    page.set_input_files("input[type=file]", {"name": "totals.csv", "mimeType": "text/csv", "buffer": totals})
    page.get_by_role("button", name="Hand in").click()
    page.get_by_role("cell", name="totals.csv").wait_for()

    operations.submit_totals(actor=reader.actor, month=FEBRUARY, meters=["M7"], supply_wh=[0], withdrawal_wh=[227_500])
    assert "Not read" in visit(reader, "/metering/meters/profiled/").inner_text("table")
    assert "residential" in visit(world.user(Role.MARKET_OPERATOR), "/metering/profiles/").inner_text("main")
    assert "Dispute these readings" in visit(world.user(shop), f"/metering/my-meters/{meter.pk}/").inner_text("main")
