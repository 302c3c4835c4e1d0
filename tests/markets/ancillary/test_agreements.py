"""Agreements that no tender leads to, and the units that they cover (ASR 41, 49)."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from markets.ancillary.operations import agreements, certificates
from markets.ancillary.queries import charges, qualification
from markets.ancillary.queries.coverage import covered
from markets.ancillary.rules.qualification import Ground
from markets.ancillary.rules.services import Service
from mms.core import clock
from mms.core.actors import Role
from registration.models import UnitRegistration
from tests import world
from tests.markets.ancillary import facilities
from tests.markets.ancillary.providers import qualify
from tests.pages import submit
from tests.world import DAY, at

MARCH = date(2024, 3, 1)


@pytest.fixture
def dam(market, client):
    client.force_login(world.user(Role.SYSTEM_OPERATOR))
    owner = world.participant("DAM")
    return owner, world.unit("DAM1", owner)


def sign(participant, **terms):
    operator = facilities.operator()
    agreements.sign(actor=operator, participant=participant, service=Service.BLACK_START, valid_from=DAY, **terms)


def test_a_black_start_agreement_is_recorded_on_the_page_with_its_fee(dam, client):
    typed = {"participant": "DAM", "unit": "DAM1", "valid_from": "2024-02-01", "price_kurus": "29000"}
    refused = submit(client, "/ancillary/qualification/", "Record", service="reactive", **typed)
    assert "Only an agreement for black start" in refused.text
    submit(client, "/ancillary/qualification/", "Record", service="black_start", **typed)
    assert [charge.amount_kurus for charge in charges.of_month(DAY)] == [2_900_000]


def test_a_reactive_power_agreement_is_recorded_through_the_api(dam, client):
    body = {"participant": "DAM", "service": "reactive", "unit": "DAM1", "valid_from": "2024-02-01"}
    assert client.post("/api/v1/ancillary/agreements/", body, content_type="application/json").status_code == 201
    assert list(covered(Service.REACTIVE, DAY, MARCH)[DAY]) == [dam[1].pk]


def test_the_black_start_fee_ends_when_the_unit_leaves_its_company(dam):
    sign("DAM", unit="DAM1", price_kurus=2_900_000)
    UnitRegistration.objects.filter(unit=dam[1]).update(valid_to=date(2024, 2, 11))
    assert [charge.amount_kurus for charge in charges.of_month(DAY)] == [1_000_000]  # 10 days of 29.


def test_a_companys_agreement_covers_its_certified_units_until_they_are_suspended(dam):
    certificate = qualify(*dam, Service.BLACK_START)
    world.unit("DAM2", dam[0])
    sign("DAM", price_kurus=2_900_000)
    clock.move_to(at(date(2024, 2, 6), 9))
    certificates.suspend(
        actor=facilities.operator(), certificate_id=certificate.pk, ground=Ground.RENEWAL, reason="Old"
    )
    assert [charge.amount_kurus for charge in charges.of_month(DAY)] == [500_000]  # 5 days of 29.
    by_day = qualification.certified_by_day(Service.BLACK_START, date(2024, 2, 5), date(2024, 2, 7))
    assert by_day == {day: qualification.certified(Service.BLACK_START, day) for day in by_day}


def test_a_months_charges_take_no_more_queries_for_more_providers_and_days(market):
    def provider(code):
        signed = facilities.contract(code, facilities.RESERVE, 100)
        qualify(signed.participant, world.unit(f"{code}1", signed.participant), Service.BLACK_START)
        sign(code, price_kurus=100)

    def count():
        with CaptureQueriesContext(connection) as made:
            assert charges.of_month(DAY)
        return len(made)

    provider("A")
    clock.move_to(at(DAY, 9))
    few = count()
    clock.move_to(world.MORNING)
    provider("B"), provider("C")
    clock.move_to(at(MARCH, 9))
    assert count() <= few
