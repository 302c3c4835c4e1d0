"""Writing a table as clean CSV, as CSV for a Turkish Excel, or as XLSX."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, StrEnum
from functools import cache
from numbers import Integral

from mms.core.calendar import ISTANBUL
from mms.core.errors import refusal
from mms.core.quantities import Figure
from mms.core.tables._cells import MAX_ROWS
from mms.core.tables.kinds import FORMULA_STARTS
from mms.core.tables.layout import Layout
from mms.core.text import Message, msg

_Value = str | Decimal | date
_EXCEL_DAY_ZERO = date(1899, 12, 30)  # For days from March 1900. The library's own conversion is slow.
_PLAIN_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


class Format(StrEnum):
    CSV = "csv"
    TURKISH_CSV = "csv-tr"
    XLSX = "xlsx"

    @property
    def label(self) -> Message:
        return {"csv": msg("CSV"), "csv-tr": msg("CSV for Turkish Excel"), "xlsx": msg("Excel (XLSX)")}[self]

    @property
    def extension(self) -> str:
        return "xlsx" if self is Format.XLSX else "csv"

    @property
    def content_type(self) -> str:
        if self is Format.XLSX:
            return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
        return "text/csv; charset=utf-8"


def write(header: Sequence[object], rows: Iterable[Sequence[object]], form: Format = Format.CSV) -> bytes:
    """Cells may be None, bool, int, Decimal, Figure, date, datetime or an enum; anything else is written as text."""
    table = [[_value(cell) for cell in row] for row in (header, *rows)]
    if form is Format.XLSX:
        return _workbook([(None, table)])
    turkish = form is Format.TURKISH_CSV
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if turkish else ",", lineterminator="\r\n" if turkish else "\n")
    writer.writerows([_text(value, turkish=turkish) for value in row] for row in table)
    # Excel takes a file for UTF-8 only if it has a byte-order mark.
    return out.getvalue().encode("utf-8-sig" if turkish else "utf-8")


def workbook(sheets: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """An XLSX file with a sheet for each name. A sheet's first row is its header; cells are as for `write`."""
    return _workbook([(name, [[_value(cell) for cell in row] for row in rows]) for name, rows in sheets.items()])


def template(layout: Layout, form: Format = Format.CSV) -> bytes:
    """A file to fill in: the header and the layout's examples. A column with fewer examples repeats its last."""
    rows = []
    for index in range(max(len(column.examples) for column in layout.columns)):
        examples = [(column.kind, column.examples[: index + 1][-1]) for column in layout.columns]
        rows.append([kind.to_cell(kind.parse(example)) if example else None for kind, example in examples])
    return write([column.name for column in layout.columns], rows, form)


def _value(cell: object) -> _Value:
    if type(cell) is Decimal or type(cell) is date:  # Most cells of a long table are, and the checks below are slow.
        return cell
    if type(cell) is int:
        return Decimal(cell)
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, Enum):
        return _value(cell.value)
    if isinstance(cell, Figure):
        return cell.value
    if isinstance(cell, Integral):
        return Decimal(int(cell))
    if isinstance(cell, datetime):
        return cell.astimezone(ISTANBUL)
    if isinstance(cell, Decimal | date):
        return cell
    return str(cell).replace("\r\n", "\n").replace("\r", "\n")


def _text(value: _Value, *, turkish: bool) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}".replace(".", ",") if turkish else f"{value:f}"
    if isinstance(value, datetime) and turkish:
        return value.strftime("%d.%m.%Y %H:%M:%S")
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y") if turkish else value.isoformat()
    return f"'{value}" if value.startswith(FORMULA_STARTS) and not _PLAIN_NUMBER.fullmatch(value) else value


def _workbook(sheets: Sequence[tuple[str | None, Sequence[Sequence[_Value]]]]) -> bytes:
    import xlsxwriter  # Slow to import, and most commands write only CSV.

    if any(len(table) > MAX_ROWS + 1 for _, table in sheets):
        raise refusal(msg("The table has too many rows for a workbook. Export it as CSV."))
    out = io.BytesIO()
    book = xlsxwriter.Workbook(out, {"in_memory": True, "remove_timezone": True})
    bold = book.add_format({"bold": True, "bottom": 1})

    @cache
    def style(pattern: str) -> object:
        return book.add_format({"num_format": pattern})

    @cache
    def decimals(places: int) -> object:
        return style(f"#,##0.{'0' * places}" if places else "0")

    for name, table in sheets:
        sheet = book.add_worksheet(name)
        for y, row in enumerate(table):
            for x, value in enumerate(row):
                if isinstance(value, Decimal):
                    sheet.write_number(y, x, value, decimals(len(f"{value:f}".partition(".")[2])))
                elif isinstance(value, datetime):
                    sheet.write_datetime(y, x, value, style("yyyy-mm-dd hh:mm"))
                elif isinstance(value, date):
                    sheet.write_number(y, x, (value - _EXCEL_DAY_ZERO).days, style("yyyy-mm-dd"))
                elif value:
                    sheet.write_string(y, x, value, None if y else bold)
        for x in range(len(table[0])):
            longest = max(len(str(row[x])) for row in table[:200] if x < len(row))
            sheet.set_column(x, x, min(longest + 4, 50))
        sheet.freeze_panes(1, 0)
    book.close()
    return out.getvalue()
