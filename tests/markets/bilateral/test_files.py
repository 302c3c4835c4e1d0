"""Uploads of contracts."""

import csv
from datetime import date

import pytest

from markets.bilateral import imports, operations
from markets.bilateral.models import ContractVersion
from markets.bilateral.queries import confirmed_contracts
from mms.core import tables
from mms.core.errors import Refusal
from tests import world

HEADER = "seller,buyer,date,hour,lots\nGAS,TOWN,2024-02-01,0,5\n"


def upload(actor, text):
    return imports.notify_rows(actor=actor, table=tables.read(text.encode(), "contracts.csv", imports.LAYOUT))


def test_the_same_file_from_both_sides_makes_the_contract_and_absent_hours_are_zero(sides):
    for side in sides[:2]:
        upload(side, "Satıcı;Alıcı;Tarih;Saat;Lot\nGAS;TOWN;01.02.2024;02:00;7\n")
    assert ContractVersion.objects.get(status="confirmed").volumes_lots == [0, 0, 7] + [0] * 21


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("GAS,TOWN,2024-02-01,0,6", ": This repeats row 2"),
        ("GAS,TOWN,2024-02-01,24,6", ", column hour: 2024-02-01 has the hours 0 to 23"),
        ("GAS,TOWN,2024-02-01,3,-6", ", column lots: Hour 3"),
        ("GAS,TOWN,2024-02-02,0,-6", ", column lots: Hour 0"),
        ("GAS,TOWN,2024-01-31,0,6", ": The gate for 2024-01-31 closed"),
        ("GAS,NOBODY,2024-02-01,0,6", ", column buyer: No participant"),
        ("WIND,TOWN,2024-02-01,0,6", ": You can notify only"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(sides, row, cause):
    with pytest.raises(Refusal, match=f"contracts.csv, row 3{cause}"):
        upload(sides[0], HEADER + row)
    assert not ContractVersion.objects.exists()


def test_the_contracts_of_february_2024_reach_settlement_hour_for_hour(market, shared):
    path = shared / "cases" / "month-2024-02" / "contracts.csv"
    rows = tables.read_path(path, imports.LAYOUT)
    actors = {code: world.actor(world.participant(code)) for code in {*rows.column("seller"), *rows.column("buyer")}}
    codes = {actor.participant_id: code for code, actor in actors.items()}
    for seller, sales in rows.group_by("seller").items():
        imports.notify_rows(actor=actors[seller], table=sales)
    for actor in actors.values():
        operations.confirm_all(actor=actor)
    stored = [
        [codes[contract.seller_id], codes[contract.buyer_id], str(contract.day), str(hour), str(lots)]
        for contract in confirmed_contracts(first=date(2024, 2, 1), end=date(2024, 3, 1))
        for hour, lots in enumerate(contract.volumes_lots)
    ]
    assert sorted(stored) == sorted(csv.reader(path.read_text().splitlines()[1:]))
