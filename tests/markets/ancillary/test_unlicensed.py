"""ASR 10(2): storage owners and consumers provide ancillary services without a licence, and do nothing else."""

import pytest

from markets.ancillary.operations import agreements, certificates
from markets.ancillary.queries import qualification
from markets.ancillary.rules.services import Service
from mms.core import clock
from mms.core.actors import Role
from mms.core.errors import Refusal
from registration.operations import groups, participants, units
from registration.queries import standing
from registration.rules.kinds import Activity, Connection, Licence, UnitKind
from tests import world
from tests.world import DAY


def operator():
    return world.actor(Role.MARKET_OPERATOR)


def register(code="CELL", **more):
    return participants.register_participant(
        actor=operator(), code=code, name="Örnek Depolama A.Ş.", licence=Licence.UNLICENSED, valid_from=DAY, **more
    )


def add_unit(kind, **more):
    terms = {"connection": Connection.TRANSMISSION, "capacity_kw": 20_000, "valid_from": DAY, "name": "Örnek"}
    return units.register_unit(actor=operator(), code="CELL1", participant="CELL", kind=kind, **terms, **more)


@pytest.mark.parametrize(
    ("kind", "service"), [(UnitKind.STORAGE, Service.PRIMARY), (UnitKind.CONSUMPTION, Service.DEMAND_RESERVE)]
)
def test_a_company_without_a_licence_qualifies(market, kind, service):
    company, system = register(), world.actor(Role.SYSTEM_OPERATOR)
    add_unit(kind)
    agreements.sign(actor=system, participant="CELL", service=service, valid_from=DAY)
    certificate = certificates.submit(
        actor=world.actor(company),
        unit="CELL1",
        service=service,
        capacity_kw=10_000,
        issuer="Örnek Muayene A.Ş.",
        valid_from=DAY,
        valid_to=DAY.replace(year=2025),
    )
    certificates.decide(actor=system, certificate_id=certificate.pk, accept=True)
    assert list(qualification.qualified(service, DAY).values()) == [certificate]


def test_a_company_without_a_licence_stays_out_of_the_energy_markets(market):
    company = register()
    world.participant("SHOP")
    for activity in Activity:
        assert standing.barred(activity=activity, at=clock.now())[company.pk].rule == "ASR 10(2)"
    for attempt in (
        lambda: register("OTHER", day_ahead=True),
        lambda: participants.set_day_ahead(actor=operator(), code="CELL", takes_part=True, valid_from=DAY),
        lambda: groups.join_group(actor=operator(), member="SHOP", leader="CELL", valid_from=DAY),
        lambda: add_unit(UnitKind.GENERATION, fuel="gas"),
        lambda: add_unit(UnitKind.STORAGE, is_balancing=True),
    ):
        with pytest.raises(Refusal, match="ithout a licence"):
            attempt()
    assert groups.join_group(actor=operator(), member="CELL", leader="SHOP", valid_from=DAY).member == company
