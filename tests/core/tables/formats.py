"""A small format for the tests of the reader and the writer."""

from enum import StrEnum

import pytest

from mms.core import tables
from mms.core.errors import Refusal
from mms.core.tables import Choice, Code, Column, Day, Hour, Integer, Layout, Number
from mms.core.text import msg


class Way(StrEnum):
    UP = "up"
    DOWN = "down"


OFFERS = Layout(
    "offers",
    msg("Offers"),
    (
        Column("unit", Code(), aliases=("İşletme",), example="Çağ1"),
        Column("date", Day(), example="2024-02-01"),
        Column("hour", Hour(), example=("0", "13")),
        Column("price", Number(2, minimum=0), field="price_kurus", example=("1234.56", "7.50")),
        Column("lots", Integer(), example=("1500", "-20")),
        Column("direction", Choice(Way, {Way.UP: ("Yük alma",)}), optional=True, default=Way.DOWN, example=("up", "")),
    ),
)
CLEAN = "unit,date,hour,price,lots,direction\nÇağ1,2024-02-01,0,1234.56,1500,up\nÇağ1,2024-02-01,13,7.50,-20,\n"


def read(text, layout=OFFERS, **options):
    return tables.read(text.encode() if isinstance(text, str) else text, "f.csv", layout, **options)


def refused(text, layout=OFFERS):
    with pytest.raises(Refusal) as caught:
        read(text, layout)
    return str(caught.value)


def one_column(kind):
    return Layout("x", msg("X"), (Column("x", kind), Column("note", Code(), optional=True)))
