"""Uploads of intraday orders."""

import csv
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest

from markets.intraday import imports
from markets.intraday.models import Order
from markets.intraday.queries import trades_for_delivery
from mms.core import clock, tables
from mms.core.errors import Refusal
from tests import world

HEADER = "order,time,participant,contract,price,lots\nA,,GAS,PH24020112,100.00,-5\n"


def upload(actor, text):
    return imports.place_rows(actor=actor, table=tables.read(text.encode(), "orders.csv", imports.LAYOUT))


def test_a_turkish_spreadsheet_of_orders_is_placed(traders):
    upload(traders[0], "Kontrat;Fiyat;Lot\nPH24020112;1.907,73;-57\nPH24020113;1.900,00;3\n")
    stored = Order.objects.order_by("id").values_list("hour", "side", "price_kurus", "volume_lots")
    assert list(stored) == [(12, "sell", 190_773, 57), (13, "buy", 190_000, 3)]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("B,,GAS,PH24020112,9000.00,-5", "column price: 9,000.00 TL/MWh is outside"),
        ("B,,GAS,PH24020112,100.00,0", "column lots: The volume must be"),
        ("B,,GAS,PH24020112,100.00,5", "column price: This order would trade with your own"),
        ("B,,GAS,PH24020212,100.00,5", "column contract: PH24020212 opens at"),
        ("B,,GAS,PH24020199,100.00,5", "column contract: “PH24020199” is not a contract"),
        ("B,,TOWN,PH24020112,100.00,5", "column participant: You can place orders only for GAS"),
        ("B,2024-02-01T07:00:00+03:00,GAS,PH24020112,1.00,5", "column time: Orders are placed at once"),
        ("A,,GAS,PH24020112,100.00,-5", "column order: Your order"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_stored(traders, row, cause):
    with pytest.raises(Refusal, match=f"orders.csv, row 3, {cause}"):
        upload(traders[0], HEADER + row)
    assert not Order.objects.exists()


def test_the_orders_of_february_2024_give_its_intraday_lines(market, shared):
    case = shared / "cases" / "month-2024-02"
    rows = tables.read_path(case / "intraday_orders.csv", imports.LAYOUT)
    actors = {code: world.actor(world.participant(code)) for code in set(rows.column("participant"))}
    codes = {actor.participant_id: code for code, actor in actors.items()}
    for index, row in sorted(enumerate(rows), key=lambda pair: pair[1]["time"]):
        clock.move_to(row["time"])
        imports.place_rows(actor=actors[row["participant"]], table=rows[index : index + 1])
    exact, billed = Counter(), Counter()
    for trade in trades_for_delivery(first=date(2024, 2, 1), end=date(2024, 3, 1)):
        for party_id, item, sign in (
            (trade.seller_id, "intraday_sales", 1),
            (trade.buyer_id, "intraday_purchases", -1),
        ):
            exact[codes[party_id], item] += sign * Decimal(trade.price_kurus * trade.volume_lots) / 1000
            billed[codes[party_id], item] += sign * Decimal(trade.amount_kurus) / 100
    statements = csv.reader((case / "expected" / "statements.csv").read_text().splitlines())
    expected = {(who, item): Decimal(lira) for who, item, lira in statements if item.startswith("intraday")}
    # The case's lines are unrounded sums, and allow 1 TL for the rounding of each trade.
    assert {line: round(lira, 2) for line, lira in exact.items()} == expected
    assert all(abs(billed[line] - lira) <= 1 for line, lira in expected.items())
