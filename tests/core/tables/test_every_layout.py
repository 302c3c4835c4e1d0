"""Every file format of the product, saved as people save it."""

import csv
import io
import pkgutil
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from importlib import import_module

import pytest
import xlsxwriter
import xlwt

from mms.core import tables
from mms.core.errors import Refusal
from mms.core.tables import Column, Layout, Number


def discover():
    found = {}
    for root in map(import_module, ("mms", "registration", "markets", "settlement")):
        for module in pkgutil.walk_packages(root.__path__, f"{root.__name__}."):
            if {"migrations", "settings", "wsgi", "asgi", "__main__"}.isdisjoint(module.name.split(".")):
                for name, value in vars(import_module(module.name)).items():
                    if type(value).__name__ == "Importer":
                        value = value.layout
                    if type(value) is Layout:
                        found.setdefault(id(value), pytest.param(value, id=f"{module.name}.{name}"))
    return list(found.values())


LAYOUTS = discover()
SAMPLES = (
    (tables.Text, "IŞIĞÖ-çü"),
    (tables.Day, "2024-02-01"),
    (tables.WallClock, "2024-02-01 14:00"),
    (tables.Hour, "8"),
    (tables.YesNo, "yes"),
)


def sample(kind):
    if isinstance(kind, tables.Choice):
        return str(next(iter(kind.options)).value)
    if isinstance(kind, Number):
        return str(kind.maximum or ("1234.5" if kind.places else "1234"))
    return next(text for family, text in SAMPLES if isinstance(kind, family))


def filled(layout):
    """With an example in the columns that the template leaves blank."""
    return replace(
        layout, columns=[c if any(c.examples) else replace(c, example=sample(c.kind)) for c in layout.columns]
    )


def spell(kind, text, *, marks="", day_first=False, hours="{}", typed=False):
    if text and isinstance(kind, Number):
        if typed:
            return float(text)
        return f"{Decimal(text):,f}".translate(str.maketrans(",.", marks)) if marks else text
    if text and isinstance(kind, tables.Hour):
        return time(int(text)) if typed else hours.format(int(text), (int(text) + 1) % 24)
    if text and isinstance(kind, tables.Day | tables.WallClock) and (typed or day_first):
        moment = datetime.fromisoformat(text).replace(tzinfo=None)
        return moment if typed else moment.strftime("%d.%m.%Y" if len(text) == 10 else "%d.%m.%Y %H:%M:%S")
    return text


def number_format(cell):
    return "hh:mm" if isinstance(cell, time) else "dd.mm.yyyy hh:mm" if isinstance(cell, date) else "General"


def xlsx(rows):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                sheet.write(y, x, cell, book.add_format({"num_format": number_format(cell)}))
    return out.getvalue()


def xls(rows):
    out, book = io.BytesIO(), xlwt.Workbook()
    sheet = book.add_sheet("Sayfa1")
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            sheet.write(y, x, cell, xlwt.easyxf(num_format_str=number_format(cell)))
    book.save(out)
    return out.getvalue()


def save(layout, *, book=None, encoding="utf-8", separator=",", heading=None, titled=False, pad="", **style):
    header, *rows = csv.reader(io.StringIO(tables.template(layout).decode()))
    rows = [[spell(c.kind, text, **style) for c, text in zip(layout.columns, row, strict=True)] for row in rows]
    rows.insert(0, [heading(column) for column in layout.columns] if heading else header)
    if pad:
        rows = [[f"{pad}{cell}{pad}" for cell in row] for row in rows]
    if titled:
        rows = [["Örnek Enerji A.Ş., Şubat 2024"], [], *(line for row in rows for line in (row, [""] * len(row))), []]
    if book:
        return book(rows)
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue().encode(encoding)


def turkish_upper(column):
    return column.trade_names[0].replace("i", "İ").upper()


TURKISH = {"heading": turkish_upper, "marks": ".,", "day_first": True, "hours": "{:02}:00-{:02}:00", "titled": True}
FORMS = {
    "XLSX": {"book": xlsx, "typed": True},
    "XLS": {"book": xls, "typed": True},
    "XLSX of text": {"book": xlsx, **TURKISH},
    "XLS of text": {"book": xls, **TURKISH},
    "byte-order mark": {"encoding": "utf-8-sig"},
    "UTF-16": {"encoding": "utf-16"},
    "UTF-16 without a mark": {"encoding": "utf-16-le"},
    "cp1254": {"encoding": "cp1254", "heading": turkish_upper},
    "semicolons": {"separator": ";"},
    "tabs": {"separator": "\t"},
    "1,234.56": {"marks": ",."},
    "1.234,56": {"marks": ".,", "separator": ";"},
    "day first": {"day_first": True},
    "00:00": {"hours": "{:02}:00"},
    "00:00-01:00": {"hours": "{:02}:00-{:02}:00"},
    "Turkish in upper case": {"heading": turkish_upper},
    "Turkish in lower case": {"heading": lambda column: column.trade_names[0].replace("I", "ı").lower()},
    "English in upper case": {"heading": lambda column: column.name.upper()},
    "title and empty rows": {"titled": True},
    "stray spaces": {"pad": " \xa0"},
    "all at once": {"encoding": "cp1254", "separator": ";", "pad": " ", **TURKISH},
    "Excel's Unicode text": {"encoding": "utf-16", "separator": "\t", **TURKISH},
}


def values(data, layout, name="clean", mark=None):
    """As a user would, choose the decimal mark only when asked."""
    try:
        return [dict(row) for row in tables.read(data, name, layout)]
    except Refusal as refused:
        if not mark or any(problem.place.get("field") != "decimal_mark" for problem in refused.problems):
            raise
        return [dict(row) for row in tables.read(data, name, layout, decimal_mark=mark)]


def test_discovery_reaches_every_package():
    assert {"prices", "imbalances", "meters", "contracts", "readings"} <= {found.values[0].name for found in LAYOUTS}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_template_reads_the_same_however_it_is_saved(layout):
    assert [column.name for column in layout.columns if not column.trade_names] == [], "No Turkish heading"
    has_template = all(column.optional or any(column.examples) for column in layout.columns)
    for each in (layout, filled(layout)) if has_template else (filled(layout),):
        clean = values(tables.template(each), each)
        assert clean
        for name, form in FORMS.items():
            mark = "comma" if form.get("marks") == ".," else "point"
            assert values(save(each, **form), each, name, mark) == clean, name
        for form in tables.Format:
            assert values(tables.template(each, form), each, form) == clean, form


UNITS = Layout(
    "units",
    "Units",
    (
        Column("price", Number(2)),
        Column("supply_kwh", Number(3), aliases=("Veriş",)),
        Column("line_loss", Number(4), aliases=("HKK",), optional=True),
        Column("region", tables.Code(), optional=True),
    ),
)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("Fiyat;Veriş (Wh)", "supply_kwh is missing"),
        ("Fiyat ($);Veriş", "Is it price"),
        ("Fiyat;Veriş;HKK (%)", "Is it line_loss"),
        ("Fiyat;Veriş;Dağıtım bölgsi", "Is it region"),
    ],
)
def test_a_heading_in_another_unit_or_misspelt_is_neither_taken_nor_passed_over(header, cause):
    with pytest.raises(Refusal, match=cause):
        tables.read(f"{header}\n1;2\n".encode(), "f.csv", UNITS)


def test_a_heading_may_name_its_own_unit():
    assert tables.read("Fiyat (₺/MWh);Veriş (kWh)\n1;2\n".encode(), "f.csv", UNITS).tuples("price", "supply_kwh") == [
        (100, 2000)
    ]
