import io
import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mms.core.quantities import lira, to_decimal
from mms.core.tables import Format, Number, Text, write
from tests.core.tables.formats import Way, one_column, read

ROW = ("Çağ", lira(-123_456), Decimal("0E-8"), date(2024, 2, 1), datetime(2024, 2, 1, tzinfo=UTC), True, Way.UP, None)


def test_clean_csv_has_points_and_iso_dates():
    assert write("abcdefgh", [ROW]).decode().splitlines()[1] == (
        "Çağ,-1234.56,0.00000000,2024-02-01,2024-02-01T03:00:00+03:00,yes,up,"
    )


def test_turkish_csv_has_a_byte_order_mark_semicolons_and_decimal_commas():
    assert write("abcdefgh", [ROW], Format.TURKISH_CSV).decode() == (
        "\ufeffa;b;c;d;e;f;g;h\r\nÇağ;-1234,56;0,00000000;01.02.2024;01.02.2024 03:00:00;yes;up;\r\n"
    )


@pytest.mark.parametrize("text", ["=1+1", "+1+1", "-1+1", "@SUM(A1)"])
def test_text_that_looks_like_a_formula_stays_text(text):
    assert write(["x"], [[text]]).decode() == f"x\n'{text}\n"
    sheet = zipfile.ZipFile(io.BytesIO(write(["x"], [[text]], Format.XLSX))).read("xl/worksheets/sheet1.xml")
    assert b"<f>" not in sheet
    assert {read(write(["x"], [[text]], form), one_column(Text()))[0]["x"] for form in Format} == {text}


@pytest.mark.parametrize("form", Format)
@given(units=st.lists(st.integers(-(10**14), 10**14), min_size=1, max_size=3), places=st.sampled_from([0, 2, 3, 8]))
def test_what_is_written_reads_back_exactly(form, units, places):
    data = write(["x", "note"], [[to_decimal(value, places), "a"] for value in units], form)
    assert read(data, one_column(Number(places))).column("x") == units
