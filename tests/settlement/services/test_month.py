"""A real obligation, through the timetable's own steps, to an invoice and a correction's pages."""

from datetime import date

from markets.ancillary.rules.services import Service
from mms.core import clock, timetable
from mms.core.actors import Role
from settlement.services.models import ServiceInvoice
from settlement.services.operations import runs
from settlement.statements.rules.items import RunKind
from tests import world
from tests.markets.ancillary.providers import oblige, qualify
from tests.settlement.services.february import MARCH, MONTH, latest, publish


def test_reserve_without_data_is_invoiced_as_a_fee_and_a_correction_is_explained(market, client):
    gas = world.participant("GAS")
    unit = world.unit("GAS1", gas)
    qualify(gas, unit, Service.PRIMARY)
    oblige(gas, unit, Service.PRIMARY, date(2024, 2, 5), {10: 10}, 10_000)
    for step in ("services.preliminary", "services.decisions", "services.final", "services.invoices"):
        clock.move_to(timetable.due_at(step, MONTH))
        assert timetable.execute(timetable.request(step, MONTH).pk, strict=True)
    # 10 MW × 100 TL × 25% = 250.00, and VAT of 50.00.
    assert ServiceInvoice.objects.get().total_kurus == 30_000

    oblige(gas, unit, Service.PRIMARY, date(2024, 2, 6), {10: 2}, 10_000)
    runs.recalculate(actor=world.actor(Role.SYSTEM_OPERATOR), month=MONTH, reason="A missing award")
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    assert "What changed" in client.get(f"/ancillary/notices/{latest(gas).pk}/").text
    publish(RunKind.FINAL, MARCH)
    line = latest(gas).lines.get()
    assert line.amount_kurus == -5_000
    assert "ASR 63" in client.get(f"/ancillary/notices/{line.notice_id}/lines/{line.pk}/").text
    for address in ("/ancillary/invoices/", "/ancillary/ledger/"):
        assert "300.00" in client.get(address).text
