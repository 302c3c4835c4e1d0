"""February 2024's charges, given by hand. GAS earns 1,000.03 TL and owes a fee of 62.50 TL; HYDRO earns 500 TL."""

from datetime import date
from types import SimpleNamespace

from markets.ancillary.queries import charges
from markets.ancillary.rules.charges import Charge
from markets.ancillary.rules.services import Service
from mms.core import clock
from mms.core.actors import TIMETABLE, Role
from mms.core.quantities import lira
from mms.core.text import msg
from settlement.services.models import PaymentNotice
from settlement.services.operations import invoices, runs
from settlement.statements.rules.items import RunKind
from tests import world

MONTH, MARCH = date(2024, 2, 1), date(2024, 3, 1)


def go(month, day, hour=10, minute=0):
    clock.move_to(world.at(date(2024, month, day), hour, minute))


def charge(unit, company, kurus, hour=0, service=Service.PRIMARY):
    item, title = ("capacity", msg("Capacity payment")) if kurus > 0 else ("fee", msg("Non-fulfilment fee"))
    inputs = (("R", "1 MW"), ("P", lira(abs(kurus))))
    return Charge(company.pk, unit.pk, service, item, title, kurus, "R × P", inputs, "ASR 19", MONTH, hour)


def prepare(monkeypatch):
    gas, hydro = world.participant("GAS"), world.participant("HYDRO")
    plant, dam = world.unit("GAS1", gas), world.unit("DAM1", hydro)
    given = [
        charge(plant, gas, 40_003, 9),
        charge(plant, gas, 35_000, 8),
        charge(plant, gas, -6_250, 10),
        charge(plant, gas, 25_000, 8, Service.SECONDARY),
        charge(dam, hydro, 50_000),
    ]
    monkeypatch.setattr(charges, "of_month", lambda month: given if month == MONTH else [])
    operator, provider = world.actor(Role.SYSTEM_OPERATOR), world.actor(gas)
    return SimpleNamespace(gas=gas, hydro=hydro, plant=plant, given=given, operator=operator, provider=provider)


def publish(kind, month=MONTH):
    go(month.month + 1, 7 if kind is RunKind.PRELIMINARY else 14, 17)
    return runs.publish(actor=TIMETABLE, month=month, kind=kind)


def latest(company):
    return PaymentNotice.objects.filter(participant=company).latest("id")


def send(scene, before_tax_kurus=100_003, vat_kurus=20_001):
    amounts = {"before_tax_kurus": before_tax_kurus, "vat_kurus": vat_kurus}
    return invoices.send_invoice(actor=scene.provider, notice_id=latest(scene.gas).pk, own_number="GAS-1", **amounts)


def issue_fees():
    """Publishes the final notices, and returns GAS's invoice for fees of Friday 15 March."""
    publish(RunKind.FINAL)
    go(3, 15, 9)
    [fees] = invoices.issue_fees(actor=TIMETABLE, month=MONTH)
    return fees
