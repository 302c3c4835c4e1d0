"""From a file's bytes to rows of cells: encodings, separators and workbooks, within the limits."""

import codecs
import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import cast

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from mms.core.errors import Refusal, refusal
from mms.core.quantities import Figure
from mms.core.tables.kinds import Cell
from mms.core.text import msg

_MEGABYTE = 1024 * 1024
MAX_BYTES = 50 * _MEGABYTE
MAX_UNPACKED_BYTES = 200 * _MEGABYTE
MAX_ROWS = 1_000_000
MAX_CELLS = 10_000_000
MAX_SHEETS = 20
HEADER_WITHIN_ROWS = 30

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")
# Another script's bytes, read as Windows-1254, give runs of signs that are neither Turkish letters nor punctuation.
_STRANGE = r"[^\x00-\x7fçğıöşüâîûÇĞİÖŞÜÂÎÛ\xa0‘’“”«»–—…•°€£]"
_FOREIGN_SCRIPT = re.compile(rf"{_STRANGE}[^\x00-\x7f]{{0,3}}{_STRANGE}")
_CELL_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)[0-9]""")
_CELL_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*([0-9]+)""")


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows: a sheet of a workbook, or text split at one separator."""

    top: Sequence[Sequence[Cell]]
    rows: Callable[[], list[Sequence[Cell]]]
    separator: str = ""
    sheet: str = ""
    # Given the rows to skip and the width, the rest by column; or None where only `rows` can tell.
    columns: Callable[[int, int], list[list[Cell]] | None] = lambda skip, width: None


def grids(data: bytes) -> list[Grid]:
    if len(data) > MAX_BYTES:
        raise refusal(msg("The file is larger than {limit} MB. Split it.", limit=MAX_BYTES // _MEGABYTE))
    if data.startswith((_ZIP, _XLS)):
        return _sheets(data)
    text = _decode(data)
    if not text.strip():
        raise refusal(msg("The file is empty."))
    if max(text.count("\n"), text.count("\r")) > MAX_ROWS + 1:
        raise _too_many_rows()
    return [_split(text, separator) for separator in ",;\t|"]


def _too_many_rows() -> Refusal:
    rows, cells = Figure(Decimal(MAX_ROWS)), Figure(Decimal(MAX_CELLS))
    return refusal(msg("The file has more than {rows} rows or {cells} cells. Split it.", rows=rows, cells=cells))


def _decode(data: bytes) -> str:
    encodings = [encoding for mark, encoding in _MARKED_ENCODINGS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:4]:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1254"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            # Reading it all as cp1254 would garble the letters that are in UTF-8.
            if encoding == "utf-8" and _UTF8_LETTER.search(data):
                row = data.count(b"\n", 0, error.start) + 1
                raise refusal(msg("The file mixes encodings. Save it again as UTF-8."), row=row) from None
            continue
        if "\0" in text:
            row = text.count("\n", 0, text.index("\0")) + 1
            raise refusal(msg("The file holds a NUL character: it is damaged, or not CSV, XLSX or XLS."), row=row)
        if encoding == "cp1254" and (foreign := _FOREIGN_SCRIPT.search(text)):
            cause = msg("The file is in a foreign code page, such as Windows-1251 or GBK. Save it again as UTF-8.")
            raise refusal(cause, row=text.count("\n", 0, foreign.start()) + 1)
        return text.lstrip("\ufeff").rstrip("\x1a")
    raise refusal(msg("The file is not XLSX, XLS, or CSV in UTF-8, UTF-16 or Windows-1254."))


def _split(text: str, separator: str) -> Grid:
    def records(text: str, *, strict: bool) -> Iterator[list[str]]:
        lines = io.StringIO(text, newline="")
        return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)

    def rows() -> list[Sequence[Cell]]:
        if text.count(separator) > MAX_CELLS:
            raise _too_many_rows()
        found: list[Sequence[Cell]] = []
        try:
            # Spaces after a closing quote are stray; any other fault in quoting could swallow rows.
            found.extend(records(re.sub(rf'" +(?=[{separator}\r\n]|$)', '"', text), strict=True))
        except csv.Error:
            cause = msg("A quotation mark is misplaced or never closed, or a cell is far too long.")
            raise refusal(cause, row=len(found) + 1) from None
        return found

    top = list(islice(records(text[:65_536], strict=False), HEADER_WITHIN_ROWS))
    return Grid(top, rows, separator, columns=partial(_plain_columns, text, separator))


def _plain_columns(text: str, separator: str, skip: int, width: int) -> list[list[Cell]] | None:
    """A machine's file, with no quotes, padding or uneven rows, needs no list for each row: one split does."""
    text = text.replace("\r\n", "\n") if "\r" in text else text
    is_padded = " " in text and (f"{separator} " in text or "\n " in text)
    if is_padded or '"' in text or "\r" in text or text.count(separator) > MAX_CELLS:
        return None
    parts, step = text.split("\n", skip), csv.field_size_limit() // 2
    body = parts[-1].rstrip("\n")
    has_long_line = any(body.find("\n", at, at + step) < 0 for at in range(0, len(body) - step + 1, step))
    if len(parts) <= skip or has_long_line:
        return None
    # Each line's end becomes a cell of its own, and so shows whether every row has the width.
    cells = body.replace("\n", f"{separator}\n{separator}").split(separator)
    ends = body.count("\n")
    if len(cells) != ends * (width + 1) + width or cells[width :: width + 1].count("\n") != ends:
        return None
    return cast("list[list[Cell]]", [cells[position :: width + 1] for position in range(width)])


def _sheets(data: bytes) -> list[Grid]:
    try:
        if data.startswith(_ZIP):
            _check_unpacked_size(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [
            sheet.name
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet and sheet.visible == SheetVisibleEnum.Visible
        ]
        if len(names) > MAX_SHEETS:
            raise refusal(msg("The workbook has more than {limit} sheets.", limit=MAX_SHEETS))
        found, cells = [], 0
        for name in names:
            sheet = book.get_sheet_by_name(name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if last_row > MAX_ROWS or cells > MAX_CELLS:
                raise _too_many_rows()
            rows: list[Sequence[Cell]] = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
            found.append(Grid(rows[:HEADER_WITHIN_ROWS], rows.copy, sheet=name))
    except (Refusal, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # The parser is Rust, and its panics are no `Exception`.
        raise refusal(msg("The workbook cannot be opened: it is damaged, or locked with a password.")) from None
    return found


def _check_unpacked_size(data: bytes) -> None:
    """Refuse a small file that would fill the memory: by what it unpacks to, or by one cell far from the rest."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // _MEGABYTE
            raise refusal(msg("The workbook unpacks to more than {limit} MB. Split it.", limit=limit))
        if "xl/workbook.xml" not in archive.namelist():
            raise refusal(msg("The file is an archive, but no XLSX workbook. Save the table as XLSX or CSV."))
        for member in archive.infolist():
            with archive.open(member) as part:
                content = part.read(member.file_size)
            if b"sheetData" in content:
                letters = max(set(_CELL_COLUMN.findall(content)), key=_width, default=b"A")
                height = max(map(int, _CELL_ROW.findall(content)), default=0)
                if height > MAX_ROWS + 1 or height * _width(letters) > MAX_CELLS:
                    raise _too_many_rows()


def _width(letters: bytes) -> int:
    """The number of the column with these letters: A is 1 and AA is 27."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters[:8].upper())))


def _cell(value: float | str | date | time | timedelta) -> Cell:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        # A spreadsheet shows 15 digits; what lies beyond them is the noise of binary fractions.
        return Decimal(f"{value:.15g}")
    return value
