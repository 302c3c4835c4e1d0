"""ASR 31/A(5): what a facility cuts on instruction is no imbalance."""

import io
import zipfile

from markets.ancillary.models.agreements import Agreement
from markets.ancillary.models.demand import LoadCut
from mms.core.actors import Role
from registration.models import Unit
from settlement.export.archive import export_month
from settlement.metering import operations as metering
from settlement.metering.rules.readings import Reading
from settlement.statements.queries import explanations, sources, volumes
from settlement.statements.rules.items import Item
from tests import world
from tests.markets.ancillary import facilities
from tests.settlement.statements import leap_day
from tests.settlement.statements.leap_day import DAY, MONTH, MWH


def test_instructed_reserve_is_paid_and_is_no_imbalance(traded):
    """SHOP's mall cuts 4 MW from 09:30 to 10:30, and so withdraws 8 MWh for 10 in both hours."""
    mall = Unit.objects.get(code="MALL")
    signed = Agreement.objects.create(participant=traded.shop, unit=mall, service=facilities.RESERVE, valid_from=DAY)
    span = {"issued_at": world.at(DAY, 9), "starts_at": world.at(DAY, 9, 30), "ends_at": world.at(DAY, 10, 30)}
    facilities.deliver(LoadCut.objects.create(agreement=signed, unit=mall, called_kw=4_000, **span), 4_000, 60)
    leap_day.read_meters()
    readings = [Reading("M3", DAY, hour, 0, 8 * MWH) for hour in (9, 10)]
    metering.submit_readings(actor=world.actor(Role.METER_READER), readings=readings)
    run = leap_day.settle_finally(read=False)

    assert facilities.amounts("reserve_energy", MONTH) == [196_000, 240_000]  # 2 MWh at 980 TL, and at the SMP of 1,200
    town, shop = (run.statements.get(participant=who) for who in (traded.town, traded.shop))
    hours = volumes.position_hours(town, world.zone())
    assert [row.group_imbalance_wh for row in hours[9:11]] == [0, -14_600_000]  # As without the instruction.
    assert volumes.position_hours(shop, world.zone())[9].demand_reserve_wh == -2 * MWH
    found = sources.of_hour(actor=traded.operator, statement_id=shop.pk, day=DAY, hour=9)
    assert sum(row.energy_wh or 0 for row in found) == -10 * MWH
    steps = explanations.explain(town.lines.get(item=Item.IMBALANCE_DEFICIT), DAY, 10).steps
    assert [str(step.value) for step in steps if "ASR 31/A(5)" in str(step.term)] == ["-2.000 MWh"]
    assert sum(line.amount_kurus for each in run.statements.all() for line in each.lines.all()) == -leap_day.FEE_KURUS
    archive = zipfile.ZipFile(io.BytesIO(export_month(actor=traded.operator, month=MONTH)))
    assert b"MALL delivered demand-side reserve on 2024-02-29" in archive.read("LIMITATIONS.txt")
