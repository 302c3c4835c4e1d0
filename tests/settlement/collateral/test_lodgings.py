import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from rest_framework.test import APIClient

from mms.core import tables
from mms.core.actors import Role
from mms.core.errors import Forbidden, Refusal
from settlement.collateral import imports, operations, queries
from settlement.collateral.models import Lodging
from settlement.collateral.rules.assets import Asset
from tests import pages, world


@pytest.fixture
def gas(market):
    return world.participant("GAS")


@pytest.fixture
def operator(gas):
    world.participant("DAM")
    return world.actor(Role.MARKET_OPERATOR)


def lodge(actor, cents=100, *, participant="GAS", asset=Asset.CASH_TRY, reference=""):
    return operations.lodge(actor=actor, participant=participant, asset=asset, amount_cents=cents, reference=reference)


def held(actor):
    return [(row.participant, row.asset, row.amount_cents) for row in queries.holdings(actor=actor)]


def test_a_participant_sees_the_sum_of_its_own_lodgings_by_asset(operator, gas):
    lodge(operator, 100)
    lodge(operator, 250)
    lodge(operator, 7, asset=Asset.LETTER_EUR)
    lodge(operator, 999, participant="DAM")
    assert held(world.actor(gas)) == [("GAS", "cash_try", 350), ("GAS", "letter_eur", 7)]


def test_a_participant_records_no_collateral_and_the_system_operator_reads_none(operator, gas):
    with pytest.raises(Forbidden):
        lodge(world.actor(gas))
    with pytest.raises(Forbidden):
        held(world.actor(Role.SYSTEM_OPERATOR))


@pytest.mark.parametrize("cents", [0, -1, 10**19])
def test_an_amount_is_positive_and_bounded(operator, cents):
    with pytest.raises(Refusal, match="above zero"):
        lodge(operator, cents)


def test_a_mistake_is_reversed_once_and_frees_its_reference(operator):
    wrong = lodge(operator, 100, reference="R1")
    with pytest.raises(Refusal, match="already has a lodging"):
        lodge(operator, 10, reference="R1")
    operations.reverse_lodging(actor=operator, lodging_id=wrong.pk)
    with pytest.raises(Refusal, match="already reversed"):
        operations.reverse_lodging(actor=operator, lodging_id=wrong.pk)
    lodge(operator, 10, reference="R1")
    assert held(operator) == [("GAS", "cash_try", 10)]


def test_a_lodging_cannot_be_changed(operator):
    lodge(operator)
    with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
        Lodging.objects.update(amount_cents=5)


def test_a_file_with_a_bad_row_names_it_and_stores_nothing(operator):
    table = tables.read(b"participant,asset,amount\nGAS,cash_try,1.00\nWHO,cash_try,1.00", "c.csv", imports.LAYOUT)
    with pytest.raises(Refusal, match=r"c\.csv, row 3, column participant: No participant has the code WHO"):
        imports.import_lodgings(actor=operator, table=table)
    assert held(operator) == []
    imports.import_lodgings(actor=operator, table=table[:1])
    assert held(operator) == [("GAS", "cash_try", 100)]


def test_a_lodging_recorded_on_the_page_shows_to_its_owner(operator, gas, client):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    pages.submit(
        client, "/collateral/movements/", "Record", participant="GAS", asset="cash_usd", amount_cents="1.234,56"
    )
    client.force_login(world.user(gas))
    assert "1,234.56" in client.get("/collateral/").text


def test_collateral_is_lodged_imported_and_reversed_through_the_api(operator):
    api = APIClient()
    api.force_authenticate(world.user(Role.MARKET_OPERATOR))
    body = {"participant": "GAS", "asset": "cash_try", "amount": "10.50"}
    lodged = api.post("/api/v1/collateral/lodgings/", body, format="json").json()
    file = SimpleUploadedFile("c.csv", tables.template(imports.LAYOUT))
    api.post("/api/v1/collateral/lodgings/import/", {"file": file}, format="multipart")
    assert api.post(f"/api/v1/collateral/lodgings/{lodged['id']}/reverse/").json()["amount"] == "-10.50"
    assert api.get("/api/v1/collateral/holdings/").json() == [{**body, "amount": "250000.00", "currency": "TRY"}]
