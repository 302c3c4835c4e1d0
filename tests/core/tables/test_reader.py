import io
import zipfile
from contextlib import suppress
from datetime import UTC, date, datetime, time

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from mms.core import tables
from mms.core.errors import Forbidden, Problem, Refusal, refusal
from mms.core.tables import Format, Instant, Integer, Number, YesNo, _cells
from mms.core.text import msg
from tests.core.tables.formats import CLEAN, OFFERS, Way, one_column, read, refused

EXPECTED = [
    {"unit": "Çağ1", "date": date(2024, 2, 1), "hour": 0, "price": 123_456, "lots": 1500, "direction": Way.UP},
    {"unit": "Çağ1", "date": date(2024, 2, 1), "hour": 13, "price": 750, "lots": -20, "direction": Way.DOWN},
]
TURKISH = (
    "Şubat teklifleri;;\r\n\r\nİŞLETME; TARİH ;Saat;FİYAT (TL/MWh);Lots;YÖN\r\n"
    " Çağ1 ;01.02.2024;00:00-01:00;1.234,56;1.500;YÜK ALMA\r\n;;;;;\r\nÇağ1;1.2.24;13:00;7,5;-20\r\n"
)
HEADER = "unit,date,hour,price,lots\n"


def workbook(fill):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "default_date_format": "dd.mm.yyyy"}) as book:
        fill(book)
    return out.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1254"])
@pytest.mark.parametrize("text", [CLEAN, CLEAN.replace(",", "\t"), CLEAN.replace("\n", "\r"), TURKISH])
def test_a_file_reads_the_same_however_it_was_saved(text, encoding):
    assert [dict(row) for row in read(text.encode(encoding))] == EXPECTED


@pytest.mark.parametrize("form", Format)
def test_a_template_reads_back_as_its_examples(form):
    assert [dict(row) for row in read(tables.template(OFFERS, form))] == EXPECTED


def test_a_workbook_is_read_from_the_sheet_that_has_the_header_without_binary_noise():
    def fill(book):
        book.add_worksheet("Notes").write_row(0, 0, ["Read me"])
        sheet = book.add_worksheet("Data")
        sheet.write_row(2, 1, ["unit", "date", "hour", "price", "lots"])
        sheet.write_row(3, 1, [101, date(2024, 2, 1), None, 0.1 + 0.2, 1500])
        sheet.write_datetime(3, 3, time(13), book.add_format({"num_format": "hh:mm"}))

    (row,) = read(workbook(fill))
    assert (row.number, row["unit"], row["hour"], row["price"]) == (4, "101", 13, 30)


def test_two_sheets_with_the_table_are_refused_rather_than_one_dropped():
    data = workbook(lambda book: [book.add_worksheet().write_row(0, 0, ["x"]) for _ in range(2)])
    assert "Several sheets" in refused(data, one_column(Integer()))


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    assert [row.number for row in read(TURKISH)] == [4, 6]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x,note\n1.500,\n0.0060,", [15_000, 60]),
        ("x,note\n1.500,", [15_000]),
        ("x;note\n1,500;", [15_000]),
        ("x;note\n1.500;\n2,5;", [15_000_000, 25_000]),
        ("x;note\n1.500;\n2.5;", [15_000, 25_000]),
        ('x,note\n"1,500",\n"1,234.5",', [15_000_000, 12_345_000]),
        ("x;note\n1 500,25;\n−3;\n6E-3;", [15_002_500, -30_000, 60]),
    ],
)
def test_the_decimal_mark_is_decided_for_the_whole_column(text, expected):
    assert read(text, one_column(Number(4))).column("x") == expected


@pytest.mark.parametrize("text", ["x;note\n1.234;", "x\tnote\n1.234\t", 'x,note\n"1,234",'])
def test_a_number_that_could_be_either_is_left_to_the_user(text):
    layout = one_column(Number(3))
    assert "row 2, column x" in refused(text, layout)
    assert "Choose the decimal mark" in refused(text, layout)
    assert {read(text, layout, decimal_mark=mark)[0]["x"] for mark in ("point", "comma")} == {1234, 1_234_000}


def test_a_column_may_not_mix_decimal_marks():
    assert "row 3, column x: “2,5” has another decimal mark" in refused("x;note\n1.5;\n2,5;", one_column(Number(2)))


