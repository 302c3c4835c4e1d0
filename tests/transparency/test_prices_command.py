import csv
import io
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

HEADER = "Tarih;PTF;SMF;SMF Yön\n"


def run(path):
    out, err = io.StringIO(), io.StringIO()
    call_command("prices", str(path), stdout=out, stderr=err)
    return out.getvalue().splitlines(), err.getvalue()


@pytest.fixture
def prices(tmp_path):
    def of(text):
        (tmp_path / "p.csv").write_text(text, encoding="utf-8")
        return run(tmp_path / "p.csv")

    return of


def test_imbalance_prices_are_computed_and_never_copied(prices):
    lines, _ = prices(
        "Tarih;PTF;SMF;Pozitif Dengesizlik Fiyatı;SMF Yön\n15.07.25 10:00;999,99;2.000,00;1,00;↑ Enerji Açığı"
    )
    assert lines == [
        "start,mcp,smp,direction,long_price,short_price",
        "2025-07-15T10:00:00+03:00,999.99,2000.00,deficit,969.99,2060.00",
    ]


def test_from_2026_there_are_no_imbalance_prices_without_the_direction(prices):
    lines, _ = prices(f"{HEADER}01.02.2026 00:00;1547,40;0;Enerji Fazlası\n01.02.2026 01:00;1547,40;0;")
    assert [line[26:] for line in lines[1:]] == ["1547.40,0.00,surplus,-106.00,1593.82", "1547.40,0.00,,,"]


@pytest.mark.parametrize("label", ["03:00", "04:00"])
def test_springs_filler_row_is_dropped_with_a_warning(prices, label):
    lines, warnings = prices(f"Tarih;PTF\n29.03.15 02:00;1\n29.03.15 {label};0\n29.03.15 04:00;2")
    assert lines[1:] == ["2015-03-29T02:00:00+02:00,1.00,,,,", "2015-03-29T04:00:00+03:00,2.00,,,,"]
    assert "row 3: Dropped a filler row" in warnings


def test_autumns_missing_hour_is_reported_and_not_invented(prices):
    lines, warnings = prices("Tarih;Saat;PTF\n08.11.2015;03:00;1\n08.11.2015;04:00;2")
    assert lines[1:] == ["2015-11-08T03:00:00+03:00,1.00,,,,", "2015-11-08T04:00:00+02:00,2.00,,,,"]
    assert "2015-11-08T03:00:00+02:00, repeated when the clocks went back, is missing" in warnings


def test_its_own_output_reads_back_unchanged_with_both_of_autumns_hours(prices):
    lines, warnings = prices("Tarih;PTF\n08.11.2015 03:00;1\n08.11.2015 03:00;2")
    assert (len(lines), warnings) == (3, "")
    assert prices("\n".join([lines[0], lines[2], lines[1]]))[0] == lines
    assert prices("\n".join([lines[0], lines[2]]))[0] == [lines[0], lines[2]]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("Tarih;PTF\n01.02.24 00:00;1\n01.02.24 00:00;0", "row 3: This hour is already in row 2"),
        ("Tarih;PTF\n29.03.15 03:00;5", "row 2: The clocks went forward"),
        ("Tarih;PTF\n01.02.24 00:30;1", "row 2, column Tarih: 00:30 is not the start of an hour"),
        ("Tarih;Saat;PTF\n01.02.24 05:00;06:00;1", "column Saat: Hour 6 does not fit"),
        ("Tarih;PTF (USD/MWh)\n01.02.24 00:00;1", "no column of prices in TL"),
    ],
)
def test_a_file_that_cannot_be_read_rightly_is_refused(prices, text, error):
    with pytest.raises(CommandError, match=error):
        prices(text)


def test_imbalance_prices_are_within_a_kurus_of_the_published_ones(shared):
    path = shared / "data/prices/ptf-smf-2015-2019.csv"
    published = list(csv.reader(path.read_text(encoding="cp1254").splitlines()))[1:]
    for filler in ("29.03.15 04:00", "27.03.16 04:00"):
        published.remove(next(row for row in published if row[0] == filler))
    ours = list(csv.reader(run(path)[0][1:]))
    assert len(ours) == 38_686
    for theirs, mine in zip(published, ours, strict=True):
        mcp, smp, long, short = (Decimal(cell.replace(".", "").replace(",", ".")) for cell in theirs[1:5])
        assert (Decimal(mine[1]), Decimal(mine[2])) == (mcp, smp)
        assert max(abs(Decimal(mine[4]) - long), abs(Decimal(mine[5]) - short)) <= Decimal("0.01")


@pytest.mark.parametrize(
    ("name", "hours", "first"),
    [
        ("ptf-smf_2020-07.xls", 744, "2020-07-01T00:00:00+03:00,323.85,211.00,surplus,204.67,333.57"),
        ("ptf-smf_2020-09.csv", 720, "2020-09-01T00:00:00+03:00,302.39,332.39,deficit,293.32,342.36"),
        ("Piyasa_Takas_Fiyati-01012015-31122015.csv", 8758, "2015-01-01T00:00:00+02:00,70.23,,,,"),
        ("Piyasa_Takas_Fiyati-01012026-02022026.xlsx", 792, "2026-01-01T00:00:00+03:00,3057.34,,,,"),
    ],
)
def test_the_platforms_exports_are_read(shared, name, hours, first):
    lines, _ = run(shared / "data/prices" / name)
    assert (len(lines) - 1, lines[1]) == (hours, first)


def test_the_export_with_unquoted_decimal_commas_is_refused_by_its_cause(shared):
    with pytest.raises(CommandError, match=r"row 2: .* Decimal commas without quotes"):
        run(shared / "data/prices/Piyasa_Takas_Fiyati-01012025-07082025.csv")