@pytest.mark.parametrize(
    ("row", "error"),
    [
        ("A,2024-02-30,0,1,1", "row 2, column date: “2024-02-30” is not a date"),
        ("A,9999-12-31,0,1,1", "column date: “9999-12-31” is not between"),
        ("A,2024-02-01,08:30,1,1", "column hour: “08:30” is not an hour"),
        ("A,2024-02-01,08:00-10:00,1,1", "column hour"),
        ("A,2024-02-01,0,1.005,1", "column price: “1.005” has more than 2 decimal places"),
        ("A,2024-02-01,0,-1,1", "column price: “-1” is below the least allowed, 0"),
        ("A,2024-02-01,0,NaN,1", "column price: “NaN” is not a number"),
        ("A,2024-02-01,0,1,1.500", "column lots: “1.500” is not a whole number"),
        (f"A,2024-02-01,0,1,{'9' * 30}", "is too large"),
        (",2024-02-01,0,1,1", "column unit: The cell is empty"),
        ("A\0,2024-02-01,0,1,1", "row 2: The file holds a NUL character"),
        ('"A,2024-02-01,0,1,1\nB,2024-02-01,0,1,1', "row 2: A quotation mark"),
        ("A,2024-02-01,0,1,50,1", "row 2: The row has 6 cells but the header has 5. Decimal commas"),
    ],
)
def test_an_error_names_its_place_and_cause(row, error):
    assert error in refused(HEADER + row)


def test_an_unquoted_decimal_comma_is_seen_even_when_it_only_pushes_out_a_blank():
    assert "Decimal commas" in refused("x,note\n1,50,\n", one_column(Number(2)))


@pytest.mark.parametrize(
    ("data", "error"),
    [
        (b"", "f.csv: The file is empty."),
        (b"a,b\n1,2", "No header was found"),
        (b"unit,date,hour,price\n", "row 1: The column lots is missing."),
        (b"unit,date,hour,price,lots,Fiyat\n", "The column price is there twice."),
        (b"unit,date,hour,price (USD),lots\n", "The column price is missing."),
        (b"unit,date,hour,price,lots,directon\n", "The heading “directon” is unknown. Is it direction?"),
        (CLEAN.encode() + "Çağ".encode("cp1254"), "row 4: The file mixes encodings"),
        (b"\xff" + CLEAN.encode(), "row 1: The file mixes encodings"),
        (b"PK\x03\x04 cut short", "The workbook cannot be opened"),
        (b"\xd0\xcf\x11\xe0 cut short", "The workbook cannot be opened"),
    ],
)
def test_a_file_that_is_not_the_table_is_refused(data, error):
    assert error in refused(data)


def test_errors_are_capped_and_counted():
    lines = refused(HEADER + "A,x,0,1,1\n" * 500).splitlines()
    assert (len(lines), lines[-1]) == (21, "f.csv: Further problems, not shown: 480.")


def test_a_file_past_a_limit_is_refused(monkeypatch):
    monkeypatch.setattr(_cells, "MAX_ROWS", 1)
    assert "more than 1 rows" in refused(CLEAN)
    assert "larger than 50 MB" in refused(bytes(_cells.MAX_BYTES + 1))


def test_a_workbook_is_refused_by_what_it_unpacks_to(monkeypatch):
    monkeypatch.setattr(_cells, "MAX_UNPACKED_BYTES", 1024 * 1024)
    out = io.BytesIO(tables.template(OFFERS, Format.XLSX))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(2 * 1024 * 1024))
    assert "unpacks to more than 1 MB" in refused(out.getvalue())


def test_a_workbook_with_a_cell_in_the_far_corner_is_refused_before_it_is_loaded():
    def fill(book):
        sheet = book.add_worksheet()
        sheet.write("A1", "unit")
        sheet.write("XFD900000", "stray")

    assert "10,000,000 cells" in refused(workbook(fill))


@pytest.mark.parametrize(
    ("day", "hour", "expected"),
    [
        ("2015-03-29", "04:00", 3),
        ("2015-03-29", "4", 4),
        ("2015-11-08", "03:00", 3),
        ("2015-11-08", "03:00*", 4),
        ("2015-11-08", "23:00", 24),
    ],
)
def test_a_clock_time_is_counted_from_midnight_when_the_clocks_change(day, hour, expected):
    assert read(f"{HEADER}A,{day},{hour},1,1")[0]["hour"] == expected


def test_the_hour_lost_in_spring_is_refused():
    assert "it has no 03:00" in refused(f"{HEADER}A,2015-03-29,03:00,1,1")


@pytest.mark.parametrize("text", ["2024-02-01T02:44:00+03:00", "2024-01-31T23:44:00Z", "01.02.2024 2:44"])
def test_an_instant_without_an_offset_is_market_time(text):
    assert read(f"x\n{text}", one_column(Instant()))[0]["x"] == datetime(2024, 1, 31, 23, 44, tzinfo=UTC)


def test_an_instant_that_came_twice_needs_its_offset():
    assert "Add its offset" in refused("x\n2015-11-08 03:30", one_column(Instant()))


def test_yes_and_no_are_read_in_both_languages():
    assert read("x\nyes\nEVET\nHAYIR\n0", one_column(YesNo())).column("x") == [True, True, False, False]


def test_groups_and_slices_keep_their_rows_numbers():
    table = read(CLEAN)
    assert {key: rows[0].number for key, rows in table.group_by("hour").items()} == {0: 2, 13: 3}
    assert table[1:].tuples("hour", "lots") == [(13, -20)]


def test_an_operations_refusal_is_placed_at_the_row_and_column_that_it_names():
    with pytest.raises(Refusal) as caught, read(TURKISH).placing():
        raise refusal(msg("Too low."), "DUY 70", hour=13, field="price_kurus")
    assert str(caught.value) == "f.csv, row 6, column FİYAT (TL/MWh): Too low (DUY 70)."


def test_placing_keeps_the_kind_of_refusal():
    with pytest.raises(Forbidden, match="row 3"), read(CLEAN)[1].placing():
        raise Forbidden(Problem(msg("Not yours.")))


def test_a_repeated_key_names_both_rows():
    with pytest.raises(Refusal, match="row 3: This repeats row 2: it has the same unit, date"):
        read(CLEAN).refuse_repeats("unit", "date")


@given(st.integers(0, len(CLEAN)), st.binary(max_size=6))
def test_a_damaged_file_is_read_or_refused_but_never_crashes(at, noise):
    data = CLEAN.encode()
    with suppress(Refusal):
        assert all(isinstance(row["price"], int) for row in read(data[:at] + noise + data[at:]))


def test_one_month_first_date_puts_its_whole_column_in_doubt():
    error = refused(HEADER + "A,02/01/2024,0,1,1\nA,02/13/2024,0,1,1")
    assert "row 3, column date: “02/13/2024” has the month first, so no date in this column" in error


@pytest.mark.parametrize(("unit", "encoding"), [("Станция", "cp1251"), ("电厂", "gbk"), ("Σταθμός", "cp1253")])
def test_a_foreign_code_page_is_refused_rather_than_garbled(unit, encoding):
    assert "row 2: The file is in a foreign code page" in refused(f"{HEADER}{unit},2024-02-01,0,1,1".encode(encoding))


def test_turkish_and_western_names_in_windows_1254_are_not_foreign():
    assert len(read("x,note\n1,“Küçüğü” Kâğıt – Société São".encode("cp1254"), one_column(Integer()))) == 1


_ODD_CELLS = st.sampled_from(["1", "2.5", "A", "A B", "", " 3", "4 ", '"5"', "6,7", "\r"])


@given(
    above=st.sampled_from(["", "Offers\n", "\n\n"]),
    rows=st.lists(st.lists(_ODD_CELLS, min_size=1, max_size=3) | st.just(["A", "1"]), max_size=4),
    newline=st.sampled_from(["\n", "\r\n"]),
    blank_lines=st.integers(0, 2),
)
def test_a_plain_file_reads_by_column_as_it_does_by_row(above, rows, newline, blank_lines):
    layout = tables.Layout(
        "pairs",
        msg("Offers"),
        (tables.Column("unit", tables.Code()), tables.Column("price", Number(2), optional=True)),
    )
    data = (above + newline.join(["unit,price", *map(",".join, rows)]) + newline * blank_lines).encode()

    def outcome():
        try:
            return [(row.number, dict(row)) for row in tables.read(data, "pairs.csv", layout)]
        except Refusal as refused:
            return [(str(problem.message), problem.place) for problem in refused.problems]

    by_column = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_cells, "_plain_columns", lambda *_: None)
        assert by_column == outcome()


def test_only_a_plain_file_is_split_by_column():
    def columns(text):
        return _cells.grids(text.encode())[0].columns(1, 2)

    assert columns("a,b\r\n1,2\r\n3,4\r\n") == [["1", "3"], ["2", "4"]]
    assert columns("a,b\n1\n2,3,4\n") is None
    assert columns("a,b\n1,2\n3," + "4" * 140_000) is None
